#pragma once

// Which failures are taken for one fault, and how the search goes on after one.

#include <optional>
#include <span>
#include <vector>

#include "harness/check/shrink.hpp"

namespace imp {

/// The failures of one fault. The smallest stands for all.
struct Group {
  Finding finding;
  Constructs triggers = {};
  TriggerPtr cause = {};
  bool has_number = true;  // Otherwise an earlier group's cause was rewritten away from its case.
};

class Triage {
 public:
  virtual ~Triage() = default;

  [[nodiscard]] virtual ShrinkLimits limits(const RunOptions& options) const;
  /// What to rewrite away from later failures, to see whether they are of this fault.
  virtual TriggerPtr cause(Tester& /*tester*/, const CaseSource& /*source*/,
                           const Failure& /*failure*/) const {
    return nullptr;
  }
  /// What later cases must lack in order to show other faults.
  virtual Constructs triggers(Tester& tester, const Failure& failure) const;
  [[nodiscard]] virtual bool is_same_fault(const Property& property, const Group& found,
                                           const Group& group) const = 0;
  /// Whether the cases after a failure are dropped, and the search starts again from there.
  [[nodiscard]] virtual bool restarts() const { return true; }
  /// What the next cases leave out. Nothing if they could show no new fault.
  [[nodiscard]] virtual std::optional<Constructs> to_avoid(std::span<const Group> groups,
                                                           const RunOptions& options,
                                                           Rng rng) const = 0;
};

/// For code with one fault at most: its first failure is shrunk in full, and ends the search.
const Triage& first_failure();
/// Likewise, where a step of shrinking may be slow, so that the clock must end it.
const Triage& first_slow_failure();
/// For code in which one fault may hide others: the search goes on without that fault's triggers.
const Triage& by_trigger();
/// For a production tool: the search goes on, and failures that one rewriting cures are one
/// fault. Those that none cures are one if they have the same operators.
const Triage& by_cause();

/// Counts a finding in the group of its fault, or makes it a new one. True if it is new.
bool deduplicate(const Triage& triage, const Property& property, std::vector<Group>& groups,
                 Group found);

Triggers causes_of(std::span<const Group> groups);

/// Counts each group whose case another's cause explains in that other.
void merge_by_cause(Tester& tester, const CaseSource& source, std::vector<Group>& groups);

}  // namespace imp
