#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "src/syntax/read/cursor.hpp"
#include "src/syntax/read/grammar.hpp"

namespace imp {

/// Expressions, tests and assertions, by precedence climbing. They share one grammar, and each
/// operator checks the sorts of its operands, so a bracket never calls for a second try.
class ExpressionParser {
 public:
  ExpressionParser(Cursor& in, const Grammar& grammar) : in_(in), grammar_(grammar) {}

  Term expression() { return whole(Sort::number); }
  /// An expression whose value a variable is given.
  Term value();
  Term test() { return whole(Sort::test); }
  Term assertion() { return whole(Sort::assertion); }
  /// An expression with no operator outside brackets.
  Term atom();
  [[nodiscard]] bool is_predicate(const Token& word) const;
  /// `name(parameters) := assertion`, which joins the program's predicates.
  void predicate_definition();
  /// Notes the comment, if there is one, after an expression that has just ended.
  void note_trailing_comment();
  /// The offsets of the comments with `//` or `--` that directly follow an expression.
  [[nodiscard]] const std::vector<std::uint32_t>& trailing_comments() const {
    return trailing_comments_;
  }

 private:
  enum class Sort : std::uint8_t { number, test, assertion };
  struct Operand {
    Term term;
    std::size_t height = 1;
  };

  Term whole(Sort sort);
  Operand operand(Level level, Sort sort);
  Operand climb(Level level, Sort sort);
  Operand prefix(Sort sort);
  Operand negation(Sort sort);
  Operand number();
  Operand minus();
  Operand word(Sort sort);
  Operand call(const Token& name, Sort sort);
  Operand combine(Op op, Operand a, Operand b);
  void require(Operand operand, Sort sort, const Token& first) const;
  [[nodiscard]] bool keyword_is_name(Sort sort) const;

  Cursor& in_;
  const Grammar& grammar_;
  std::vector<std::string> parameters_;  // Of the predicate that is being defined.
  std::vector<std::uint32_t> trailing_comments_;
  Names predicate_names_;
  std::vector<std::size_t> predicate_heights_;
  std::size_t expanded_ = 0;  // Nodes, in all uses of predicates so far.
};

}  // namespace imp
