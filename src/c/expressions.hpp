#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "src/c/tokens.hpp"

namespace imp::c {

struct Expression {
  enum class Kind : std::uint8_t {
    literal,
    string,
    name,
    unary,       // `-`, `+` or `!`
    binary,      // Also `,`, and in an annotation `==>`.
    choice,      // `a ? b : c`
    assignment,  // `=`, `+=` and so on. `++x` is `x += 1`.
    postfix,     // `x++` or `x--`
    call,
    discard,  // `(void) e`
  };

  Kind kind;
  Token token;  // The operator, or the name.
  std::vector<Expression> parts = {};
  Int value = {};
};

/// The types that a declaration can begin with.
enum class Type : std::uint8_t { int_, void_, other };

/// Reads expressions, and is the cursor of the parsers of statements and declarations.
class ExpressionParser {
 public:
  /// `tokens` has a last one that is never taken. `greatest` is INT_MAX.
  ExpressionParser(TokenSpan tokens, const Int& greatest, const std::set<std::string>& int_names);

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  [[nodiscard]] bool is_at_end() const { return at_ + 1 >= tokens_.size(); }
  const Token& take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  [[noreturn]] void missing(std::string_view what) const;

  Expression expression();
  /// An argument or an initial value, which is converted to `int`.
  Expression int_value();
  /// In ACSL, `a <= b < c` says both, and `==>` is implication.
  Expression assertion();

  [[nodiscard]] bool is_type(const Token& token) const;

  /// Counts one level of nesting for as long as it lives.
  class Nested {
   public:
    explicit Nested(ExpressionParser& parser);
    ~Nested() { parser_.depth_ = before_; }
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;
    void deepen() const;

   private:
    ExpressionParser& parser_;
    std::size_t before_;
  };

 private:
  Expression assignment();
  Expression conditional();
  Expression binary(int least_level);
  Expression unary();
  Expression cast();
  Expression postfix();
  Expression primary();
  [[nodiscard]] Expression combined(const Token& op, Expression left, Expression right) const;
  /// A literal that is too large for an `int` would make its operation one on `long`.
  [[nodiscard]] Expression narrow(Expression e) const;

  TokenSpan tokens_;
  std::size_t at_ = 0;
  const Int& greatest_;
  const std::set<std::string>& int_names_;  // By `typedef int`.
  std::size_t depth_ = 0;
  bool is_in_annotation_ = false;
};

/// The type that the words before a declared name give.
Type type_of(TokenSpan specifiers, const std::set<std::string>& int_names);
/// `int`, `const`, `static`, `struct` and their like.
bool is_specifier(const Token& token);
bool is_comparison(const Token& op);

/// Of the condition of an `#if`.
Int constant_value(TokenSpan tokens, const Int& greatest);

}  // namespace imp::c
