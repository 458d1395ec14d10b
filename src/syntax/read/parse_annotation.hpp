#pragma once

#include <string_view>

#include "src/syntax/read/parse_expression.hpp"
#include "src/syntax/reading.hpp"

namespace imp {

/// `{ P }`, `{{ P }}` and `[ P ]`, told apart from blocks in braces; and the clauses of a loop.
class AnnotationParser {
 public:
  struct LoopClauses {
    Term invariant;
    Term variant;
  };

  AnnotationParser(Cursor& in, ExpressionParser& terms) : in_(in), terms_(terms) {}

  /// Braces hold an assertion unless they hold something that only a statement can.
  [[nodiscard]] bool at_annotation() const;
  /// Whether `{ x = 1 }` is next, where a body begins, and is that body.
  [[nodiscard]] bool at_braced_assignment(Body kind) const;
  Term annotation();
  /// An annotation, as an `assert`.
  Term assertion();

  /// Whether `Pre(`, `Post(` or the like is next, given the word in lower case.
  [[nodiscard]] bool at_call(std::string_view word) const;
  [[nodiscard]] bool at_invariant_call() const { return at_call("inv") || at_call("invariant"); }
  /// The assertion of such a call.
  Term call();
  /// `p and q`, either of which may be absent.
  Term conjoin(Term p, Term q);

  /// What stands between a loop's test and its `do`.
  LoopClauses clauses();
  /// The annotation that begins a loop's body, if there is one.
  Term leading_invariant(Term guard, Body kind);
  /// Fails if an annotation could as well be a block, now that the whole file is known.
  void finish() const;

 private:
  /// How many tokens `{ x = e }` or `{ x /= e }` has, if that is next; otherwise 0.
  [[nodiscard]] std::size_t braced_equation_length() const;

  Cursor& in_;
  ExpressionParser& terms_;
  const Token* first_equation_ = nullptr;
  std::size_t conjoined_ = 0;
};

}  // namespace imp
