#include "properties/common/request.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "properties/common/planted.hpp"
#include "properties/z3_turn.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"
#include "verifier/verify.hpp"

namespace imp {

bool Request::is_broken_by(const plain::Trace& run, Refutation::Kind kind) const {
  if (!run.keeps_assumptions && kind != Refutation::Kind::assertion) return false;
  switch (kind) {
    case Refutation::Kind::assertion: return run.fails_assert;
    case Refutation::Kind::goes_wrong: return run.goes_wrong();
    case Refutation::Kind::diverges: return run.diverges() && correctness == Correctness::total;
    case Refutation::Kind::postcondition:
      return run.terminates() && !plain::holds(model, program.post(), run.store);
  }
  no_such_case();
}

bool Request::is_broken_by(const plain::Trace& run) const {
  using enum Refutation::Kind;
  return std::ranges::any_of(std::array{assertion, goes_wrong, diverges, postcondition},
                             [&](auto kind) { return is_broken_by(run, kind); });
}

Verdict Request::fails(std::string_view how, const plain::Values& start) const {
  return Verdict::fails(
      how,
      {{"the triple", abbreviated(to_line(program), 2000)},
       {"the flags",
        fmt::format("{}{}{}", to_flags(model), correctness == Correctness::total ? " --total" : "",
                    infers ? " --infer" : "")},
       {"the store", show(plain::to_store(start), program.names)},
       {"the plain run", plain::show(plain::run(model, program.body(), start), program.names)}});
}

Verdict really_refutes(const Request& request, const Refutation& refutation) {
  const auto& [model, program, correctness, infers] = request;
  const plain::Values start = plain::values(refutation.start);
  if (!is_start(model, program, program.declared, start))
    return request.fails("the refuting store is not one to start from", start);
  const plain::Trace run = plain::run(model, program.body(), start);
  if (!request.is_broken_by(run, refutation.kind))
    return run.is_unknown() ? Verdict::over_budget()
                            : request.fails("the refuting store does not refute", start);
  // Inference annotates a copy, whose commands have other numbers.
  if (refutation.kind == Refutation::Kind::goes_wrong && !infers &&
      !run.reached.contains(refutation.place))
    return request.fails("the refutation blames a command that the run does not reach", start);
  const bool has_stopped = refutation.kind == Refutation::Kind::postcondition ||
                           refutation.kind == Refutation::Kind::goes_wrong;
  if (has_stopped &&
      (refutation.run.stop != run.stop || plain::values(refutation.run.store) != run.store))
    return request.fails("the refuting run ends otherwise", start);
  return Verdict::holds();
}

AnnotatedRun::AnnotatedRun(Model model, Com c, const plain::Values& start) {
  Trace::operator=(plain::run(model, c, start, 300, [&](Com loop, const Trace & now) {
    if (now.keeps_assumptions && !now.fails_assert &&
        !plain::holds(model, loop.invariant(), now.store))
      false_invariants.insert(loop.id());
  }));
}

Program at_times_assuming(Rng& rng, const Case& c) {
  Program program = c.program;
  if (c.store.size() > 0 && rng.percent(30)) add_assumption(rng, program);
  return program;
}

Verdict verdict_is_true(const Toolchain& tools, Rng& rng, const Request& request,
                        std::span<const plain::Values> stores) {
  const auto& [model, program, correctness, infers] = request;
  const Z3Turn turn(Z3Runs::in_a_child);
  constexpr Sampling kFew{.draws = 32};
  const WithDoubts rules(tools.rules<VerifierRules>(), rng.percent(35));
  Program verified = program;
  const Verification result =
      infers ? verify_inferring(tools.verifier(rules), verified, model, correctness, kFew,
                                Diligence::quick)
             : verify(tools.verifier(rules), verified, model, correctness, kFew);
  if (result.refutation) return really_refutes(request, *result.refutation);

  const bool is_proved = result.verdict() == Verification::Verdict::proved;
  bool is_tested = false;
  for (const plain::Values& start : stores) {
    if (!is_start(model, program, program.declared, start)) continue;
    if (result.is_vacuous) return request.fails("a precondition that holds is called false", start);
    const plain::Trace run = plain::run(model, program.body(), start);
    const bool is_broken = request.is_broken_by(run);
    if (is_proved && is_broken) return request.fails("a false triple is proved", start);
    if (is_broken && is_within_easy_reach(model, program))
      return request.fails("a plainly false triple is not refuted", start);
    is_tested |= is_proved ? !run.is_unknown() : is_broken;
  }
  return is_tested ? Verdict::holds() : Verdict::premise_false("no run bears on the verdict");
}

}  // namespace imp
