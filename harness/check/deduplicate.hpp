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
};

class Triage {
 public:
  virtual ~Triage() = default;

  [[nodiscard]] virtual ShrinkLimits limits(const RunOptions& options) const;
  /// What later cases must lack in order to show other faults.
  virtual Constructs triggers(Tester& tester, const Failure& failure) const;
  [[nodiscard]] virtual bool is_same_fault(const Property& property, const Failure& failure,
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
/// For a production tool: the search goes on, and failures with the same operators are one fault.
const Triage& by_signature();

/// Counts a finding in the group of its fault, or makes it a new one. True if it is new.
bool deduplicate(const Triage& triage, const Property& property, std::vector<Group>& groups,
                 Group found);

}  // namespace imp
