#include "cli/run_warnings.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "cli/output.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/slips.hpp"

namespace imp {

void warn_of_misspelt_variables(const Source& source, const Program& program, VarSet given) {
  constexpr std::size_t kMostSuspects = 50;  // Each is compared with every name.
  given |= program.declared;
  for (const Com c : nodes_of<Com>(program.body(), Op::assign)) given.insert(c.var());
  std::vector<Term> suspects;
  VarSet seen = given;
  for_each_node(program.body(), [&](Term t) {
    if (!t.is(Op::var) || seen.contains(t.var()) || suspects.size() == kMostSuspects) return;
    seen.insert(t.var());
    suspects.push_back(t);
  });
  if (suspects.empty()) return;
  // A variable that only annotations name is a logical one, as `N` in `{ n = N }`.
  VarSet read = free_variables(program.body());
  for (const Term print : nodes_of(program.body(), Op::print)) read |= named_variables(print);
  const std::vector<std::string> others = spell(given, program.names);
  for (const Term use : suspects) {
    const std::string name = program.names[use.var()];
    const auto meant = std::ranges::find_if(
        others, [&](const std::string& other) { return one_slip_apart(name, other); });
    if (meant == others.end() || !read.contains(use.var())) continue;
    print_notice(warning_at(
        source, program.span(use.id()).begin,
        fmt::format("'{}' is read, but never given a value; did you mean '{}'?", name, *meant)));
  }
}

void warn_of_false_assertion(const Source& source, const Program& program, Com assertion,
                             const Store& store) {
  std::vector<std::string> values;
  for (const Var x : named_variables(assertion).elements())
    values.push_back(program.names[x] +
                     (store.has(x) ? " = " + abbreviated(store[x].str(), 40) : " has no value"));
  std::ranges::sort(values);
  const std::string where =
      values.empty() ? "" : ", where " + abbreviated(joined(values, ", "), 400);
  print_notice(
      warning_at(source, program.span(assertion.id()).begin, "this assertion is false" + where));
}

}  // namespace imp
