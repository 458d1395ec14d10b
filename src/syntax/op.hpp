#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace imp {

/// The constructors of IMP's trees. The order matters: the predicates below test ranges.
enum class Op : std::uint8_t {
  num,
  var,
  add,
  sub,
  mul,
  div,
  mod,
  ite,  // A choice between two values. Only symbolic execution builds it.
  true_,
  false_,
  eq,
  ne,
  lt,
  le,
  gt,
  ge,
  not_,
  and_,
  or_,
  implies,
  call,      // A named predicate: its expansion, then its arguments.
  argument,  // A list cell: an expression, then the rest.
  skip,
  assert_,
  print,
  assign,
  seq,
  if_,
  while_,
};

constexpr std::size_t kOpCount = std::size_t(Op::while_) + 1;

constexpr bool is_expression(Op op) { return op <= Op::ite; }
constexpr bool is_arithmetic(Op op) { return op >= Op::add && op <= Op::mod; }
constexpr bool is_division(Op op) { return op == Op::div || op == Op::mod; }
constexpr bool is_condition(Op op) { return op >= Op::true_ && op <= Op::call; }
constexpr bool is_comparison(Op op) { return op >= Op::eq && op <= Op::ge; }
constexpr bool is_connective(Op op) { return op >= Op::and_ && op <= Op::implies; }
constexpr bool is_binary(Op op) {
  return is_arithmetic(op) || is_comparison(op) || is_connective(op);
}
constexpr bool is_command(Op op) { return op >= Op::skip; }
/// `assert` and `print` only observe a run: every semantics treats them as `skip`.
constexpr bool acts_as_skip(Op op) { return op >= Op::skip && op <= Op::print; }

/// The constructor's name in JSON, which for an operator is also its canonical spelling.
constexpr std::string_view spelling(Op op) {
  constexpr std::array<std::string_view, kOpCount> kSpellings = {
      "num",  "var",      "+",    "-",      "*",     "/",  "%",   "ite", "true", "false",
      "=",    "!=",       "<",    "<=",     ">",     ">=", "not", "and", "or",   "=>",
      "call", "argument", "skip", "assert", "print", ":=", "seq", "if",  "while"};
  return kSpellings[std::size_t(op)];
}

/// Loosest first.
enum class Level : std::uint8_t {
  implication,
  disjunction,
  conjunction,
  negation,
  comparison,
  sum,
  product,
  atom
};

constexpr Level tighter(Level level) { return Level(int(level) + 1); }

constexpr Level level_of(Op op) {
  switch (op) {
    case Op::implies: return Level::implication;
    case Op::or_: return Level::disjunction;
    case Op::and_: return Level::conjunction;
    case Op::not_: return Level::negation;
    case Op::add:
    case Op::sub: return Level::sum;
    case Op::mul:
    case Op::div:
    case Op::mod: return Level::product;
    default: return is_comparison(op) ? Level::comparison : Level::atom;
  }
}

/// The comparison that holds exactly when `op` does not.
constexpr Op negated(Op op) {
  constexpr std::array kNegated = {Op::ne, Op::eq, Op::ge, Op::gt, Op::le, Op::lt};
  return kNegated[std::size_t(op) - std::size_t(Op::eq)];
}

/// The comparison that says the same with its operands swapped.
constexpr Op mirrored(Op op) {
  constexpr std::array kMirrored = {Op::eq, Op::ne, Op::gt, Op::ge, Op::lt, Op::le};
  return kMirrored[std::size_t(op) - std::size_t(Op::eq)];
}

inline constexpr std::array kArithmetic = {Op::add, Op::sub, Op::mul, Op::div, Op::mod};
inline constexpr std::array kComparisons = {Op::eq, Op::ne, Op::lt, Op::le, Op::gt, Op::ge};

}  // namespace imp
