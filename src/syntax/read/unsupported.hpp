#pragma once

// What other languages have and IMP lacks is refused by name. Each function returns if it has
// nothing to say, and the caller then reports what it expected.

#include "src/syntax/read/cursor.hpp"

namespace imp {

/// `read`, `for`, `procedure` and the like.
void refuse_feature(const Cursor& in, const Token& word);
/// `[` or `(` after `name`.
void refuse_suffix(const Cursor& in, const Token& name);
/// Whatever follows the first word of a statement, where that is no `:=`.
void refuse_statement(const Cursor& in, const Token& first);
/// `--x`, which may be a comment, a decrement or two minus signs.
void refuse_dashes_before_word(const Cursor& in);
/// `x := read` and `b := True`, unless the program gives such a variable a value.
/// Throws SyntaxError.
void refuse_false_variables(const Source& source, const Program& program);

}  // namespace imp
