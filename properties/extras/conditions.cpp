// The papers' generator of conditions, against that of `verify`.

#include <string>

#include "properties/common/triple.hpp"
#include "properties/families.hpp"

namespace imp {
namespace {

// Backward substitution and forward symbolic execution share no code, so each is the other's
// oracle. That catches a generator that asks for too much, which soundness cannot.
Verdict generators_agree(const Toolchain& tools, const Case& c) {
  Triple triple(tools, c);
  Tree& tree = triple.program.tree;
  const Conditions backward = tools.vcg(c.model, triple.program);
  const Term all_backward = all_of(tree, backward);
  const Term all_forward =
      all_of(tree, obligations_of(tools, c.model, triple.program, Correctness::partial));
  if (c.other.size() > 0) triple.visited.push_back(c.other);
  return for_all(triple.visited, [&](const Store& state) {
    const bool expected = triple.holds(all_backward, state);
    if (expected == triple.holds(all_forward, state)) return Verdict::holds();
    return Verdict::fails("one generator's conditions hold where the other's do not",
                          {{"the state", show(state, c.names())},
                           {"those of vcgen", expected ? "hold" : "fail"},
                           {"those of verify", expected ? "fail" : "hold"},
                           triple.describe(backward)});
  });
}

Verdict provable_is_proved(const Toolchain& tools, const Case& c) {
  Triple triple(tools, c);
  const Conditions backward = tools.vcg(c.model, triple.program);
  const Conditions forward = obligations_of(tools, c.model, triple.program, Correctness::partial);
  const Validity by_vcgen = validity_of(backward, c.model, c.names());
  const Validity by_verify = validity_of(forward, c.model, c.names());
  if (by_vcgen == Validity::unknown || by_verify == Validity::unknown)
    return Verdict::over_budget();
  if (by_vcgen == by_verify)
    return by_vcgen == Validity::valid ? Verdict::holds()
                                       : Verdict::premise_false("the triple is not provable");
  return Verdict::fails("only one generator proves the triple",
                        {{"the conditions of vcgen are", std::string(name(by_vcgen))},
                         {"those of verify are", std::string(name(by_verify))},
                         triple.describe(by_vcgen == Validity::invalid ? backward : forward)});
}

}  // namespace

Properties condition_properties() {
  using enum Part;
  const auto is_total = [](Model m) { return m.unset == Unset::zero; };
  return {
      {.id = "vcg.generators_agree",
       .statement = "In every state, the conditions of vcgen hold exactly if those of verify do.",
       .parts = {conditions, hoare},
       .inputs = {.scale = Scale::tiny,
                  .annotations = Annotations::mixed,
                  .other = true,
                  .holds_in = is_total},
       .check = generators_agree},
      {.id = "vcg.provable_is_proved",
       .statement = "Z3 proves a triple that was built to be provable, from the conditions of "
                    "vcgen and of verify alike.",
       .parts = {hoare, conditions},
       .inputs = {.outcome = ExpectedOutcome::does_not_go_wrong,
                  .scale = Scale::tiny,
                  .annotations = Annotations::valid,
                  .holds_in = is_total},
       .cost = Cost::solver,
       .check = provable_is_proved},
  };
}

}  // namespace imp
