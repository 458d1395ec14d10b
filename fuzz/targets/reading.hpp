#pragma once

// What the targets that read programs share.

#include <optional>
#include <string>
#include <string_view>

#include "fuzz/targets/target.hpp"
#include "properties/toolchain.hpp"

namespace imp {

/// Nothing if the text is refused.
std::optional<Program> read_with(const Toolchain& tools, std::string_view text,
                                 std::optional<Reading> forced = std::nullopt);
/// Equal for programs that mean the same. The printer has no part in it.
std::string meaning_of(const Program& program);
/// Prints `program` in the canonical syntax and in `other`, and reads both back.
FuzzFinding check_round_trip(const Toolchain& tools, const Program& program, const Notation& other);

}  // namespace imp
