#include "properties/common/triple.hpp"

#include <algorithm>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "properties/z3_turn.hpp"
#include "src/core/walk.hpp"

namespace imp {

Triple::Triple(const Toolchain& tools, const Case& c)
    : program(c.program),
      logic(tools.logic(program.tree, c.model)),
      pre(or_true(program.tree, program.pre())),
      post(or_true(program.tree, program.post())),
      visited{c.store},
      case_(c),
      valuation_(c.model) {
  // The papers' wp doubles at each conditional, and their derivations nest along a sequence.
  constexpr std::size_t kMaxConditionals = 12;
  constexpr std::size_t kMaxCommands = 400;
  if (nodes_of(c.body(), Op::if_).size() > kMaxConditionals ||
      nodes_where(c.body(), is_command).size() > kMaxCommands)
    throw FormulaTooLarge();
  constexpr Budget kBudget = {.steps = 4000, .bits = kCaseBudget.bits};
  run = tools.rules<SmallStep>().run(tools.semantics({c.model, kBudget}), c.body(), c.store,
                                     [&](const Configuration& k, auto) {
                                       if (k.state.store != visited.back())
                                         visited.push_back(k.state.store);
                                     });
}

std::optional<Verdict> Triple::untestable() {
  if (!holds(pre, case_.store)) return Verdict::premise_false("the precondition is false");
  if (run.is_unknown()) return Verdict::over_budget();
  return std::nullopt;
}

// As in Bertot's theorem, a run that stops at a variable with no value has no result to judge.
bool Triple::is_broken_by(const Run& outcome, Term p, Term q) {
  if (!holds(p, case_.store)) return false;
  if (outcome.terminates()) return !holds(q, outcome.store);
  return outcome.goes_wrong() && outcome.stop != Stop::unset_variable;
}

bool Triple::holds_where_visited(Term formula) {
  return std::ranges::all_of(visited, [&](const Store& state) { return holds(formula, state); });
}

bool Triple::hold_where_visited(const Conditions& conditions) {
  return holds_where_visited(all_of(program.tree, conditions));
}

HoareChecker::Oracle Triple::oracle() {
  return [this](Term implication) {
    const auto [known, is_new] =
        implications_.try_emplace({implication.left().id(), implication.right().id()});
    if (is_new) known->second = holds_where_visited(implication);
    return known->second;
  };
}

Observation Triple::describe(const Run& outcome) const {
  return {"the run", show(outcome, program.names)};
}

Observation Triple::describe(const Conditions& conditions) const {
  constexpr std::size_t kMaxShown = 12;
  std::string text;
  for (const Term p : std::span(conditions).first(std::min(conditions.size(), kMaxShown)))
    text += (text.empty() ? "" : "\n") + to_short_line(p, program);
  return {"the conditions", conditions.empty() ? "none" : text};
}

Conditions obligations_of(const Toolchain& tools, Model model, Program& program,
                          Correctness correctness) {
  Conditions formulas;
  for (const Obligation& obligation :
       tools.rules<ObligationGenerator>().obligations(program, model, correctness))
    formulas.push_back(obligation.formula);
  return formulas;
}

Validity validity_of(const Conditions& conditions, Model model, const Names& names) {
  const Z3Turn turn(Z3Runs::in_this_process);
  Prover prover(model, names, Effort::quick);
  Validity all = Validity::valid;
  for (const Term condition : conditions) {
    const Validity one = prover.prove(condition).validity;
    if (one == Validity::invalid) return one;
    if (one == Validity::unknown) all = one;
  }
  return all;
}

namespace {

/// The cases of an example differ only in their stores and models, so Z3 is asked once for each
/// model.
Validity validity_of_example(const Conditions& conditions, Model model, const Program& example) {
  static std::mutex mutex;
  static std::map<std::string, Validity> answers;
  std::string question = to_flags(model);
  for (const Term condition : conditions) question += "\n" + to_line(condition, example);
  const std::scoped_lock lock(mutex);
  if (!answers.contains(question))
    answers.emplace(question, validity_of(conditions, model, example.names));
  return answers.at(question);
}

}  // namespace

bool is_example(const Case& c, const Program& example) {
  return same(c.body(), example.body()) && same(c.program.pre(), example.pre()) &&
         same(c.program.post(), example.post());
}

Verdict meets_specification(const Toolchain& tools, const Case& c, const Program& example) {
  if (!is_example(c, example)) return Verdict::premise_false("it is another program");
  Triple triple(tools, c);
  if (std::optional<Verdict> verdict = triple.untestable()) return *verdict;
  if (triple.is_broken())
    return Verdict::fails("a run breaks the triple", {triple.describe(triple.run)});
  const Conditions conditions = tools.vcg(c.model, triple.program);
  switch (validity_of_example(conditions, c.model, triple.program)) {
    case Validity::valid: return Verdict::holds();
    case Validity::unknown: return Verdict::over_budget();
    default: return Verdict::fails("a condition is not valid", {triple.describe(conditions)});
  }
}

}  // namespace imp
