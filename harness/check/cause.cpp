#include "harness/check/cause.hpp"

#include <utility>
#include <variant>
#include <vector>

#include "harness/check/confirm.hpp"

namespace imp {
namespace {

bool holds(Tester& tester, Case c) {
  const std::optional<Verdict> verdict = tester.check_in_time(c, TimeoutMode::shrink);
  return verdict && verdict->kind() == Verdict::Kind::holds;
}

/// Most, so that one other fault is never taken for a variant of this one.
bool most_fail(Tester& tester, std::vector<Case> cases) {
  tester.expect(cases);
  std::size_t failing = 0;
  for (Case& c : cases) {
    const std::optional<Verdict> verdict = tester.check_in_time(c, TimeoutMode::shrink);
    failing += verdict && verdict->failed() ? 1U : 0U;
  }
  return 2 * failing > cases.size();
}

}  // namespace

TriggerPtr cause_of(Tester& tester, const Case& c, Constructs allowed) {
  // Such a program only seeds the real one, so any change would seem to cure it.
  if (tester.property.inputs.is_seed_only) return nullptr;
  for (const Suspicion& suspicion : suspicions_in(c)) {
    const std::optional<Case> cured = without({&suspicion.trigger, 1}, c, allowed);
    if (tester.must_stop()) break;
    if (cured && holds(tester, *cured) &&
        (suspicion.witnesses.empty() || most_fail(tester, suspicion.witnesses)))
      return suspicion.trigger;
  }
  return nullptr;
}

std::optional<Failure> left_without(Tester& tester, std::span<const TriggerPtr> triggers,
                                    Failure failure, Constructs allowed) {
  if (!failure.together.empty() || tester.must_stop() || !any_occurs(triggers, failure.c))
    return failure;
  std::optional<Case> rewritten = without(triggers, failure.c, allowed);
  const std::optional<Verdict> verdict =
      rewritten ? tester.check_in_time(*rewritten, TimeoutMode::confirm) : std::nullopt;
  if (verdict && verdict->kind() == Verdict::Kind::holds) return std::nullopt;
  if (!rewritten || !verdict || !verdict->failed()) return failure;
  Confirmation again = confirm(tester, {*rewritten, *verdict, failure.number});
  Failure* const other = std::get_if<Failure>(&again);
  return std::move(other != nullptr ? *other : failure);
}

}  // namespace imp
