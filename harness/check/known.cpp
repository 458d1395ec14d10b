#include "harness/check/known.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "harness/check/cause.hpp"
#include "harness/check/signature.hpp"

namespace imp {
namespace {

Constructs used_by(const Case& c) { return constructs_of(c.program, c.store, c.model); }

/// An operator that fails in the trigger's place may have a fault of its own, so it is left out.
Constructs own_triggers(Tester& tester, const Case& c) {
  return triggers_of(tester, c) & used_by(c);
}

bool has_operator(Constructs constructs) {
  return std::ranges::any_of(
      kOps, [&](Op op) { return is_binary(op) && op != Op::implies && constructs.has(op); });
}

bool could_be_known(std::span<const KnownFault> known, const Case& c) {
  return std::ranges::any_of(known,
                             [&](const KnownFault& fault) { return fault.could_show_in(c); });
}

/// Of those that fail as it does, and whose cause it has.
std::vector<const KnownFault*> possible_causes(std::span<const KnownFault> known,
                                               const Failure& failure) {
  std::vector<const KnownFault*> faults;
  for (const KnownFault& fault : known) {
    if (fault.cause && fault.how == failure.how && fault.cause->occurs_in(failure.c))
      faults.push_back(&fault);
  }
  return faults;
}

/// Null if the failure is not cured. It is then changed to what is left of it.
const KnownFault* fault_by_experiment(Tester& tester, const CaseSource& source,
                                      std::span<const KnownFault> known, Failure& failure) {
  const std::vector<const KnownFault*> faults = possible_causes(known, failure);
  Triggers causes;
  std::ranges::transform(faults, std::back_inserter(causes), &KnownFault::cause);
  std::optional<Failure> left = left_without(tester, causes, failure, source.generator.allowed());
  if (!left) return faults.front();
  failure = std::move(*left);
  return nullptr;
}

const KnownFault* fault_of(Tester& tester, const CaseSource& source,
                           std::span<const KnownFault> known, Failure shrunk) {
  if (const KnownFault* const fault = fault_by_experiment(tester, source, known, shrunk))
    return fault;
  const Constructs triggers = own_triggers(tester, shrunk.c);
  const Constructs signature = signature_of(shrunk.c);
  const auto found = std::ranges::find_if(known, [&](const KnownFault& fault) {
    if (fault.cause && fault.triggers.empty()) return false;
    // A known case with no operator says too little to excuse a failure that needs one.
    const bool is_vague = fault.operators.empty() && !has_operator(fault.triggers);
    return fault.how == shrunk.how && fault.text == shrunk.c.text && fault.triggers == triggers &&
           (is_vague ? signature.empty() : signature.has_all(fault.operators));
  });
  return found == known.end() ? nullptr : &*found;
}

/// A wrong value can keep a loop from ending or make a divisor zero, and so fail in another way.
const KnownFault* fault_behind(Tester& tester, const CaseSource& source,
                               std::span<const KnownFault> known, const Failure& shrunk,
                               ShrinkLimits limits) {
  const Constructs consequences =
      used_by(shrunk.c) & Constructs{Construct::while_, Construct::div, Construct::mod};
  for (const KnownFault& fault : known) {
    if (fault.how == shrunk.how || (consequences - fault.triggers).empty() ||
        !fault.could_show_in(shrunk.c))
      continue;
    const Finding cause = shrink(tester, source, {shrunk.c, fault.how}, limits.without_walk());
    if (cause.is_fully_shrunk && fault_of(tester, source, {&fault, 1}, cause.failure) != nullptr)
      return &fault;
  }
  return nullptr;
}

}  // namespace

KnownFault::KnownFault(Tester& tester, const CaseSource& source, std::string file,
                       const Failure& failure)
    : path(std::move(file)), how(failure.how), text(failure.c.text) {
  // A rewriting that does not cure the case fails by this very fault, which is no news.
  const auto on_failure = std::exchange(tester.on_failure, {});
  cause = cause_of(tester, failure.c, source.generator.allowed());
  tester.on_failure = on_failure;
  triggers = cause ? cause->constructs() : own_triggers(tester, failure.c);
  if (!cause && !has_operator(triggers)) operators = signature_of(failure.c);
}

bool KnownFault::could_show_in(const Case& c) const {
  return cause ? cause->occurs_in(c) : used_by(c).has_all(triggers | operators);
}

std::variant<const KnownFault*, Failure, Unexplained> excuse(Tester& tester,
                                                             const CaseSource& source,
                                                             std::span<const KnownFault> known,
                                                             Failure failure, ShrinkLimits limits) {
  if (const KnownFault* const fault = fault_by_experiment(tester, source, known, failure))
    return fault;
  if (!failure.together.empty() || !could_be_known(known, failure.c)) return failure;
  std::optional<std::pair<Case, Verdict>> stranger;
  tester.on_failure = [&](const Case& c, const Verdict& verdict) {
    if (!stranger && !verdict.timed_out() && !could_be_known(known, c))
      stranger.emplace(c, verdict);
  };
  const KnownFault* fault = nullptr;
  bool is_shrunk = true;
  // The plain steps are enough for most.
  for (const ShrinkLimits step : {limits.without_walk(), limits}) {
    if (fault != nullptr || stranger || !is_shrunk) break;
    Finding finding = shrink(tester, source, std::move(failure), step);
    failure = std::move(finding.failure);
    is_shrunk = finding.is_fully_shrunk;
    if (is_shrunk) fault = fault_of(tester, source, known, failure);
    if (is_shrunk && fault == nullptr) fault = fault_behind(tester, source, known, failure, limits);
  }
  tester.on_failure = {};
  if (!could_be_known(known, failure.c)) return failure;
  if (stranger) {
    Confirmation other = confirm(tester, {stranger->first, stranger->second, failure.number});
    if (Failure* const found = std::get_if<Failure>(&other)) return std::move(*found);
    return std::get<Unexplained>(other);
  }
  if (!is_shrunk || tester.must_stop())
    return tester.unexplained(
        {&failure.c, 1},
        fmt::format(
            "{}, and it could not be shrunk far enough to tell whether a known fault is the cause",
            failure.how));
  if (fault == nullptr) return failure;
  return fault;
}

}  // namespace imp
