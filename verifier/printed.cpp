#include "verifier/printed.hpp"

#include <array>
#include <string>
#include <utility>

#include "src/logic/assertion.hpp"
#include "src/support/text.hpp"

namespace imp {

Printed printed_by(const VerifierPasses& passes, const Setting& setting, Com c, Store store) {
  Printed printed;
  Configuration k({passes.evaluator, setting}, c, std::move(store));
  for (bool goes_on = true; goes_on; goes_on = k.state.step() && passes.small_step.reduce(k)) {
    if (!k.at(Op::print)) continue;
    Execution aside(setting, k.state.store);
    const Int value = passes.evaluator.aeval(k.focus.expression(), aside);
    printed.push_back(aside.running() ? std::optional(value) : std::nullopt);
  }
  return printed;
}

bool print_differently(const Printed& a, bool a_has_stopped, const Printed& b, bool b_has_stopped) {
  const auto [in_a, in_b] = std::ranges::mismatch(a, b);
  if (in_a != a.end()) return in_b != b.end() || b_has_stopped;
  return in_b != b.end() && a_has_stopped;
}

Term print_differently(Symbolic& symbolic, const Unrolled& a, const Unrolled& b) {
  constexpr std::size_t kMaxPrints = 120;  // So that a count fits in every model.
  if (a.prints.size() > kMaxPrints || b.prints.size() > kMaxPrints) throw FormulaTooLarge();
  Tree& tree = symbolic.tree();
  // How many were printed before each, and in all.
  const auto counts = [&](const Unrolled& runs) {
    std::vector<Term> before = {tree.num(0)};
    for (const Unrolled::Print& print : runs.prints) {
      const Term one = print.path.is(Op::true_)
                           ? tree.num(1)
                           : tree.make(Op::ite, print.path, tree.num(1), tree.num(0));
      before.push_back(symbolic.make(Op::add, before.back(), one));
    }
    return before;
  };
  const std::vector<Term> in_a = counts(a);
  const std::vector<Term> in_b = counts(b);
  const auto no = [&](Term p) { return symbolic.make(Op::not_, p); };
  std::vector<Term> ways = {all_of(
      tree,
      std::array{no(a.is_cut), no(b.is_cut), symbolic.make(Op::ne, in_a.back(), in_b.back())})};
  for (std::size_t i = 0; i < a.prints.size(); ++i) {
    for (std::size_t j = 0; j < b.prints.size(); ++j) {
      const Term same_place = symbolic.make(Op::eq, in_a[i], in_b[j]);
      if (same_place.is(Op::false_)) continue;
      const Unrolled::Print& p = a.prints[i];
      const Unrolled::Print& q = b.prints[j];
      const Term same_value = all_of(
          tree, std::array{p.has_value, q.has_value, symbolic.make(Op::eq, p.value, q.value)});
      const Term alike = symbolic.make(Op::or_, same_value,
                                       symbolic.make(Op::and_, no(p.has_value), no(q.has_value)));
      ways.push_back(all_of(tree, std::array{p.path, q.path, same_place, no(alike)}));
    }
  }
  return any_of(tree, ways);
}

std::string show(const Printed& printed) {
  std::vector<std::string> values;
  values.reserve(printed.size());
  for (const std::optional<Int>& value : printed)
    values.push_back(value ? value->str() : "no value");
  return values.empty() ? "nothing" : abbreviated(joined(values, ", "), 400);
}

}  // namespace imp
