#include "harness/targets/defined_run.hpp"

#include <algorithm>

#include "generators/long_loop.hpp"
#include "src/core/walk.hpp"
#include "src/machine/compiler.hpp"
#include "src/machine/fast_machine.hpp"
#include "src/semantics/evaluator.hpp"

namespace imp {
namespace {

constexpr Budget kTrialBudget = {.steps = 20'000, .bits = 2048};

/// The least value over -1 overflows, and a processor then gives no remainder either. A language
/// whose integers wrap defines both, unless it is C.
bool overflows_in_division(const Target& target, const Int& dividend, const Int& divisor) {
  return (target.language.is_c() || target.model.is_checked()) && divisor == -1 &&
         dividend == target.model.least_word();
}

/// The value of an expression or a test, which is defined.
Int watched_value(Term t, const Store& store, Execution& s, const SeeValue& see) {
  const auto operand = [&](std::size_t i) { return watched_value(t.child(i), store, s, see); };
  const auto truth = [](bool holds) { return Int(holds ? 1 : 0); };
  const Int value = [&]() -> Int {
    if (t.is(Op::num)) return t.value();
    if (t.is(Op::var)) return store[t.var()];
    if (t.is(Op::true_) || t.is(Op::false_)) return truth(t.is(Op::true_));
    const Int left = operand(0);
    if (t.is(Op::not_)) return truth(left == 0);
    if (t.is(Op::and_)) return left == 0 ? left : operand(1);
    if (t.is(Op::or_)) return left != 0 ? left : operand(1);
    const Int right = operand(1);
    return is_comparison(t.op()) ? truth(compare(t.op(), left, right))
                                 : s.apply(t.op(), left, right);
  }();
  see(t, value);
  return value;
}

}  // namespace

std::optional<DefinedRun> defined_run(const Target& target, Com body, const Store& start) {
  const Run run = reference_run({target.model, kTrialBudget}, body, start);
  if (!run.terminates()) return std::nullopt;
  Extremes extremes{{}, std::vector(body.tree().size(), Interval::none())};
  for (const Var x : start.all()) extremes.of_variables.push_back(Interval::exactly(start[x]));
  std::vector<Int> latest(body.tree().size());
  bool overflows = false;
  watch_run(target.model, body, start, [&](Term t, const Int& value) {
    latest[index(t.id())] = value;
    extremes.of_nodes[index(t.id())].include(value);
    if (t.is(Op::assign)) extremes.of_variables[index(t.var())].include(value);
    if (is_division(t.op()))
      overflows |= overflows_in_division(target, latest[index(t.left().id())],
                                         latest[index(t.right().id())]);
  });
  if (overflows) return std::nullopt;
  return DefinedRun{{start, run.store}, std::move(extremes)};
}

std::optional<DefinedRun> defined_long_run(const Target& target, Com body, const Store& start) {
  const std::optional<Int> turns = turns_of_long_loop(body, start);
  const auto has_safe_divisor = [](Term t) {
    return t.right().is(Op::num) && t.right().value() > 0;
  };
  if (!turns || *turns > std::int64_t(target.turns) || !target.model.is_bounded() ||
      !std::ranges::all_of(nodes_where(body, is_division), has_safe_divisor))
    return std::nullopt;
  const Run run = run_native(Translator(), Backend(), {target.model, {.steps = UINT64_MAX / 4}},
                             Compiler().compile_program(body), start)
                      .run;
  if (!run.terminates()) return std::nullopt;
  const Interval any = {Int(target.model.least_word()), Int(target.model.greatest_word())};
  return DefinedRun{{start, run.store, std::uint64_t(turns->small())},
                    {Ranges(start.size(), any), std::vector(body.tree().size(), any)}};
}

bool has_undefined_constant(const Target& target, Com body) {
  Execution s({target.model, kTrialBudget}, {});
  const auto constant = [&](Aexp e) {
    return free_variables(e) == VarSet() ? std::optional(Evaluator().aeval(e, s)) : std::nullopt;
  };
  for (const Aexp e : nodes_where<Aexp>(body, is_expression)) {
    if (e.is(Op::num) && !target.model.contains(e.value())) return true;
    constant(e);
    if (!is_division(e.op())) continue;
    const std::optional<Int> dividend = constant(e.left());
    const std::optional<Int> divisor = constant(e.right());
    if (divisor == Int(0) ||
        (dividend && divisor && overflows_in_division(target, *dividend, *divisor)))
      return true;
  }
  return !s.running();
}

void watch_run(Model model, Com c, const Store& start, const SeeValue& see) {
  const Setting setting{model, kCaseBudget};
  Execution s(setting, {});
  reference_trace(setting, c, start, [&](const Configuration& k, auto) {
    if (!k.at(Op::assign) && !k.at(Op::print) && !k.at(Op::if_) && !k.at(Op::while_)) return;
    const Int value = watched_value(k.focus.child(0), k.state.store, s, see);
    if (k.at(Op::assign)) see(k.focus, value);
  });
}

}  // namespace imp
