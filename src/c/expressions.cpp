#include "src/c/expressions.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp::c {
namespace {

using Kind = Expression::Kind;

constexpr int kEquality = 6;
constexpr int kOrder = 7;

/// 0 for what is no binary operator.
int level_of(const Token& op) {
  constexpr auto kLevels = std::to_array<std::pair<std::string_view, int>>({{"||", 1},
                                                                            {"&&", 2},
                                                                            {"|", 3},
                                                                            {"^", 4},
                                                                            {"&", 5},
                                                                            {"==", kEquality},
                                                                            {"!=", kEquality},
                                                                            {"<", kOrder},
                                                                            {"<=", kOrder},
                                                                            {">", kOrder},
                                                                            {">=", kOrder},
                                                                            {"<<", 8},
                                                                            {">>", 8},
                                                                            {"+", 9},
                                                                            {"-", 9},
                                                                            {"*", 10},
                                                                            {"/", 10},
                                                                            {"%", 10}});
  const auto* const found =
      std::ranges::find_if(kLevels, [&](const auto& entry) { return op.is(entry.first); });
  return found == kLevels.end() ? 0 : found->second;
}

Expression node(Kind kind, const Token& token, Expression first) {
  Expression e{kind, token};
  e.parts.push_back(std::move(first));
  return e;
}

Expression node(Kind kind, const Token& token, Expression first, Expression second) {
  Expression e = node(kind, token, std::move(first));
  e.parts.push_back(std::move(second));
  return e;
}

Token respelt(Token token, std::string text) {
  token.text = std::move(text);
  return token;
}

Int number_value(const Token& token, const Int& greatest) {
  std::string_view digits = token.text;
  int base = digits.starts_with('0') ? 8 : 10;
  if (take_prefix(digits, "0x") || take_prefix(digits, "0X")) base = 16;
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, base);
  // Beyond INT_MAX, an octal or a hexadecimal literal is unsigned.
  if (error != std::errc() || end != digits.end() || (base != 10 && Int(value) > greatest))
    refuse(token, fmt::format("the literal {} is no int; other types are not supported",
                              abbreviated(token.text, 40)));
  return value;
}

Int character_value(const Token& token) {
  constexpr std::string_view kEscapes = "ntr0\\'\"";
  constexpr std::string_view kMeanings("\n\t\r\0\\'\"", 7);
  const std::string& text = token.text;
  if (text.size() == 3 && text[1] >= ' ' && text[1] <= '~') return std::int64_t(text[1]);
  if (text.size() != 4 || text[1] != '\\' || kEscapes.find(text[2]) == std::string_view::npos)
    refuse(token, "this character constant is not supported");
  return std::int64_t(kMeanings[kEscapes.find(text[2])]);
}

Expression variable(Expression e, const Token& op) {
  if (e.kind != Kind::name)
    throw Refusal{op.offset, fmt::format("'{}' needs a variable", op.text), Refusal::Kind::not_c};
  return e;
}

Int value_in_directive(const Expression& e) {
  if (e.kind == Kind::literal) return e.value;
  const auto part = [&](std::size_t i) { return value_in_directive(e.parts[i]); };
  const Token& op = e.token;
  if (e.kind == Kind::unary && op.is("!")) return part(0) == 0 ? 1 : 0;
  if (e.kind == Kind::unary) return op.is("-") ? -part(0) : part(0);
  if (e.kind != Kind::binary || !(is_comparison(op) || op.is_any({"&&", "||", "+", "-"})))
    refuse(op, fmt::format("'{}' is not supported in #if", op.text));
  const Int a = part(0);
  const Int b = part(1);
  if (op.is_any({"+", "-"})) return op.is("+") ? a + b : a - b;
  if (op.is("&&")) return a != 0 && b != 0 ? 1 : 0;
  if (op.is("||")) return a != 0 || b != 0 ? 1 : 0;
  if (a == b) return op.is_any({"==", "<=", ">="}) ? 1 : 0;
  return op.is("!=") || op.text[0] == (a < b ? '<' : '>') ? 1 : 0;
}

}  // namespace

bool is_specifier(const Token& token) {
  return token.is_any({"int",      "void",     "signed",   "const",      "static",
                       "extern",   "inline",   "register", "auto",       "typedef",
                       "volatile", "unsigned", "long",     "short",      "char",
                       "float",    "double",   "_Bool",    "bool",       "struct",
                       "union",    "enum",     "__inline", "__inline__", "_Noreturn"});
}

bool is_comparison(const Token& op) { return level_of(op) == kEquality || level_of(op) == kOrder; }

Type type_of(TokenSpan specifiers, const std::set<std::string>& int_names) {
  Type type = Type::int_;
  for (const Token& word : specifiers) {
    if (word.is("void")) {
      type = Type::void_;
    } else if (!int_names.contains(word.text) &&
               !word.is_any({"int", "signed", "const", "static", "extern", "inline", "register",
                             "auto", "typedef", "__inline", "__inline__", "_Noreturn"})) {
      return Type::other;
    }
  }
  return type;
}

ExpressionParser::Nested::Nested(ExpressionParser& parser)
    : parser_(parser), before_(parser.depth_) {
  deepen();
}

void ExpressionParser::Nested::deepen() const {
  constexpr std::size_t kMostDepth = 1500;
  if (++parser_.depth_ > kMostDepth) refuse(parser_.peek(), "this is nested too deeply");
}

ExpressionParser::ExpressionParser(TokenSpan tokens, const Int& greatest,
                                   const std::set<std::string>& int_names)
    : tokens_(tokens), greatest_(greatest), int_names_(int_names) {}

const Token& ExpressionParser::take() {
  if (is_at_end()) missing("more");
  return tokens_[at_++];
}

bool ExpressionParser::accept(std::string_view spelling) {
  if (is_at_end() || !peek().is(spelling)) return false;
  ++at_;
  return true;
}

void ExpressionParser::expect(std::string_view spelling) {
  if (!accept(spelling)) missing(fmt::format("'{}'", spelling));
}

void ExpressionParser::missing(std::string_view what) const {
  if (is_in_annotation_ || peek().kind == TokenKind::annotation)
    refuse(peek(), fmt::format("this annotation is not supported: expected {}", what));
  throw Refusal{peek().offset, fmt::format("expected {}", what), Refusal::Kind::not_c};
}

bool ExpressionParser::is_type(const Token& token) const {
  return is_specifier(token) || (token.kind == TokenKind::word && int_names_.contains(token.text));
}

Expression ExpressionParser::narrow(Expression e) const {
  if (e.kind == Kind::literal && abs(e.value) > greatest_ && !is_in_annotation_)
    refuse(e.token, fmt::format("the literal {} is a long; other types are not supported",
                                abs(e.value).str()));
  return e;
}

Expression ExpressionParser::int_value() {
  Expression e = assignment();
  return e.kind == Kind::literal && e.value == -greatest_ - 1 ? e : narrow(std::move(e));
}

Expression ExpressionParser::expression() {
  const Nested nested(*this);
  Expression e = int_value();
  while (peek().is(",") && !is_at_end()) {
    nested.deepen();
    const Token& comma = take();
    e = node(Kind::binary, comma, narrow(std::move(e)), narrow(assignment()));
  }
  return e;
}

Expression ExpressionParser::assertion() {
  const Nested nested(*this);
  const bool was_in_annotation = std::exchange(is_in_annotation_, true);
  Expression e = binary(1);
  if (peek().is("==>")) {
    const Token& arrow = take();
    e = node(Kind::binary, arrow, std::move(e), assertion());
  }
  is_in_annotation_ = was_in_annotation;
  return e;
}

Expression ExpressionParser::assignment() {
  const Nested nested(*this);
  Expression e = conditional();
  if (peek().is_any({"&=", "|=", "^=", "<<=", ">>="}))
    refuse(peek(), fmt::format("the bit operator '{}' is not supported", peek().text));
  if (!peek().is_any({"=", "+=", "-=", "*=", "/=", "%="})) return e;
  const Token& op = take();
  return node(Kind::assignment, op, variable(std::move(e), op),
              op.is("=") ? int_value() : narrow(assignment()));
}

Expression ExpressionParser::conditional() {
  const Nested nested(*this);
  Expression test = binary(1);
  if (!peek().is("?")) return test;
  const Token& mark = take();
  Expression e = node(Kind::choice, mark, narrow(std::move(test)), narrow(expression()));
  expect(":");
  e.parts.push_back(narrow(conditional()));
  return e;
}

Expression ExpressionParser::binary(int least_level) {
  const Nested nested(*this);
  Expression left = unary();
  std::optional<Token> last;
  while (level_of(peek()) >= least_level) {
    nested.deepen();
    const Token& op = take();
    const bool is_chain = is_in_annotation_ && is_comparison(op) && last && is_comparison(*last);
    Expression right =
        binary(is_in_annotation_ && is_comparison(op) ? kOrder + 1 : level_of(op) + 1);
    if (is_chain) {
      const Expression& middle = (left.token.is("&&") ? left.parts[1] : left).parts[1];
      right = combined(op, middle, std::move(right));
    }
    left = combined(is_chain ? respelt(op, "&&") : op, std::move(left), std::move(right));
    last = op;
  }
  return left;
}

Expression ExpressionParser::combined(const Token& op, Expression left, Expression right) const {
  if (is_comparison(op)) return node(Kind::binary, op, std::move(left), std::move(right));
  Expression e = node(Kind::binary, op, narrow(std::move(left)), narrow(std::move(right)));
  if (!op.is("<<")) return e;
  const auto& [a, b] = std::tie(e.parts[0], e.parts[1]);
  if (a.kind != Kind::literal || b.kind != Kind::literal || a.value < 0 || b.value < 0 ||
      b.value > 30)
    return e;
  return narrow(
      {Kind::literal, op, {}, a.value * Int::power_of_two(unsigned(b.value.to_word().value()))});
}

Expression ExpressionParser::unary() {
  const Nested nested(*this);
  if (peek().is_any({"*", "&"})) refuse(peek(), "pointers are not supported");
  if (peek().is("~")) refuse(peek(), "the bit operator '~' is not supported");
  if (peek().is("(") && is_type(peek(1))) return cast();
  if (!peek().is_any({"-", "+", "!", "++", "--"})) return postfix();
  const Token& op = take();
  Expression e = unary();
  if (op.is_any({"++", "--"}))
    return node(Kind::assignment, respelt(op, op.text.substr(1) + "="), variable(std::move(e), op),
                {Kind::literal, op, {}, 1});
  if (!op.is("-") || e.kind != Kind::literal) return node(Kind::unary, op, narrow(std::move(e)));
  e.value = -e.value;
  return e;
}

Expression ExpressionParser::cast() {
  const Token& open = take();
  const std::size_t first = at_;
  while (is_type(peek())) take();
  const Type type = type_of(tokens_.subspan(first, at_ - first), int_names_);
  if (type == Type::other || !accept(")"))
    refuse(open, "a cast to a type other than int is not supported");
  return node(type == Type::void_ ? Kind::discard : Kind::unary, respelt(open, "+"),
              narrow(unary()));
}

Expression ExpressionParser::postfix() {
  Expression e = primary();
  if (e.kind == Kind::name && accept("(")) {
    e.kind = Kind::call;
    while (!accept(")")) {
      if (!e.parts.empty()) expect(",");
      e.parts.push_back(int_value());
    }
  }
  if (peek().is("[")) refuse(peek(), "arrays are not supported");
  if (peek().is_any({".", "->"})) refuse(peek(), "structures are not supported");
  if (!peek().is_any({"++", "--"})) return e;
  const Token& op = take();
  return node(Kind::postfix, op, variable(std::move(e), op));
}

Expression ExpressionParser::primary() {
  const Token& token = peek();
  if (token.is_any({"sizeof", "_Generic", "asm", "__asm__", "_Alignof", "_Static_assert"}))
    refuse(token, fmt::format("'{}' is not supported", token.text));
  if (token.is_any({"\\true", "\\false"}))
    return {Kind::literal, take(), {}, token.is("\\true") ? 1 : 0};
  if (token.text.starts_with('\\') && token.kind == TokenKind::word)
    refuse(token, fmt::format("'{}' is not supported", token.text));
  if (token.kind == TokenKind::number)
    return {Kind::literal, take(), {}, number_value(token, greatest_)};
  if (token.kind == TokenKind::character)
    return {Kind::literal, take(), {}, character_value(token)};
  if (token.kind == TokenKind::string) return {Kind::string, take()};
  if (token.kind == TokenKind::word && !is_type(token) &&
      !token.is_any({"if", "else", "while", "do", "for", "return", "break", "continue"}))
    return {Kind::name, take()};
  if (!accept("(")) missing("an expression");
  Expression e = is_in_annotation_ ? assertion() : expression();
  expect(")");
  return e;
}

Int constant_value(TokenSpan tokens, const Int& greatest) {
  const std::set<std::string> no_names;
  ExpressionParser parser(tokens, greatest, no_names);
  try {
    const Expression e = parser.expression();
    if (!parser.is_at_end()) parser.missing("the end of the condition");
    return value_in_directive(e);
  } catch (Refusal& refusal) {
    refusal.kind = Refusal::Kind::unsupported;
    throw;
  }
}

}  // namespace imp::c
