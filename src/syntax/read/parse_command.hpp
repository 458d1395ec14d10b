#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "src/syntax/read/cursor.hpp"
#include "src/syntax/read/grammar.hpp"
#include "src/syntax/reading.hpp"

namespace imp {

struct Parse {
  Program program;
  /// The first place where the indentation suggests another program than this one.
  std::optional<Mismatch> misleading_layout;
  std::vector<Mismatch> warnings;
  std::vector<std::uint32_t> trailing_comments;  // The offsets of those after an expression.
  Captions captions;
};

/// The whole program under one reading. Throws Mismatch if that reading does not fit.
Parse parse_as(Reading reading, const Source& source, const Lexed& lexed, const Grammar& grammar);

}  // namespace imp
