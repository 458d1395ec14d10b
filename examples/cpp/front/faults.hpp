#pragma once

#include <cstdlib>
#include <string_view>

namespace front {

/// Whether the environment variable FRONT_FAULT names this fault. Without it, all is sound.
inline bool has_fault(std::string_view name) {
  static const char* const chosen = std::getenv("FRONT_FAULT");  // NOLINT(concurrency-mt-unsafe)
  return chosen != nullptr && name == chosen;
}

}  // namespace front
