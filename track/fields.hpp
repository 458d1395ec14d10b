#pragma once

// Typed access to the JSON that results are read from. Each throws InputError, which names the key.

#include <cstdint>
#include <string>

#include "src/support/json.hpp"

namespace imp::track {

/// An absent or null field is empty, 0 or false.
std::string text_field(const Json& object, const char* key);
std::uint64_t count_field(const Json& object, const char* key);
bool flag_field(const Json& object, const char* key);
const Json& list_field(const Json& object, const char* key);
const Json& object_field(const Json& object, const char* key);

/// `value`, found under `key`, which must be a finite number and not negative.
double read_time(const Json& value, const char* key);

}  // namespace imp::track
