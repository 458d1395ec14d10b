#pragma once

#include <vector>

#include "src/syntax/read/parse_expression.hpp"

namespace imp {

/// IMP's variables are all global, so a declaration is accepted only where that gives it the
/// meaning that it has in its dialect. Initial values become assignments, which go to `into`.
class DeclarationParser {
 public:
  /// Lives while a nested block or a body is read.
  class Scope {
   public:
    Scope(DeclarationParser& parser, const Token& opener);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    DeclarationParser& parser_;
    std::size_t outer_locals_;
    std::size_t loops_;
  };

  DeclarationParser(Cursor& in, ExpressionParser& terms) : in_(in), terms_(terms) {}

  /// `int x, y = 1`
  void declaration(std::vector<Term>& into);
  /// `variables x 0 y 1 in`
  void environment(std::vector<Term>& into);

 private:
  Var declare();

  Cursor& in_;
  ExpressionParser& terms_;
  std::size_t scopes_open_ = 0;
  std::size_t loops_open_ = 0;
  std::vector<Var> locals_;  // Of the scopes that are open.
  VarSet retired_;           // Of those that have ended.
};

}  // namespace imp
