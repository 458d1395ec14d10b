// The family `semantics`, first half: reductions, big steps and their derivations
// (leroy09 1.2, 1.3).

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "generators/rng.hpp"
#include "properties/common/behaviour.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr std::string_view kNotTerminating = "the program does not terminate";
constexpr std::string_view kNotDiverging = "the program does not diverge";

/// The configuration after at most `count` reductions.
Configuration reduct(const Toolchain& tools, const Case& c, std::uint64_t count) {
  Configuration k(tools.semantics(setting_of(c)), c.body(), c.store);
  while (count > 0 && tools.rules<SmallStep>().reduce(k)) --count;
  return k;
}

/// Whether the command that is left in `k`, run by `engine`, ends as the whole did.
Verdict reduct_behaves_alike(const Toolchain& tools, const Case& c, const Behaviour& whole,
                             const Configuration& k, Engine engine) {
  if (!k.state.running()) return alike(c, whole, {"a reduction", k.state});
  Tree tree;
  const Com residual = k.residual(tree);
  const Run rest = tools.run(engine, ample_for(c, whole), residual, k.state.store);
  return started(alike(c, whole, {"its reduct", rest}), c, {}, {residual, &k.state.store});
}

Derivation derivation_of(const Toolchain& tools, const Case& c, const Setting& setting) {
  return tools.rules<Deriver>().derive(tools.semantics(setting), c.body(), c.store);
}

/// That a derivation ends as the reductions do, and that the rule checker accepts it.
Verdict has_derivation(const Toolchain& tools, const Case& c, const Behaviour& reductions) {
  const Derivation d = derivation_of(tools, c, ample_for(c, reductions));
  if (d.stores.size() * c.store.size() > Deriver::kMaxValues) return Verdict::over_budget();
  Verdict ends = alike(c, reductions, {"the derivation", d.run});
  if (ends.kind() != Verdict::Kind::holds) return ends;
  const auto flaw = tools.rules<RuleChecker>().first_flaw(tools.semantics(setting_of(c)), d);
  if (!flaw) return Verdict::holds();
  const Derivation::Judgement& j = d.judgements.at(*flaw);
  return Verdict::fails("the rule checker rejects the derivation",
                        {{"the rule", std::string(name(j.rule))},
                         {"the command", to_short_line(j.command, c.program)},
                         {"the store", show(d.stores[j.before], c.names())}});
}

Verdict exec_terminates(const Toolchain& tools, const Case& c) {
  const Behaviour exec = run_by(Engine::big_step, tools, c);
  if (!exec.terminates()) return Verdict::undecided(exec, kNotTerminating);
  return alike_by(Engine::small_step, tools, c, exec);
}

Verdict red_preserves_exec(const Toolchain& tools, const Case& c) {
  const Behaviour exec = run_by(Engine::big_step, tools, c);
  if (!exec.terminates()) return Verdict::undecided(exec, kNotTerminating);
  const Configuration k = reduct(tools, c, 1 + (c.choice % (exec.steps + 1)));
  return reduct_behaves_alike(tools, c, exec, k, Engine::big_step);
}

Verdict terminates_exec(const Toolchain& tools, const Case& c) {
  const Behaviour reductions = run_by(Engine::small_step, tools, c);
  if (!reductions.terminates()) return Verdict::undecided(reductions, kNotTerminating);
  return has_derivation(tools, c, reductions);
}

Verdict execinf_red_step(const Toolchain& tools, const Case& c) {
  const Behaviour execinf = run_by(Engine::big_step, tools, c);
  if (!execinf.diverges()) return Verdict::undecided(execinf, kNotDiverging);
  Configuration k = reduct(tools, c, c.choice % (execinf.steps + 1));
  if (!tools.rules<SmallStep>().reduce(k) && !k.is_final()) k.state.end(Stop::no_rule);
  return reduct_behaves_alike(tools, c, execinf, k, Engine::big_step);
}

Verdict execinf_diverges(const Toolchain& tools, const Case& c) {
  const Behaviour execinf{"the derivation", derivation_of(tools, c, setting_of(c)).run};
  if (!execinf.diverges()) return Verdict::undecided(execinf, kNotDiverging);
  return alike_by(Engine::small_step, tools, c, execinf);
}

Verdict red_deterministic(const Toolchain& tools, const Case& c) {
  constexpr std::uint64_t kStretch = 12;
  const auto& rules = tools.rules<SmallStep>();
  const std::uint64_t steps = run_by(Engine::small_step, tools, c).steps;
  Configuration k = reduct(tools, c, steps > kStretch ? c.choice % (steps - kStretch + 1) : 0);
  for (std::uint64_t i = 0; i < kStretch; ++i) {
    // The rules for the focus compete only once red_seq_left has peeled its context off.
    Configuration focus = k;
    if (!k.at_skip()) focus.context.clear();
    std::vector<std::string> applied;
    for (const Reduction rule : kEvery<Reduction>) {
      if (Configuration copy = focus; rules.apply(rule, copy)) applied.emplace_back(name(rule));
    }
    if (applied.size() > 1) {
      Tree tree;
      return Verdict::fails("two rules apply",
                            {{"the command", to_short_line(focus.residual(tree), c.program)},
                             {"the store", show(k.state.store, c.names())},
                             {"the rules", joined(applied, ", ")}});
    }
    if (!rules.reduce(k)) break;
  }
  return Verdict::holds();
}

Verdict diverges_star_inv(const Toolchain& tools, const Case& c) {
  const Behaviour reductions = run_by(Engine::small_step, tools, c);
  if (!reductions.diverges()) return Verdict::undecided(reductions, kNotDiverging);
  const Configuration k = reduct(tools, c, c.choice % ((2 * reductions.steps) + 1));
  return reduct_behaves_alike(tools, c, reductions, k, Engine::small_step);
}

Verdict diverges_execinf(const Toolchain& tools, const Case& c) {
  const Behaviour reductions = run_by(Engine::small_step, tools, c);
  if (!reductions.diverges()) return Verdict::undecided(reductions, kNotDiverging);
  return has_derivation(tools, c, reductions);
}

Verdict not_goes_wrong(const Toolchain& tools, const Case& c) {
  const Behaviour reductions = run_by(Engine::small_step, tools, c);
  const bool can_go_wrong = c.model.is_checked() || c.model.unset != Unset::zero ||
                            !nodes_where(c.body(), is_division).empty();
  if (reductions.stop == Stop::no_rule || (reductions.goes_wrong() && !can_go_wrong))
    return Verdict::fails("a command other than skip is irreducible", {reductions.side(c.names())});
  return for_all(std::array{Engine::big_step, Engine::fuel, Engine::denotational},
                 [&](Engine engine) { return alike_by(engine, tools, c, reductions); });
}

/// Gives the derivation another final store. The forgery runs down a random number of the
/// judgements that end in that store, so that any one of them may be the only flawed one.
void forge_conclusion(Rng& rng, Derivation& d) {
  Store other = d.stores[d.judgements[0].after];
  const auto x = Var(rng.below(other.size()));
  other.set(x, other.has(x) && other[x] == 0 ? 1 : 0);
  d.stores.push_back(std::move(other));
  std::vector<Derivation::Index> spine;
  for (Derivation::Index j = 0; j != Derivation::kNone;) {
    spine.push_back(j);
    const auto [first, second] = d.judgements[j].premises;
    j = second != Derivation::kNone ? second : first;
  }
  if (rng.coin()) spine.resize(1 + rng.below(spine.size()));
  for (const Derivation::Index j : spine)
    d.judgements[j].after = Derivation::Index(d.stores.size() - 1);
}

Verdict exec_deterministic(const Toolchain& tools, const Case& c) {
  const Derivation genuine = derivation_of(tools, c, setting_of(c));
  if (!genuine.run.terminates()) return Verdict::undecided(genuine.run, kNotTerminating);
  if (c.store.size() == 0) return Verdict::premise_false("there is only one store");
  const auto is_wrongly_accepted = [&](const Derivation& d) {
    return !d.judgements.empty() && !d.judgements[0].diverges() &&
           d.stores[d.judgements[0].after] != genuine.run.store &&
           !tools.rules<RuleChecker>().first_flaw(tools.semantics(setting_of(c)), d);
  };
  Rng rng(c.choice);
  Derivation forged = genuine;
  forge_conclusion(rng, forged);
  if (!is_wrongly_accepted(forged)) {
    // A genuine derivation from another store, claimed to start from this one.
    Store start = c.store;
    if (const auto x = Var(rng.below(start.size())); index(x) < c.other.size())
      start.set(x, c.other[x]);
    forged = tools.rules<Deriver>().derive(tools.semantics(ample_for(c, genuine.run, 2)), c.body(),
                                           start);
    forged.stores[0] = c.store;
    if (!is_wrongly_accepted(forged)) return Verdict::holds();
  }
  return Verdict::fails(
      "the rule checker accepts two conclusions",
      {{"one", show(genuine.run.store, c.names())},
       {"the other", show(forged.stores[forged.judgements[0].after], c.names())}});
}

}  // namespace

Properties operational_properties() {
  using enum Part;
  const GeneratorParameters ends{.outcome = ExpectedOutcome::terminates};
  const GeneratorParameters endless{.outcome = ExpectedOutcome::diverges, .scale = Scale::medium};
  const GeneratorParameters endless_at_a_step{
      .outcome = ExpectedOutcome::diverges, .scale = Scale::medium, .choice = true};
  return {

      {.id = "semantics.exec_terminates",
       .statement = "If c, s ⇒ s', then (c, s) reduces to (skip, s').",
       .theorems = {"exec_terminates"},
       .parts = {big_step, small_step},
       .inputs = ends,
       .check = exec_terminates},
      {.id = "semantics.red_preserves_exec",
       .statement = "Each reduct of a terminating command has the same big-step result.",
       .theorems = {"red_preserves_exec"},
       .parts = {small_step, big_step},
       .inputs = {.outcome = ExpectedOutcome::terminates, .choice = true},
       .check = red_preserves_exec},
      {.id = "semantics.terminates_exec",
       .statement = "If (c, s) reduces to (skip, s'), then c, s ⇒ s' has a derivation that the "
                    "rule checker accepts.",
       .theorems = {"terminates_exec"},
       .parts = {small_step, derivations},
       .inputs = {.outcome = ExpectedOutcome::terminates, .scale = Scale::medium},
       .check = terminates_exec},
      {.id = "semantics.execinf_red_step",
       .statement = "A diverging configuration reduces, and to a diverging one.",
       .theorems = {"execinf_red_step"},
       .parts = {big_step, small_step},
       .inputs = endless_at_a_step,
       .check = execinf_red_step},
      {.id = "semantics.execinf_diverges",
       .statement = "A cyclic derivation of c, s ⇒ ∞ gives a lasso of reductions.",
       .theorems = {"execinf_diverges"},
       .parts = {derivations, small_step},
       .inputs = endless,
       .check = execinf_diverges},
      {.id = "semantics.red_deterministic",
       .statement = "Of the reduction rules, each tried on its own, at most one applies.",
       .theorems = {"red_deterministic"},
       .parts = {small_step},
       .inputs = {.scale = Scale::medium, .choice = true},
       .check = red_deterministic},
      {.id = "semantics.diverges_star_inv",
       .statement = "Divergence survives any number of reductions.",
       .theorems = {"diverges_star_inv"},
       .parts = {small_step},
       .inputs = endless_at_a_step,
       .check = diverges_star_inv},
      {.id = "semantics.diverges_execinf",
       .statement =
           "A lasso of reductions gives a cyclic derivation that the rule checker accepts.",
       .theorems = {"diverges_execinf"},
       .parts = {small_step, derivations},
       .inputs = endless,
       .check = diverges_execinf},
      {.id = "semantics.not_goes_wrong",
       .statement = "Without division, overflow or unset variables, only skip is irreducible. With "
                    "them, all four semantics go wrong alike.",
       .theorems = {"not_goes_wrong"},
       .parts = {small_step, big_step, fuel, denotational},
       .inputs = {.scale = Scale::medium},
       .check = not_goes_wrong},
      {.id = "semantics.exec_deterministic",
       .statement = "The rule checker rejects a derivation with any other conclusion.",
       .theorems = {"exec_deterministic"},
       .parts = {derivations},
       .inputs = {.outcome = ExpectedOutcome::terminates,
                  .scale = Scale::medium,
                  .other = true,
                  .choice = true},
       .check = exec_deterministic},

  };
}

}  // namespace imp
