// `verify.long_runs`: past the least budget, `verify` and `equiv` change engines and watch a run
// only in part. A loop that just counts takes any program there, and leaves its meaning as it was.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "properties/common/pairs.hpp"
#include "properties/common/request.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"
#include "verifier/pair_witness.hpp"

namespace imp {
namespace {

constexpr const char* kCounter = "delay'";

Program delayed(Rng& rng, Program program) {
  Tree& tree = program.tree;
  const Var counter = program.names.intern(kCounter);
  const Term step = tree.assign(counter, tree.make(Op::add, tree.var(counter), tree.num(1)));
  const Term guard = tree.make(Op::lt, tree.var(counter), tree.num(rng.between(3000, 5000)));
  program.set_body(tree.sequence(std::array<Term, 3>{tree.assign(counter, tree.num(0)),
                                                     tree.while_(guard, step), program.body()}));
  return program;
}

/// It mostly suffices, although a turn of the delay takes more instructions than reductions.
Budget draw_budget(Rng& rng) {
  return {std::uint64_t(rng.between(8000, 150'000)), kCaseBudget.bits};
}

Verdict long_run_is_judged(const Toolchain& tools, const Case& c, Rng& rng) {
  Program program = c.program;
  if (rng.coin()) add_assumption(rng, program);
  if (rng.coin()) program.set_post(program.tree.truth(false));
  const Request request{c.model, program, rng.coin() ? Correctness::total : Correctness::partial};
  plain::Values start = plain::values(c.store);
  const plain::Trace run = plain::run(c.model, program.body(), start, 200);
  if (run.is_unknown()) return Verdict::over_budget();
  const Program slow = delayed(rng, program);
  start.resize(slow.names.size(), plain::Number(0));
  const Attempt::Result result = Witness(tools.verifier(), slow, c.model, request.correctness)
                                     .test(plain::to_store(start), draw_budget(rng))
                                     .result;
  const Request shown{c.model, slow, request.correctness};
  if (result == Attempt::Result::fails && !request.is_broken_by(run))
    return shown.fails("a long run that keeps the triple is taken to break it", start);
  // A false assertion may lie beyond the part that is watched.
  if (result == Attempt::Result::passes && request.is_broken_by(run) && !run.fails_assert)
    return shown.fails("a long run that breaks the triple is passed", start);
  return Verdict::holds();
}

Verdict long_runs_are_compared(const Toolchain& tools, const Case& c, Rng& rng) {
  const std::array<Program, 2> sources = draw_pair(rng, c);
  std::array<Program, 2> slow = sources;
  for (Program& program : slow) {
    if (rng.percent(70)) program = delayed(rng, program);
  }
  const ProgramPair pair(slow[0], slow[1]);
  const PlainPair oracle(c.model, sources, pair.names());
  VarSet observed = named_variables(pair.joint());
  if (const std::optional<Var> counter = pair.names().find(kCounter)) observed.erase(*counter);
  const plain::Values start = store_by_name(c, pair.names(), rng);
  const std::array runs = {oracle.run(0, start, 200), oracle.run(1, start, 200)};
  if (std::ranges::any_of(runs, &plain::Trace::is_unknown)) return Verdict::over_budget();
  const std::optional<bool> differ = can_be_told_apart(runs[0], runs[1], observed);
  const Attempt::Result result = PairWitness(tools.verifier(), pair, observed, c.model)
                                     .disagree(plain::to_store(start), draw_budget(rng))
                                     .result;
  if (result == Attempt::Result::fails && differ == false)
    return oracle.fails("after a delay, runs that agree are said to differ", start);
  if (result == Attempt::Result::passes && differ == true)
    return oracle.fails("after a delay, runs that differ are passed", start);
  return Verdict::holds();
}

Verdict delay_changes_nothing(const Toolchain& tools, const Case& c) {
  if (c.names().size() == 0 || c.names().find(kCounter))
    return Verdict::premise_false("there is no variable, or one with the counter's name");
  if (size(c.body()) > 200) return Verdict::over_budget();
  Rng rng = choices_of(c);
  return rng.coin() ? long_run_is_judged(tools, c, rng) : long_runs_are_compared(tools, c, rng);
}

}  // namespace

Properties long_run_properties() {
  return {{.id = "verify.long_runs",
           .statement = "A delay of thousands of steps never changes what verify and equiv make of "
                        "a run, except that it may be left undecided.",
           .parts = {Part::values},
           .inputs = {.scale = Scale::tiny,
                      .annotations = Annotations::mixed,
                      .choice = true,
                      .holds_in = [](Model m) { return !m.is_bounded() || m.width() > 8; }},
           .cost = Cost::high,
           .check = delay_changes_nothing}};
}

}  // namespace imp
