#pragma once

// What a fault may need in a program, and how to do without that and keep the meaning. If a failure
// is cured by such a rewriting, that is the experiment which names its cause.

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "generators/case.hpp"
#include "generators/constructs.hpp"

namespace imp {

class Trigger {
 public:
  virtual ~Trigger() = default;

  /// Such as "`/` with a power of two on its right". Two triggers with one name are the same.
  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual bool occurs_in(const Case& c) const = 0;
  /// It may evaluate an operand that the run did not, so `without` checks the result.
  [[nodiscard]] virtual Case rewritten(const Case& c) const = 0;
  /// The construct whose every use is this trigger, if there is one.
  [[nodiscard]] virtual Constructs constructs() const { return {}; }
};

using TriggerPtr = std::shared_ptr<const Trigger>;
using Triggers = std::vector<TriggerPtr>;

/// A trigger that a case has. One that says more than the case shows, such as "any constant", is
/// believed only if most of its witnesses fail too.
struct Suspicion {
  TriggerPtr trigger;
  std::vector<Case> witnesses = {};
};

/// All that could be to blame for a shrunk case, the likeliest first.
std::vector<Suspicion> suspicions_in(const Case& c);

bool any_occurs(std::span<const TriggerPtr> triggers, const Case& c);

/// A case with none of the triggers, whose run ends as that of `c` does. It brings in no construct
/// that is not allowed. Nothing if the rewritings give no such case.
std::optional<Case> without(std::span<const TriggerPtr> triggers, const Case& c,
                            Constructs allowed);

}  // namespace imp
