#pragma once

// What the targets that read text share.

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "fuzz/targets/target.hpp"
#include "properties/toolchain.hpp"
#include "properties/verdict.hpp"

namespace imp {

/// Decodes `bytes` for `read`. If that refuses them, its error must show a place in them.
FuzzFinding check_reader(std::string_view bytes,
                         const std::function<FuzzFinding(const Source&)>& read);
/// What was read may well break a theorem, but must not break the property that states it.
FuzzFinding check_no_exception(const Verdict& verdict);

/// Nothing if the text is refused.
std::optional<Program> read_with(const Toolchain& tools, std::string_view text,
                                 std::optional<Reading> forced = std::nullopt);
/// Equal for programs that mean the same. The printer has no part in it.
std::string meaning_of(const Program& program);
/// Prints `program` in the canonical syntax and in `other`, and reads both back.
FuzzFinding check_round_trip(const Toolchain& tools, const Program& program, const Notation& other);

}  // namespace imp
