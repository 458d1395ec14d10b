#pragma once

#include <string>
#include <vector>

#include "src/syntax/read/parse_expression.hpp"

namespace imp {

/// Assignments and output, whose sugar becomes `x := e` and `print e`.
class SimpleParser {
 public:
  SimpleParser(Cursor& in, ExpressionParser& terms) : in_(in), terms_(terms) {}

  [[nodiscard]] bool at_assignment() const;
  /// `x := e`, `x += e`, `x++` or `++x`.
  Term assignment();
  /// `print a, "text", b`, with or without brackets. Each value gets a command, as does a string
  /// that no value follows.
  void print(std::vector<Term>& into);

  Captions& captions() { return captions_; }

 private:
  Var target();
  Term updated(Var x, Op op, Term e, const Token& first);
  [[nodiscard]] bool at_argument_list() const;

  Cursor& in_;
  ExpressionParser& terms_;
  Captions captions_;
};

}  // namespace imp
