#include "src/syntax/read/false_comments.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "src/syntax/read/cursor.hpp"

namespace imp {
namespace {

/// Takes operands and the operators between them, and says whether the last was an operand. It
/// may close brackets that were opened before the comment.
bool take_operands(Cursor& in, const Names& names, bool (*is_operator)(Op)) {
  std::size_t depth = 0;
  for (;; in.take()) {
    for (; in.at(Tok::open_paren) || in.peek().is(Op::sub); in.take()) {
      if (in.at(Tok::open_paren)) ++depth;
    }
    const bool is_variable = in.peek().is_word() && names.find(normal_name(in.text(in.peek())));
    if (!is_variable && !in.at(Tok::number)) return false;
    in.take();
    while (in.accept(Tok::close_paren)) depth -= std::min<std::size_t>(depth, 1);
    if (!in.at(Tok::binary) || !is_operator(in.peek().op)) return depth == 0;
  }
}

/// Whether what is left is nothing, or goes on as a program would.
bool ends_as_code(Cursor& in, const Names& names) {
  if (in.at(Tok::binary) && is_connective(in.peek().op)) {
    in.take();
    // `x and y` is prose, and `x and y > 0` is a test.
    const bool compares = take_operands(in, names, is_arithmetic) && in.at(Tok::binary) &&
                          is_comparison(in.take().op);
    if (!compares || !take_operands(in, names, is_binary)) return false;
  }
  if (in.accept(Tok::comma) && in.at(Tok::end_of_file)) return false;
  const bool is_separated = in.previous().kind == Tok::comma || in.accept(Tok::semicolon);
  if (is_separated && in.peek().is_word() && in.at_assigner(1)) return true;
  // Prose has keywords too, as in `n if it is even`, but also other words.
  if (!is_separated && !in.peek().ends_block() && !in.at(Tok::do_) && !in.at(Tok::then) &&
      !in.at(Tok::open_brace))
    return false;
  for (; !in.at(Tok::end_of_file); in.take()) {
    if (in.at(Tok::period)) return false;
    if (in.at(Tok::name) && !in.at_assigner(1) && !names.find(normal_name(in.text(in.peek()))))
      return false;
  }
  return true;
}

void refuse_directive(const Source& source, const Program& program, const Comment& comment) {
  if (comment.follows_code || source.text[comment.offset] != '#') return;
  std::string_view text = comment.text;
  if (text == "endif" || text.starts_with("endif /")) {
    throw SyntaxError(source, comment.offset,
                      "'#' begins a comment, and C's '#if' and '#endif' are not supported");
  }
  if (!take_prefix(text, "define ") && !take_prefix(text, "define\t")) return;
  text = trimmed(text);
  const std::string_view name = text.substr(0, Lexer().word_length(text));
  if (!program.names.find(name)) return;
  throw SyntaxError(
      source, comment.offset,
      fmt::format(
          "'#' begins a comment, so this would leave '{0}' without its value; write '{0} := ...'",
          abbreviated(name, 40)));
}

}  // namespace

bool continues_expression(std::string_view text, const Names& names) {
  const Source source{"", std::string(text)};
  try {
    const Lexed lexed = Lexer().lex(source);
    Cursor in(source, lexed);
    return take_operands(in, names, is_arithmetic) && ends_as_code(in, names);
  } catch (const SyntaxError&) {
    return false;
  }
}

void refuse_false_comments(const Source& source, const Program& program,
                           std::span<const std::uint32_t> after_expressions) {
  for (const std::uint32_t offset : after_expressions) {
    std::string_view line = std::string_view(source.text).substr(offset);
    line = line.substr(0, line.find('\n'));
    if (line.starts_with("//") && continues_expression(line.substr(2), program.names)) {
      throw SyntaxError(source, offset,
                        "'//' begins a comment, but this one reads as the rest of the expression; "
                        "write '/' to divide, or begin a real comment with '#'");
    }
    if (!take_prefix(line, "-- ")) continue;
    line = trimmed(line);
    if (line.find_first_of("+*/%") == 0) line.remove_prefix(1);
    if (continues_expression(line, program.names)) {
      throw SyntaxError(
          source, offset,
          "'--' begins a comment, but this one reads as the rest of the expression; write '- -' "
          "for two minus signs, 'x--' as a statement of its own, or begin a real comment with '#'");
    }
  }
  for (const Comment& comment : program.comments) refuse_directive(source, program, comment);
}

}  // namespace imp
