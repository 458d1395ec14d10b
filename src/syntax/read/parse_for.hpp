#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/syntax/read/parse_declaration.hpp"
#include "src/syntax/read/parse_simple.hpp"

namespace imp {

/// What stands between `for` and its body. The loop is `start; while guard do (body; step)`.
struct ForHead {
  std::vector<Term> start;
  Term guard;
  std::vector<Term> step;
  std::optional<Var> counter;  // Of `for i := a to b`.
};

/// `for (start; guard; step)` as in C, and `for i := a to b` as in Pascal.
class ForParser {
 public:
  ForParser(Cursor& in, ExpressionParser& terms, SimpleParser& simple,
            DeclarationParser& declarations)
      : in_(in), terms_(terms), simple_(simple), declarations_(declarations) {}

  /// `keyword` has just been taken.
  ForHead head(const Token& keyword);
  /// Pascal fixes the number of turns before the first. So the body may not assign the counter,
  /// and a bound that the loop would change is first copied to a new variable.
  void fix_turns(ForHead& head, Com body, const Token& keyword);

 private:
  void assignments(std::vector<Term>& into);
  void counting(ForHead& head, const Token& keyword);
  Var new_variable(const std::string& stem);

  Cursor& in_;
  ExpressionParser& terms_;
  SimpleParser& simple_;
  DeclarationParser& declarations_;
};

}  // namespace imp
