#pragma once

// Other languages write code with the marks that begin a comment here. To skip such code would
// run another program than the one that was meant.

#include <cstdint>
#include <span>
#include <string_view>

#include "src/core/program.hpp"
#include "src/support/source.hpp"

namespace imp {

/// Whether the text of a comment, without its marker, reads whole as the rest of an expression
/// over `names`: an operand and what may follow it in its statement.
bool continues_expression(std::string_view text, const Names& names);

/// Refuses `a // 2` and `a -- b`, given the offsets of the comments that directly follow an
/// expression, and the directives of C that change a program. Throws SyntaxError.
void refuse_false_comments(const Source& source, const Program& program,
                           std::span<const std::uint32_t> after_expressions);

}  // namespace imp
