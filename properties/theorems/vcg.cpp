// Verification conditions (leroy09 2.3; bertot07 4.4, 4.5).

#include <optional>
#include <string>

#include "properties/common/behaviour.hpp"
#include "properties/common/examples.hpp"
#include "properties/common/triple.hpp"
#include "properties/families.hpp"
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

Verdict ex1(const Toolchain& tools, const Case& c) {
  return meets_specification(tools, c, sum_example());
}

}  // namespace

Properties vcg_properties() {
  using enum Part;
  const GeneratorParameters valid{.outcome = ExpectedOutcome::does_not_go_wrong,
                                  .scale = Scale::tiny,
                                  .annotations = Annotations::valid};
  return {
      {.id = "vcg.vcg_correct",
       .statement = "If vcg(c, Q) holds, then { wp(c, Q) } c { Q } has a derivation that the rule "
                    "checker accepts.",
       .theorems = {"vcg_correct"},
       .parts = {conditions, hoare},
       .inputs = valid,
       .check = vcg_correct},
      {.id = "vcg.vcgen_correct",
       .statement = "If vcgen(P, c, Q) holds, then { P } c { Q } has a derivation that the rule "
                    "checker accepts.",
       .theorems = {"vcgen_correct"},
       .parts = {conditions, hoare},
       .inputs = valid,
       .check = vcgen_correct},
      {.id = "vcg.vcg_sound",
       .statement = "A run that breaks a triple falsifies one of its conditions.",
       .theorems = {"vcg_sound"},
       .parts = {conditions, small_step, hoare},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::broken},
       .service = Service::vcg,
       .check = vcg_sound},
      {.id = "vcg.verify_sound",
       .statement =
           "A run that breaks a triple, or goes wrong, falsifies one of the conditions of verify.",
       .theorems = {"vcg_sound"},
       .parts = {conditions, small_step},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::broken},
       .check = obligations_sound},
      {.id = "vcg.vcg_monotonic",
       .statement =
           "A weaker postcondition keeps the conditions true and weakens the precondition.",
       .theorems = {"vcg_monotonic"},
       .parts = {conditions},
       .inputs =
           {.scale = Scale::tiny, .annotations = Annotations::mixed, .other = true, .choice = true},
       .check = vcg_monotonic},

      {.id = "vcg.ex1",
       .statement =
           "The sum of the first n integers meets its specification, by proof and on runs.",
       .theorems = {"ex1"},
       .parts = {conditions, hoare},
       .inputs = {.outcome = ExpectedOutcome::terminates,
                  .scale = Scale::tiny,
                  .holds_in = [](Model m) { return !m.is_bounded(); },
                  .program = sum_example},
       .cost = Cost::solver,
       .check = ex1},
  };
}

}  // namespace imp
