#pragma once

// Faults that the user knows of, and which failures they excuse.

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "harness/check/confirm.hpp"
#include "harness/check/shrink.hpp"

namespace imp {

struct KnownFault {
  /// `failure` is that of the case in the file `file`.
  KnownFault(Tester& tester, const CaseSource& source, std::string file, const Failure& failure);

  /// Whether the case has what this fault needs.
  [[nodiscard]] bool could_show_in(const Case& c) const;

  std::string path;
  std::string_view how;
  TriggerPtr cause;  // If an experiment finds one. Otherwise it is known by its constructs.
  Constructs triggers;
  Constructs operators;      // Those that a failure must have besides.
  std::optional<Text> text;  // Of a fault in a parser, which has no trigger.
};

/// The fault that excuses a failure; or a failure that none excuses, which may be a smaller case;
/// or why there is no telling. A failure of the same kind is excused if rewriting the fault's cause
/// away cures it. Where no rewriting is known, it must shrink to a case that fails in the same way
/// and has the same constructs, and no case on the way may fail without those.
std::variant<const KnownFault*, Failure, Unexplained> excuse(Tester& tester,
                                                             const CaseSource& source,
                                                             std::span<const KnownFault> known,
                                                             Failure failure, ShrinkLimits limits);

}  // namespace imp
