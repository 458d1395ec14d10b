// Verification conditions (leroy09 2.3; bertot07 4.4, 4.5).

#include <optional>
#include <string>

#include "properties/theorems/behaviour.hpp"
#include "properties/theorems/examples.hpp"
#include "properties/theorems/families.hpp"
#include "properties/theorems/triple.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

Verdict is_accepted(const Toolchain& tools, Triple& triple, const Conditions& conditions,
                    const Proof& proof) {
  if (!triple.hold_where_visited(conditions)) return Verdict::premise_false("a condition is false");
  if (tools.rules<HoareChecker>().accepts(triple.logic, triple.oracle(), proof))
    return Verdict::holds();
  return Verdict::fails("the conditions hold, but the checker rejects their derivation",
                        {triple.describe(conditions)});
}

Proof derivation_of_wp(const Toolchain& tools, Triple& triple) {
  return tools.rules<ProofBuilder>().from_vcg(triple.logic, tools.rules<ConditionGenerator>(),
                                              triple.program.body(), triple.post);
}

Verdict vcg_correct(const Toolchain& tools, const Case& c) {
  Triple triple(tools, c);
  return is_accepted(
      tools, triple,
      tools.rules<ConditionGenerator>().vcg(triple.logic, triple.program.body(), triple.post),
      derivation_of_wp(tools, triple));
}

Verdict vcgen_correct(const Toolchain& tools, const Case& c) {
  Triple triple(tools, c);
  return is_accepted(tools, triple, tools.vcg(c.model, triple.program),
                     consequence(triple.pre, derivation_of_wp(tools, triple), triple.post));
}

Verdict vcg_sound(const Toolchain& tools, const Case& c) {
  Triple triple(tools, c);
  if (std::optional<Verdict> verdict = triple.untestable()) return *verdict;
  // Someone else's conditions promise nothing about going wrong, and may speak of other states.
  const bool is_outside = tools.outside().has(Service::vcg);
  if (!triple.is_broken() || (is_outside && !triple.run.terminates()))
    return Verdict::premise_false("the run does not break the triple");
  const Conditions conditions = tools.vcg(c.model, triple.program);
  if (!triple.hold_where_visited(conditions)) return Verdict::holds();
  const Validity validity =
      is_outside ? validity_of(conditions, c.model, triple.program.names) : Validity::valid;
  if (validity != Validity::valid)
    return validity == Validity::invalid ? Verdict::holds() : Verdict::over_budget();
  return Verdict::fails("a run breaks the triple, but no condition fails",
                        {triple.describe(triple.run), triple.describe(conditions)});
}

Verdict obligations_sound(const Toolchain& tools, const Case& c) {
  Triple triple(tools, c);
  if (std::optional<Verdict> verdict = triple.untestable()) return *verdict;
  for (const Var x : (c.program.declared | named_variables(c.program.pre())).elements()) {
    if (!c.store.has(x) && triple.run.goes_wrong())
      return Verdict::premise_false("the precondition names an unset variable");
  }
  if (!triple.is_broken() && !triple.run.goes_wrong())
    return Verdict::premise_false("the run does not break the triple");
  const Conditions conditions =
      obligations_of(tools, c.model, triple.program, Correctness::partial);
  if (!triple.hold_where_visited(conditions)) return Verdict::holds();
  return Verdict::fails("a run breaks the triple, but no condition fails",
                        {triple.describe(triple.run), triple.describe(conditions)});
}

Verdict vcg_monotonic(const Toolchain& tools, const Case& c) {
  Triple triple(tools, c);
  Tree& tree = triple.program.tree;
  const auto& generator = tools.rules<ConditionGenerator>();
  const Com command = triple.program.body();
  const Term weaker = tree.make(Op::or_, triple.post,
                                c.choice % 2 == 0 ? triple.pre : tree.make(Op::not_, triple.pre));
  const Conditions claims = {
      tree.make(Op::implies, all_of(tree, generator.vcg(triple.logic, command, triple.post)),
                all_of(tree, generator.vcg(triple.logic, command, weaker))),
      tree.make(Op::implies, generator.wp(triple.logic, command, triple.post),
                generator.wp(triple.logic, command, weaker))};
  if (c.other.size() > 0) triple.visited.push_back(c.other);
  if (triple.hold_where_visited(claims)) return Verdict::holds();
  return Verdict::fails("a weaker postcondition asks for more",
                        {{"the weaker one", to_short_line(weaker, triple.program)}});
}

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

Verdict ex1(const Toolchain& tools, const Case& c) {
  return meets_specification(tools, c, sum_example());
}

}  // namespace

Properties vcg_properties() {
  using enum Part;
  const auto is_total = [](Model m) { return m.unset == Unset::zero; };
  const Demand valid{
      .fate = Fate::does_not_go_wrong, .scale = Scale::tiny, .annotations = Annotations::valid};
  Demand provable = valid;
  provable.holds_in = is_total;
  return {
      {"vcg.vcg_correct",
       "If vcg(c, Q) holds, then { wp(c, Q) } c { Q } has a derivation that the rule checker "
       "accepts.",
       {"vcg_correct"},
       {conditions, hoare},
       vcg_correct,
       valid},
      {"vcg.vcgen_correct",
       "If vcgen(P, c, Q) holds, then { P } c { Q } has a derivation that the rule checker "
       "accepts.",
       {"vcgen_correct"},
       {conditions, hoare},
       vcgen_correct,
       valid},
      {"vcg.vcg_sound",
       "A run that breaks a triple falsifies one of its conditions.",
       {"vcg_sound"},
       {conditions, small_step, hoare},
       vcg_sound,
       {.scale = Scale::tiny, .annotations = Annotations::broken},
       Service::vcg},
      {"vcg.verify_sound",
       "A run that breaks a triple, or goes wrong, falsifies one of the conditions of verify.",
       {"vcg_sound"},
       {conditions, small_step},
       obligations_sound,
       {.scale = Scale::tiny, .annotations = Annotations::broken}},
      {"vcg.vcg_monotonic",
       "A weaker postcondition keeps the conditions true and weakens the precondition.",
       {"vcg_monotonic"},
       {conditions, conditions},
       vcg_monotonic,
       {.scale = Scale::tiny, .annotations = Annotations::mixed, .other = true, .choice = true}},
      {"vcg.generators_agree",
       "In every state, the conditions of vcgen hold exactly if those of verify do.",
       {},
       {conditions, conditions, hoare},
       generators_agree,
       {.scale = Scale::tiny,
        .annotations = Annotations::mixed,
        .other = true,
        .holds_in = is_total}},
      {"vcg.provable_is_proved",
       "Z3 proves a triple that was built to be provable, from the conditions of vcgen and of "
       "verify alike.",
       {},
       {hoare, conditions},
       provable_is_proved,
       provable,
       std::nullopt,
       true},
      {"vcg.ex1",
       "The sum of the first n integers meets its specification, by proof and on runs.",
       {"ex1"},
       {conditions, hoare},
       ex1,
       {.fate = Fate::terminates,
        .scale = Scale::tiny,
        .holds_in = [](Model m) { return !m.is_bounded(); },
        .program = sum_example},
       std::nullopt,
       true},
  };
}

}  // namespace imp
