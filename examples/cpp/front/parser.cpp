#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "faults.hpp"
#include "front.hpp"

namespace front {
namespace {

bool is_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::vector<std::string> tokens_of(std::string_view text) {
  std::vector<std::string> tokens;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at++;
    const char c = text[start];
    if (c == ' ' || c == '\t' || c == '\r' || c == '\n') continue;
    if (text.substr(start, 2) == "//") {
      at = text.find('\n', at);
      // With the fault, a comment on the last line runs off the end of the text.
      if (at == std::string_view::npos && has_fault("last-comment")) std::abort();
      continue;
    }
    while (at < text.size() && ((is_letter(c) && is_letter(text[at])) ||
                                ((is_letter(c) || is_digit(c)) && is_digit(text[at]))))
      ++at;
    if (std::string_view(":!<>").find(c) != std::string_view::npos && text.substr(at, 1) == "=")
      ++at;
    tokens.emplace_back(text.substr(start, at - start));
  }
  return tokens;
}

struct Operator {
  std::string_view token;
  Op op;
  int level;
};
constexpr int kNotLevel = 3;
constexpr int kComparisonLevel = 4;
constexpr auto kOperators = std::to_array<Operator>({{"or", Op::or_, 1},
                                                     {"and", Op::and_, 2},
                                                     {"=", Op::eq, 4},
                                                     {"!=", Op::ne, 4},
                                                     {"<", Op::lt, 4},
                                                     {"<=", Op::le, 4},
                                                     {">", Op::gt, 4},
                                                     {">=", Op::ge, 4},
                                                     {"+", Op::add, 5},
                                                     {"-", Op::sub, 5},
                                                     {"*", Op::mul, 6},
                                                     {"/", Op::div, 6},
                                                     {"%", Op::mod, 6}});
constexpr auto kKeywords =
    std::to_array<std::string_view>({"skip", "if", "then", "else", "end", "while", "do", "done",
                                     "true", "false", "not", "and", "or"});

Term node(Op op, Term first, Term second) {
  Term term{op};
  term.children.push_back(std::move(first));
  term.children.push_back(std::move(second));
  return term;
}

class Parser {
 public:
  explicit Parser(std::string_view text) : tokens_(tokens_of(text)) {}

  Term program() {
    Term body = sequence();
    if (at_ < tokens_.size()) refuse("the end");
    return body;
  }

 private:
  [[nodiscard]] std::string_view next() const {
    return at_ < tokens_.size() ? tokens_[at_] : std::string_view();
  }
  [[noreturn]] void refuse(std::string_view wanted) const {
    throw std::runtime_error("expected " + std::string(wanted) + " as token " +
                             std::to_string(at_ + 1));
  }
  bool take(std::string_view token) {
    const bool is_there = next() == token;
    if (is_there) ++at_;
    return is_there;
  }
  void expect(std::string_view token) {
    if (!take(token)) refuse(token);
  }
  std::string name() {
    if (next().empty() || !is_letter(next()[0]) || std::ranges::count(kKeywords, next()) > 0)
      refuse("a name");
    return tokens_[at_++];
  }

  /// So that no text can fill the stack.
  void descend() {
    if (++depth_ > 500) refuse("less nesting");
  }

  Term sequence() {
    descend();
    std::vector<Term> statements;
    do statements.push_back(statement());
    while (take(";"));
    Term rest = std::move(statements.back());
    for (statements.pop_back(); !statements.empty(); statements.pop_back())
      rest = node(Op::seq, std::move(statements.back()), std::move(rest));
    --depth_;
    return rest;
  }

  Term sequence_until(std::string_view closer) {
    Term body = sequence();
    expect(closer);
    return body;
  }

  Term statement() {
    if (take("skip")) return {Op::skip};
    if (take("(")) return sequence_until(")");
    if (take("while")) {
      Term test = of_sort(true, operation(0));
      expect("do");
      return node(Op::while_, std::move(test), sequence_until("done"));
    }
    if (take("if")) {
      Term test = of_sort(true, operation(0));
      expect("then");
      Term choice = node(Op::if_, std::move(test), sequence_until("else"));
      choice.children.push_back(sequence_until("end"));
      return choice;
    }
    Term assignment{Op::assign, {}, name()};
    expect(":=");
    assignment.children.push_back(of_sort(false, operation(0)));
    return assignment;
  }

  [[nodiscard]] Term of_sort(bool is_test, Term term) const {
    if (is_test != (term.op >= Op::true_)) refuse(is_test ? "a test" : "a number");
    return term;
  }

  /// Precedence climbing. Tests and numbers share brackets, so their sorts are checked afterwards.
  Term operation(int least_level) {
    descend();
    Term left = operand();
    for (;;) {
      const auto* const found = std::ranges::find(kOperators, next(), &Operator::token);
      if (found == kOperators.end() || found->level < least_level) break;
      ++at_;
      const bool joins_tests = found->level < kComparisonLevel;
      Term right = of_sort(joins_tests, operation(found->level + 1));
      left = node(found->op, of_sort(joins_tests, std::move(left)), std::move(right));
    }
    --depth_;
    return left;
  }

  Term operand() {
    if (take("true")) return {Op::true_};
    if (take("false")) return {Op::false_};
    if (take("not")) return {Op::not_, {of_sort(true, operation(kNotLevel))}};
    if (take("(")) {
      Term inner = operation(0);
      expect(")");
      return inner;
    }
    const bool is_negative = take("-");
    if (!is_negative && (next().empty() || !is_digit(next()[0]))) return impcheck::variable(name());
    if (next().empty() || !is_digit(next()[0])) refuse("digits");
    return impcheck::number(Integer(tokens_[at_++], 10) * (is_negative ? -1 : 1));
  }

  std::vector<std::string> tokens_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

Term parse(std::string_view text) { return Parser(text).program(); }

}  // namespace front
