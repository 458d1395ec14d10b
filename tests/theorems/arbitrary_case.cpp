#include "tests/theorems/arbitrary_case.hpp"

#include <cstdint>
#include <ostream>
#include <utility>
#include <vector>

#include <rapidcheck.h>

#include "generators/shrink/shrinks.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

rc::Seq<Case> smaller_cases(const Case& c, Constructs allowed) {
  const Measure bound = measure(c);
  const Shrinks shrinks(c);
  std::vector<Case> smaller;
  const Shrinks::Offer collect = [&](Case candidate) {
    const bool is_allowed =
        allowed.has_all(constructs_of(candidate.program, candidate.store, candidate.model));
    if (is_allowed && measure(candidate) < bound) smaller.push_back(std::move(candidate));
    return smaller.size() >= 2000;
  };
  for (std::size_t group = 0; group < shrinks.groups() && !shrinks.offer(group, collect);) ++group;
  return rc::seq::fromContainer(std::move(smaller));
}

}  // namespace

// A plain function, because RapidCheck's combinators are some seventy times slower.
rc::Gen<Case> arbitrary_case(CaseGenerator generator) {
  return [generator = std::move(generator)](const rc::Random& random, int /*size*/) {
    Rng rng(rc::Random(random).next());
    const std::uint64_t number = rng.next();
    return rc::shrinkable::shrinkRecur(
        generator.generate(rng, number),
        [allowed = generator.allowed()](const Case& c) { return smaller_cases(c, allowed); });
  };
}

void showValue(const Case& c, std::ostream& out) {
  out << to_text(c.program);
  for (const auto& [name, text] : describe_inputs(c)) out << '\n' << name << ": " << text;
}

}  // namespace imp
