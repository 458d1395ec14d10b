#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/core/integer.hpp"

namespace imp {

/// The value that an interpreter's output gives each name, where it gives one: as `x = 1`, `x: 1`,
/// `x := 1`, `x -> 1`, `x → 1`, `("x", 1)` or JSON. The last for a name counts. If no name appears,
/// the last bare numbers count, in order. Throws InputError for a value that is no integer.
std::vector<std::optional<Int>> read_printed_store(std::string_view output,
                                                   std::span<const std::string> names);

/// Likewise, with no bare numbers.
std::vector<std::optional<Int>> read_named_values(std::string_view output,
                                                  std::span<const std::string> names);

/// Likewise, by a template's `output`: words and the holes `$name`, `$value` and `$any`, or
/// `columns` for a row of names above a row of values. Punctuation is ignored.
std::vector<std::optional<Int>> read_printed_store(std::string_view output,
                                                   std::span<const std::string> names,
                                                   std::string_view form);

/// The forms that might have printed `value` for `name`, the likeliest first.
std::vector<std::string> forms_printing(std::string_view output, std::string_view name,
                                        std::string_view value);

}  // namespace imp
