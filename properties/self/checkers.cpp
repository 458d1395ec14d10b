// The two checkers of derivations, on valid derivations with one field of one node corrupted.

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "properties/common/findings.hpp"
#include "properties/common/triple.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"

namespace imp {
namespace {

/// Works out which rule and which premises a judgement must have, where the checker is told them.
class PlainRules {
 public:
  PlainRules(Model model, const Derivation& d) : model_(model), d_(d) {}

  [[nodiscard]] bool is_justified(Derivation::Index at) const {
    using enum ExecRule;
    const Derivation::Judgement& j = d_.judgements[at];
    if (!is_store(j.before) || (j.after != kNone && !is_store(j.after))) return false;
    const Com c = j.command;
    const auto is = [&](ExecRule finite, ExecRule infinite) {
      return j.rule == (j.after == kNone ? infinite : finite);
    };
    const auto is_axiom = [&](ExecRule rule, const plain::Values& end) {
      return j.rule == rule && j.after != kNone && store(j.after) == end && follows(at, {});
    };
    if (c.is(Op::seq))
      return (is(exec_seq, execinf_seq_right) && follows(at, {c.first(), c.second()})) ||
             (j.rule == execinf_seq_left && j.after == kNone && follows(at, {c.first()}));
    if (!has_guard(c.op())) {
      const plain::Trace run = plain::run(model_, c, store(j.before));
      return run.terminates() && is_axiom(c.is(Op::assign) ? exec_assign : exec_skip, run.store);
    }
    const plain::Result guard = plain::evaluate(model_, c.guard(), store(j.before));
    if (guard.stop != Stop::none) return false;
    if (c.is(Op::if_))
      return is(exec_if, execinf_if) &&
             follows(at, {guard.value != 0 ? c.then_branch() : c.else_branch()});
    if (guard.value == 0) return is_axiom(exec_while_stop, store(j.before));
    return (is(exec_while_loop, execinf_while_loop) && follows(at, {c.body(), c})) ||
           (j.rule == execinf_while_body && j.after == kNone && follows(at, {c.body()}));
  }

 private:
  static constexpr Derivation::Index kNone = Derivation::kNone;

  [[nodiscard]] bool is_store(Derivation::Index i) const { return i < d_.stores.size(); }
  [[nodiscard]] plain::Values store(Derivation::Index i) const {
    return plain::values(d_.stores[i]);
  }
  [[nodiscard]] bool meet(Derivation::Index a, Derivation::Index b) const {
    return a == b || (is_store(a) && is_store(b) && store(a) == store(b));
  }

  /// Whether the premises are about `commands`, and lead from the judgement's start to its end.
  [[nodiscard]] bool follows(Derivation::Index at, const std::vector<Com>& commands) const {
    const Derivation::Judgement& j = d_.judgements[at];
    Derivation::Index now = j.before;
    for (std::size_t i = 0; i < j.premises.size(); ++i) {
      if ((j.premises[i] == kNone) != (i >= commands.size())) return false;
      if (i >= commands.size()) continue;
      const Derivation::Judgement& premise = d_.judgements[j.premises[i]];
      if (j.premises[i] <= at && premise.after != kNone) return false;
      if (!are_equal_trees(premise.command, commands[i]) || !meet(premise.before, now))
        return false;
      now = premise.after;
    }
    return commands.empty() || meet(now, j.after);
  }

  Model model_;
  const Derivation& d_;
};

void corrupt(Rng& rng, Program& program, Derivation& d) {
  const auto any = [&](std::size_t count) {
    return rng.percent(10) ? Derivation::kNone : Derivation::Index(rng.below(count));
  };
  const auto another_store = [&](Derivation::Index like) {
    if (rng.coin() || like == Derivation::kNone) return any(d.stores.size() + 1);
    Store store = d.stores[like];
    const auto x = Var(rng.below(store.size()));
    store.set(x, store[x] == 0 ? 1 : 0);
    d.stores.push_back(std::move(store));
    return Derivation::Index(d.stores.size() - 1);
  };
  Derivation::Judgement& j = d.judgements[rng.percent(20) ? 0 : rng.below(d.judgements.size())];
  switch (rng.below(7)) {
    case 0: j.rule = rng.pick(kEvery<ExecRule>); break;
    case 1: j.command = rng.pick(d.judgements).command; break;
    case 2: j.before = another_store(j.before); break;
    case 3: j.after = another_store(j.after); break;
    case 4: {
      const std::size_t which = rng.below(2);
      j.premises[which] = any(d.judgements.size());
      break;
    }
    case 5:  // A claim that a loop ends, which rests on itself.
      for (Derivation::Judgement& endless : d.judgements) {
        if (endless.rule != ExecRule::execinf_while_loop &&
            endless.rule != ExecRule::execinf_seq_right && endless.rule != ExecRule::execinf_if)
          continue;
        endless.rule = Deriver().rule_for(endless.command.op(), 2, false);
        endless.after = 0;
      }
      break;
    default:  // Every judgement about the command sees this change, so only a side condition fails.
      if (j.command.is(Op::assign) || has_guard(j.command.op())) {
        const Term t = j.command.child(0);
        program.tree.overwrite(t.id(), with_one_slip(rng, program.tree, t, program.names.size()));
      }
  }
}

Verdict corrupt_derivations(const Toolchain& tools, const Case& c) {
  if (c.store.size() == 0) return Verdict::premise_false("there is only one store");
  Rng rng = choices_of(c);
  Program program = erased(c.program);
  Derivation d = tools.rules<Deriver>().derive(tools.semantics({c.model, {400, 512}}),
                                               program.body(), c.store);
  if (d.judgements.empty()) return Verdict::undecided(d.run, "the program goes wrong");
  corrupt(rng, program, d);
  const std::size_t found = tools.rules<RuleChecker>()
                                .first_flaw(tools.semantics(setting_of(c)), d)
                                .value_or(d.judgements.size());
  const PlainRules rules(c.model, d);
  Derivation::Index expected = 0;
  while (expected < d.judgements.size() && rules.is_justified(expected)) ++expected;
  if (found == expected) return Verdict::holds();
  const Derivation::Judgement& j = d.judgements[std::min<std::size_t>(found, expected)];
  const auto shown = [&](Derivation::Index i) {
    return i >= d.stores.size() ? "none" : show(d.stores[i], c.names());
  };
  return Verdict::fails(found > expected ? "the rule checker accepts a step that no rule allows"
                                         : "the rule checker rejects a step that its rule allows",
                        {{"the rule", std::string(name(j.rule))},
                         {"the command", to_short_line(j.command, program)},
                         {"before", shown(j.before)},
                         {"after", shown(j.after)}});
}

void add_structural_steps(const Proof& proof, std::vector<const Proof*>& steps) {
  if (proof.rule != HoareRule::triple_consequence) steps.push_back(&proof);
  for (const Proof& premise : proof.premises) add_structural_steps(premise, steps);
}

/// Changes one field of a step or of one of its premises, which are consequences and so stay
/// correct. Gives the name of the field, or nothing if the step may still be an instance of its
/// rule.
std::string_view corrupt(Rng& rng, Triple& triple, Proof& step) {
  Tree& tree = triple.program.tree;
  const auto change = [&](Term& p) {
    const Term before = p;
    if (rng.coin() && p.is(Op::and_)) {
      const bool keeps_right = rng.coin();
      const Term half = tree.make(Op::not_, keeps_right ? p.left() : p.right());
      p = keeps_right ? tree.make(Op::and_, half, p.right()) : tree.make(Op::and_, p.left(), half);
    } else {
      p = with_one_slip(rng, tree, p, triple.program.names.size());
    }
    return !are_equal_trees(p, before);
  };
  const std::size_t field = rng.below(step.premises.empty() ? 3 : 7);
  if (field == 0) return change(step.pre) ? "the precondition" : "";
  if (field == 1)
    return change(step.post) && step.rule != HoareRule::triple_assign ? "the postcondition" : "";
  if (field == 2) {
    const auto rule = HoareRule(rng.below(std::size_t(HoareRule::triple_consequence) + 1));
    return std::exchange(step.rule, rule) != rule ? "the rule" : "";
  }
  Proof& premise = step.premises[rng.below(step.premises.size())];
  if (field == 3) return change(premise.pre) ? "a premise's precondition" : "";
  if (field == 4) return change(premise.post) ? "a premise's postcondition" : "";
  if (field == 5) {
    step.premises.pop_back();
    return "the number of premises";
  }
  if (premise.command.is(Op::skip)) return "";
  const Proof idle{HoareRule::triple_skip, premise.pre, tree.skip(), premise.pre};
  // The gap is left to this step, or to the consequence below it.
  if (rng.coin()) premise.command = idle.command;
  premise.premises = {idle};
  return "a premise's command";
}

/// `{ true } c { true }` for a command that only evaluates `guard`, by the rule for `op`.
Proof proof_of_evaluating(Tree& tree, Op op, Term guard) {
  const Term anything = tree.truth(true);
  const Proof idle{HoareRule::triple_skip, anything, tree.skip(), anything};
  const Term yes = tree.make(Op::and_, guard, anything);
  const Term no = tree.make(Op::and_, tree.make(Op::not_, guard), anything);
  if (op == Op::while_)
    return {HoareRule::triple_while,
            anything,
            tree.while_(guard, idle.command),
            no,
            {consequence(yes, idle, anything)}};
  return {HoareRule::triple_if,
          anything,
          tree.if_(guard, idle.command, idle.command),
          anything,
          {consequence(yes, idle, anything), consequence(no, idle, anything)}};
}

/// Where an implication is valid if it is true in the case's store, each side condition decides.
void compare_side_conditions(const HoareChecker& checker, Rng& rng, Triple& triple, const Case& c,
                             Findings& findings) {
  Tree& tree = triple.program.tree;
  const plain::Values store = plain::values(overlay(c.store, {}));
  const HoareChecker::Oracle is_true = [&](Term p) { return plain::holds(c.model, p, store); };
  const std::array<bool, 3> truths = {rng.coin(), rng.coin(), rng.coin()};
  const Term middle = tree.truth(truths[1]);
  const Term first = tree.truth(truths[0]);
  const Proof weakened = consequence(first, {HoareRule::triple_skip, middle, tree.skip(), middle},
                                     tree.truth(truths[2]));
  findings.expect(
      checker.accepts(triple.logic, is_true, weakened) == std::ranges::is_sorted(truths),
      "the implications of a consequence");
  for (const Com s : nodes_where<Com>(triple.program.body(), has_guard)) {
    const Term guard =
        rng.coin()
            ? Term(s.guard())
            : tree.make(Op::eq, tree.make(Op::div, tree.num(1), tree.var(Var{})), tree.num(0));
    const Stop stop = plain::evaluate(c.model, guard, store).stop;
    findings.expect(
        stop == Stop::value_too_large ||
            checker.accepts(triple.logic, is_true, proof_of_evaluating(tree, s.op(), guard)) ==
                (stop == Stop::none),
        [&] { return "the safety of the test " + to_short_line(guard, triple.program); });
  }
}

Verdict corrupt_proofs(const Toolchain& tools, const Case& c) {
  if (c.store.size() == 0) return Verdict::premise_false("there is no variable");
  Rng rng = choices_of(c);
  Triple triple(tools, c);
  const auto& checker = tools.rules<HoareChecker>();
  const Proof whole = ProofBuilder().from_vcg(triple.logic, ConditionGenerator(),
                                              triple.program.body(), triple.post);
  std::vector<const Proof*> steps;
  add_structural_steps(whole, steps);
  Proof step = *rng.pick(steps);
  // Shared formulas are compared as trees, which takes too long once they have doubled often.
  constexpr std::size_t kMaxNodes = 600;
  if (triple.program.tree.size() > kMaxNodes) return Verdict::over_budget();
  for (Proof& premise : step.premises) premise = consequence(premise.pre, premise, premise.post);

  Findings findings;
  const HoareChecker::Oracle grants_all = [](Term) { return true; };
  findings.expect(checker.accepts(triple.logic, grants_all, step), "a correct step is rejected");
  const std::string_view field = corrupt(rng, triple, step);
  findings.expect(field.empty() || !checker.accepts(triple.logic, grants_all, step), [&] {
    return fmt::format("{} is changed unnoticed in the step for {}", field,
                       to_short_line(step.command, triple.program));
  });
  compare_side_conditions(checker, rng, triple, c, findings);
  return findings.verdict("the Hoare checker misjudges a step");
}

}  // namespace

Properties checker_properties() {
  using enum Part;
  return {
      {.id = "semantics.corrupt_derivations",
       .statement = "With one field of a derivation corrupted, the rule checker objects at the "
                    "first step that the rules do not allow.",
       .parts = {derivations, values},
       .inputs = {.outcome = ExpectedOutcome::does_not_go_wrong,
                  .scale = Scale::tiny,
                  .choice = true},
       .check = corrupt_derivations},
      {.id = "hoare.corrupt_derivations",
       .statement = "The checker accepts each step of a Hoare derivation, and rejects it with any "
                    "one field corrupted or a side condition false.",
       .parts = {hoare, values},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::arbitrary, .choice = true},
       .check = corrupt_proofs},
  };
}

}  // namespace imp
