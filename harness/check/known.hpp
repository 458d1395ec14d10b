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
  KnownFault(Tester& tester, std::string file, const Failure& failure);

  /// Whether the case has what this fault needs.
  [[nodiscard]] bool could_show_in(const Case& c) const;

  std::string path;
  std::string_view how;
  Constructs triggers;
  Constructs operators;      // Those that a failure must have besides.
  std::optional<Text> text;  // Of a fault in a parser, which has no trigger.
};

/// The fault that excuses a failure; or a failure that none excuses, which may be a smaller case;
/// or why there is no telling. A failure is excused if it shrinks to a case that fails in the same
/// way and has the same trigger, and no case on the way fails without that trigger.
std::variant<const KnownFault*, Failure, Unexplained> excuse(Tester& tester,
                                                             const CaseSource& source,
                                                             std::span<const KnownFault> known,
                                                             Failure failure, ShrinkLimits limits);

}  // namespace imp
