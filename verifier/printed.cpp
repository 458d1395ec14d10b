#include "verifier/printed.hpp"

#include <string>
#include <utility>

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

std::string show(const Printed& printed) {
  std::vector<std::string> values;
  values.reserve(printed.size());
  for (const std::optional<Int>& value : printed)
    values.push_back(value ? value->str() : "no value");
  return values.empty() ? "nothing" : abbreviated(joined(values, ", "), 400);
}

}  // namespace imp
