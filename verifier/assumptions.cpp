#include "verifier/assumptions.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {

bool has_assumptions(Com c) {
  return std::ranges::any_of(nodes_of<Com>(c, Op::assert_), &Com::is_assumption);
}

Assumptions follow_assumptions(const VerifierPasses& passes, const Setting& setting, Com c,
                               Store store) {
  struct Broken {};
  Valuation valuation(setting.model);
  const auto observe = [&](const Configuration& k, std::optional<Reduction>) {
    if (k.focus && k.focus.is_assumption() && !valuation.holds(k.focus.assertion(), k.state.store))
      throw Broken();
  };
  try {
    const Run run =
        passes.small_step.run({passes.evaluator, setting}, c, std::move(store), observe);
    return run.is_unknown() ? Assumptions::unknown : Assumptions::kept;
  } catch (const Broken&) {
    return Assumptions::broken;
  } catch (const FormulaTooLarge&) {
    return Assumptions::unknown;
  }
}

}  // namespace imp
