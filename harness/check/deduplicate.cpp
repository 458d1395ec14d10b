#include "harness/check/deduplicate.hpp"

#include <algorithm>
#include <utility>

#include "generators/shrink/shrinks.hpp"
#include "harness/check/cause.hpp"
#include "harness/check/signature.hpp"

namespace imp {
namespace {

/// A fault in one comparison mostly shows in its mirror image and its negation too.
Constructs coarse_signature(const Failure& failure) {
  using enum Construct;
  Constructs signature = signature_of(failure.c);
  for (const Constructs alike : {Constructs{eq, ne}, Constructs{lt, le, gt, ge}}) {
    if (!(signature & alike).empty()) signature = signature | alike;
  }
  return signature;
}

struct FirstSlowFailure : Triage {
  Constructs triggers(Tester& /*tester*/, const Failure& /*failure*/) const override { return {}; }
  [[nodiscard]] bool is_same_fault(const Property& /*property*/, const Group& /*found*/,
                                   const Group& /*group*/) const override {
    return true;
  }
  [[nodiscard]] std::optional<Constructs> to_avoid(std::span<const Group> groups,
                                                   const RunOptions& /*options*/,
                                                   Rng /*rng*/) const override {
    return groups.empty() ? std::optional(Constructs()) : std::nullopt;
  }
};

struct FirstFailure final : FirstSlowFailure {
  [[nodiscard]] ShrinkLimits limits(const RunOptions& /*options*/) const override { return {}; }
};

struct ByTrigger final : Triage {
  [[nodiscard]] bool is_same_fault(const Property& property, const Group& found,
                                   const Group& group) const override {
    using enum Construct;
    const Failure& failure = found.finding.failure;
    const Case& c = failure.c;
    if (!(constructs_of(c.program, c.store, c.model) & group.triggers).empty()) return true;
    // One overflow can be reached by a literal and by each operator.
    if (property.service == Service::run && has_large_value(c) &&
        has_large_value(group.finding.failure.c))
      return true;
    // One wrong rewrite or transfer function can be reached through many constructs, so only the
    // rarer operators tell two apart.
    const Constructs rare = {mul, div, mod, and_, or_};
    const Constructs ours = signature_of(c);
    const Constructs theirs = signature_of(group.finding.failure.c);
    const auto is_plain = [&](Constructs s) { return (s & rare).empty() || s.has(while_); };
    return property.service != Service::run && failure.how == group.finding.failure.how &&
           (is_plain(ours) || is_plain(theirs) || !(ours & theirs & rare).empty());
  }
  [[nodiscard]] std::optional<Constructs> to_avoid(std::span<const Group> groups,
                                                   const RunOptions& /*options*/,
                                                   Rng /*rng*/) const override {
    Constructs without;
    for (const Group& group : groups) {
      if (group.triggers.empty()) return std::nullopt;
      without = without | group.triggers;
    }
    return without;
  }
};

struct ByCause final : Triage {
  TriggerPtr cause(Tester& tester, const CaseSource& source,
                   const Failure& failure) const override {
    return failure.together.empty() ? cause_of(tester, failure.c, source.generator.allowed())
                                    : nullptr;
  }
  [[nodiscard]] bool is_same_fault(const Property& /*property*/, const Group& found,
                                   const Group& group) const override {
    if (found.cause || group.cause)
      return found.cause && group.cause && found.cause->name() == group.cause->name();
    const Failure& ours = found.finding.failure;
    const Failure& first = group.finding.failure;
    return ours.how == first.how && coarse_signature(ours) == coarse_signature(first);
  }
  [[nodiscard]] bool restarts() const override { return false; }
  // Without --time the cases must not depend on which job finishes first.
  [[nodiscard]] std::optional<Constructs> to_avoid(std::span<const Group> groups,
                                                   const RunOptions& options,
                                                   Rng rng) const override {
    Constructs without;
    if (!options.seconds || !rng.percent(80)) return without;
    for (const Group& group : groups) {
      if (rng.percent(75)) without = without | group.triggers;
    }
    return without;
  }
};

}  // namespace

ShrinkLimits Triage::limits(const RunOptions& options) const {
  const double seconds = options.seconds.value_or(HUGE_VAL);
  // One case that is given time of its own may use all of it.
  return {options.only_case && options.seconds ? HUGE_VAL : std::clamp(seconds / 2, 10.0, 45.0),
          kSlowWalkSeconds};
}

Constructs Triage::triggers(Tester& tester, const Failure& failure) const {
  // Each experiment on a hang would cost a timeout.
  return failure.how == kHangs || !failure.together.empty() ? Constructs()
                                                            : triggers_of(tester, failure.c);
}

const Triage& first_failure() {
  static const FirstFailure triage;
  return triage;
}

const Triage& first_slow_failure() {
  static const FirstSlowFailure triage;
  return triage;
}

const Triage& by_trigger() {
  static const ByTrigger triage;
  return triage;
}

const Triage& by_cause() {
  static const ByCause triage;
  return triage;
}

bool deduplicate(const Triage& triage, const Property& property, std::vector<Group>& groups,
                 Group found) {
  const Failure& failure = found.finding.failure;
  const auto group = std::ranges::find_if(
      groups, [&](const Group& g) { return triage.is_same_fault(property, found, g); });
  if (group == groups.end()) {
    groups.push_back(std::move(found));
    return true;
  }
  const std::uint64_t count = group->finding.counterexample.count + 1;
  if (measure(failure.c) < measure(group->finding.failure.c)) {
    group->finding = std::move(found.finding);
    group->has_number = found.has_number;
  }
  group->finding.counterexample.count = count;
  return false;
}

Triggers causes_of(std::span<const Group> groups) {
  Triggers causes;
  for (const Group& group : groups) {
    if (group.cause) causes.push_back(group.cause);
  }
  return causes;
}

void merge_by_cause(Tester& tester, const CaseSource& source, std::vector<Group>& groups) {
  for (std::size_t i = groups.size(); i-- > 0;) {
    const Finding& finding = groups[i].finding;
    const auto other = std::ranges::find_if(groups, [&](const Group& group) {
      return &group != &groups[i] && group.cause &&
             !left_without(tester, {&group.cause, 1}, finding.failure, source.generator.allowed());
    });
    if (other == groups.end()) continue;
    other->finding.counterexample.count += finding.counterexample.count;
    groups.erase(groups.begin() + std::ptrdiff_t(i));
  }
}

}  // namespace imp
