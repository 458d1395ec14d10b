#pragma once

// What other languages have and IMP lacks is refused by name. Each function returns if it has
// nothing to say, and the caller then reports what it expected.

#include "src/syntax/read/cursor.hpp"

namespace imp {

/// `read`, `repeat`, `procedure` and the like.
void refuse_feature(const Cursor& in, const Token& word);
/// `read()`, `rand()` and the like, where `(` is next.
void refuse_call(const Cursor& in, const Token& name);
/// What is next after `:=`, such as `[1, 9]` and `new int`.
void refuse_value(const Cursor& in);
/// A condition, which begins with `first`, where a variable's value belongs.
[[noreturn]] void refuse_boolean(const Token& first);
/// What is next in the place of an operand, such as a string.
void refuse_operand(const Cursor& in);
/// What is next after an operand, as in `2x` and `a++`.
void refuse_after_operand(const Cursor& in);
/// `[` or `(` after `name`.
void refuse_suffix(const Cursor& in, const Token& name);
/// Whatever follows the first word of a statement, where that is no `:=`.
void refuse_statement(const Cursor& in, const Token& first);
/// `--x`, which may be a comment, a decrement or two minus signs.
void refuse_dashes_before_word(const Cursor& in);
/// `x---1` in a program that assigns as C does. `x` has just been taken.
void refuse_decrement_before_minus(const Cursor& in);
/// `1,000` among arguments, where the comma is next.
void refuse_grouped_digits(const Cursor& in);
/// `x := read` and `b := True`, unless the program gives such a variable a value.
/// Throws SyntaxError.
void refuse_false_variables(const Source& source, const Program& program);

}  // namespace imp
