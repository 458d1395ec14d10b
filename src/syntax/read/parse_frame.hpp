#pragma once

#include <vector>

#include "src/syntax/read/parse_annotation.hpp"

namespace imp {

/// What stands round a program's commands: its head, its `Pre` and `Post`, and a final `return`.
class FrameParser {
 public:
  FrameParser(Cursor& in, ExpressionParser& terms, AnnotationParser& annotations)
      : in_(in), terms_(terms), annotations_(annotations) {}

  /// The predicates, then `Definition fact : com :=` as in Coq or `def fact : Cmd :=` as in Lean.
  void preamble();
  [[nodiscard]] bool at_main() const;
  /// Takes `int main() {`, and gives the brace.
  const Token& main_head();

  /// Takes `Pre(P)`, `Post(Q)` or `return e`, if one is next. `opener` is the conditional or the
  /// loop that it stands in, if there is one.
  bool statement(std::vector<Term>& into, const Token* opener);
  /// Note that a command has been read, or a declaration that assigns.
  void after_command();
  void after_initial_value();
  void add_precondition(Term p);
  void add_postcondition(Term q);

 private:
  void skip_definition_head();
  void final_return(std::vector<Term>& into);

  Cursor& in_;
  ExpressionParser& terms_;
  AnnotationParser& annotations_;
  bool is_in_main_ = false;
  bool has_initial_values_ = false;
  bool has_begun_ = false;
  const Token* ending_ = nullptr;  // A `return` or a `Post`, which no command may follow.
};

}  // namespace imp
