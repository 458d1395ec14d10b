#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "harness/check/batcher.hpp"
#include "properties/property.hpp"

namespace imp {

/// How carefully to ask an implementation that is slow, and may hang.
enum class Patience : std::uint8_t {
  full,   // Only the full wait convicts it, and only a case that is judged on its own.
  brief,  // For shrinking, whose result is confirmed.
  alone,  // Each request has a process of its own, which is heard out to its end.
};
constexpr std::string_view kHangs = "the subject hangs";

/// What one worker tests.
struct Workbench {
  Toolchain tools;
  std::function<void(Patience)> set_patience = [](Patience) {};
  /// The file that the implementation is given for a case, if it is given one.
  std::function<std::string(const Case&)> source_of = {};
  std::shared_ptr<Batcher> batcher = {};

  /// Where the failure is seen from another store, `c` is given that one. Nothing if the check is
  /// interrupted.
  std::optional<Verdict> judge(const Property& property, Case& c,
                               Patience patience = Patience::full) const;
};

}  // namespace imp
