#pragma once

// Numbers as users type them. Both readers throw InputError.

#include <cstdint>
#include <string_view>

namespace imp {

std::uint64_t read_count(std::string_view text, std::uint64_t least);
/// `30s`, `500ms`, `5m`, `2h`, or a number of seconds.
double read_seconds(std::string_view text);

/// The value of an environment variable. Empty if it is not set.
std::string_view environment(const char* name);

}  // namespace imp
