#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <string_view>
#include <variant>

#include "src/support/enums.hpp"

namespace imp {

/// The constructors of IMP's trees. Each has a line in `facts_of`.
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

// The cases of each sort of term. A pass names them all in a `switch`, so the compiler lists every
// place that a new one must be added to.
enum class AexpKind : std::uint8_t { num, var, arithmetic, ite };
enum class BexpKind : std::uint8_t { true_, false_, comparison, not_, and_, or_, implies, call };
/// `assert` and `print` only observe a run: every semantics treats them as `skip`.
enum class ComKind : std::uint8_t { skip, assert_, print, assign, seq, if_, while_ };
enum class Arithmetic : std::uint8_t { add, sub, mul, div, mod };
enum class Relation : std::uint8_t { eq, ne, lt, le, gt, ge };

/// How tightly an operator binds: the greater, the tighter.
using Level = int;
namespace level {
constexpr Level kImplication = 0, kDisjunction = 1, kConjunction = 2, kNegation = 3;
constexpr Level kComparison = 4, kSum = 5, kProduct = 6, kAtom = 7;
}  // namespace level

struct OpFacts {
  std::string_view spelling;  // Its name in JSON, and for an operator in the canonical syntax.
  std::variant<std::monostate, AexpKind, BexpKind, ComKind, Arithmetic, Relation> kind = {};
  Level level = level::kAtom;
  Op negated = {};   // Of a comparison: the one that holds exactly when it does not.
  Op mirrored = {};  // And the one that says the same with its operands swapped.
};

constexpr OpFacts facts_of(Op op) {
  using namespace level;
  switch (op) {
    case Op::num: return {"num", AexpKind::num};
    case Op::var: return {"var", AexpKind::var};
    case Op::add: return {"+", Arithmetic::add, kSum};
    case Op::sub: return {"-", Arithmetic::sub, kSum};
    case Op::mul: return {"*", Arithmetic::mul, kProduct};
    case Op::div: return {"/", Arithmetic::div, kProduct};
    case Op::mod: return {"%", Arithmetic::mod, kProduct};
    case Op::ite: return {"ite", AexpKind::ite};
    case Op::true_: return {"true", BexpKind::true_};
    case Op::false_: return {"false", BexpKind::false_};
    case Op::eq: return {"=", Relation::eq, kComparison, Op::ne, Op::eq};
    case Op::ne: return {"!=", Relation::ne, kComparison, Op::eq, Op::ne};
    case Op::lt: return {"<", Relation::lt, kComparison, Op::ge, Op::gt};
    case Op::le: return {"<=", Relation::le, kComparison, Op::gt, Op::ge};
    case Op::gt: return {">", Relation::gt, kComparison, Op::le, Op::lt};
    case Op::ge: return {">=", Relation::ge, kComparison, Op::lt, Op::le};
    case Op::not_: return {"not", BexpKind::not_, kNegation};
    case Op::and_: return {"and", BexpKind::and_, kConjunction};
    case Op::or_: return {"or", BexpKind::or_, kDisjunction};
    case Op::implies: return {"=>", BexpKind::implies, kImplication};
    case Op::call: return {"call", BexpKind::call};
    case Op::argument: return {"argument"};
    case Op::skip: return {"skip", ComKind::skip};
    case Op::assert_: return {"assert", ComKind::assert_};
    case Op::print: return {"print", ComKind::print};
    case Op::assign: return {":=", ComKind::assign};
    case Op::seq: return {"seq", ComKind::seq};
    case Op::if_: return {"if", ComKind::if_};
    case Op::while_: return {"while", ComKind::while_};
  }
  return {};
}

inline constexpr auto kOps = every<Op, [](Op op) { return !facts_of(op).spelling.empty(); }>();
/// Looked up, since every step of a run asks.
inline constexpr auto kOpFacts = tabulate<kOps, [](Op op) { return facts_of(op); }>();

template <class Kind>
constexpr bool has_kind(Op op) {
  return std::holds_alternative<Kind>(kOpFacts[op].kind);
}
/// A byte for each operator, so that a `switch` on a kind costs one load more than one on `Op`.
template <class Kind>
inline constexpr auto kKindOf = [] {
  EnumMap<Op, Kind, kOps.size()> kinds;
  for (const Op op : kOps) {
    if (has_kind<Kind>(op)) kinds[op] = std::get<Kind>(kOpFacts[op].kind);
  }
  return kinds;
}();

template <class Kind>
constexpr Kind kind_of(Op op) {
  assert(has_kind<Kind>(op));
  return kKindOf<Kind>[op];
}

constexpr bool is_arithmetic(Op op) { return has_kind<Arithmetic>(op); }
constexpr bool is_comparison(Op op) { return has_kind<Relation>(op); }
constexpr bool is_expression(Op op) { return has_kind<AexpKind>(op) || is_arithmetic(op); }
constexpr bool is_condition(Op op) { return has_kind<BexpKind>(op) || is_comparison(op); }
constexpr bool is_command(Op op) { return has_kind<ComKind>(op); }
constexpr bool is_statement(Op op) { return is_command(op) && op != Op::seq; }
constexpr bool is_division(Op op) { return op == Op::div || op == Op::mod; }
constexpr bool is_connective(Op op) { return op == Op::and_ || op == Op::or_ || op == Op::implies; }
constexpr bool is_binary(Op op) {
  return is_arithmetic(op) || is_comparison(op) || is_connective(op);
}
constexpr bool has_guard(Op op) { return op == Op::if_ || op == Op::while_; }
constexpr bool acts_as_skip(Op op) {
  return op == Op::skip || op == Op::assert_ || op == Op::print;
}

constexpr std::string_view spelling(Op op) { return kOpFacts[op].spelling; }
constexpr Level level_of(Op op) { return kOpFacts[op].level; }
constexpr Op negated(Op op) { return kOpFacts[op].negated; }
constexpr Op mirrored(Op op) { return kOpFacts[op].mirrored; }

/// For instructions of any kind that have an `op_of`: the one for each operator.
template <auto kInstructions>
consteval auto inverse_of_op() {
  EnumMap<Op, typename decltype(kInstructions)::value_type, kOps.size()> map;
  for (const auto instruction : kInstructions) map[op_of(instruction)] = instruction;
  for (const Op op : kOps) {
    // An operator with no instruction stops the compiler here.
    if ((is_arithmetic(op) || is_comparison(op)) && op_of(map[op]) != op) no_such_case();
  }
  return map;
}

/// The operators of one kind, in their order in `Op`.
template <class Kind>
consteval auto operators_of() {
  std::array<Op, std::size_t(std::ranges::count_if(kOps, has_kind<Kind>))> operators{};
  std::ranges::copy_if(kOps, operators.begin(), has_kind<Kind>);
  return operators;
}

inline constexpr auto kArithmetic = operators_of<Arithmetic>();
inline constexpr auto kComparisons = operators_of<Relation>();

}  // namespace imp
