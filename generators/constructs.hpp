#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/core/program.hpp"
#include "src/semantics/store.hpp"

namespace imp {

inline constexpr unsigned kPlainBits = 30;

/// What a generator can be told to leave out.
enum class Construct : std::uint8_t {
  add,
  sub,
  mul,
  div,
  mod,
  eq,
  ne,
  lt,
  le,
  gt,
  ge,
  not_,
  and_,
  or_,
  booleans,
  skip,
  if_,
  while_,
  assert_,
  groups,        // A sequence on the left of a sequence.
  negatives,     // Negative literals and starting values.
  big,           // Literals and starting values of more than kPlainBits.
  unfit,         // Literals that are no values of the model.
  long_names,    // Names of several letters, which may begin like a keyword.
  exotic_names,  // Names with primes, capitals or other scripts.
};

struct ConstructFacts {
  std::string_view name;
  std::array<std::optional<Op>, 2> ops = {};  // The constructors that use it.
};

constexpr ConstructFacts facts_of(Construct construct) {
  switch (construct) {
    case Construct::add: return {"add", {Op::add}};
    case Construct::sub: return {"sub", {Op::sub}};
    case Construct::mul: return {"mul", {Op::mul}};
    case Construct::div: return {"div", {Op::div}};
    case Construct::mod: return {"mod", {Op::mod}};
    case Construct::eq: return {"eq", {Op::eq}};
    case Construct::ne: return {"ne", {Op::ne}};
    case Construct::lt: return {"lt", {Op::lt}};
    case Construct::le: return {"le", {Op::le}};
    case Construct::gt: return {"gt", {Op::gt}};
    case Construct::ge: return {"ge", {Op::ge}};
    case Construct::not_: return {"not", {Op::not_}};
    case Construct::and_: return {"and", {Op::and_}};
    case Construct::or_: return {"or", {Op::or_}};
    case Construct::booleans: return {"booleans", {Op::true_, Op::false_}};
    case Construct::skip: return {"skip", {Op::skip}};
    case Construct::if_: return {"if", {Op::if_}};
    case Construct::while_: return {"while", {Op::while_}};
    case Construct::assert_: return {"assert", {Op::assert_, Op::print}};
    case Construct::groups: return {"groups"};
    case Construct::negatives: return {"negatives"};
    case Construct::big: return {"big"};
    case Construct::unfit: return {"unfit"};
    case Construct::long_names: return {"long-names"};
    case Construct::exotic_names: return {"exotic-names"};
  }
  return {};
}

constexpr std::string_view name(Construct construct) { return facts_of(construct).name; }

inline constexpr auto kConstructBits = tabulate<kOps, [](Op op) {
  for (const Construct construct : kEvery<Construct>) {
    if (facts_of(construct).ops[0] == op || facts_of(construct).ops[1] == op)
      return 1U << unsigned(construct);
  }
  return 0U;
}>();

static_assert(std::ranges::none_of(kOps,
                                   [](Op op) {
                                     return (is_arithmetic(op) || is_comparison(op)) &&
                                            kConstructBits[op] == 0;
                                   }),
              "each operator needs a Construct");

class Constructs {
 public:
  constexpr Constructs() = default;
  constexpr Constructs(std::initializer_list<Construct> list) {
    for (const Construct construct : list) add(construct);
  }
  static constexpr Constructs all() { return from_bits((1U << kEvery<Construct>.size()) - 1); }
  /// The construct that a node with this constructor uses, if any.
  static constexpr Constructs of(Op op) { return from_bits(kConstructBits[op]); }

  constexpr void add(Construct construct) { bits_ |= 1U << unsigned(construct); }
  [[nodiscard]] constexpr bool has(Construct construct) const { return has_all({construct}); }
  [[nodiscard]] constexpr bool has(Op op) const { return has_all(of(op)); }
  [[nodiscard]] constexpr bool has_all(Constructs other) const {
    return (other.bits_ & ~bits_) == 0;
  }
  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
  friend constexpr Constructs operator|(Constructs a, Constructs b) {
    return from_bits(a.bits_ | b.bits_);
  }
  friend constexpr Constructs operator&(Constructs a, Constructs b) {
    return from_bits(a.bits_ & b.bits_);
  }
  friend constexpr Constructs operator-(Constructs a, Constructs b) {
    return from_bits(a.bits_ & ~b.bits_);
  }
  bool operator==(const Constructs&) const = default;

  [[nodiscard]] std::vector<std::string> names() const;

 private:
  static constexpr Constructs from_bits(std::uint32_t bits) {
    Constructs result;
    result.bits_ = bits;
    return result;
  }
  std::uint32_t bits_ = 0;
};

/// From names or symbols such as `mul,div,<=`. `div` takes `mod` with it. Throws InputError.
Constructs read_constructs(std::string_view list);
/// What the program's commands and the store use. Annotations are not counted.
Constructs constructs_of(const Program& program, const Store& store, Model model);

Constructs constructs_of(Term t, Model model);

/// With no statement that has a test, no program has a comparison or a connective either.
constexpr Constructs reachable(Constructs allowed) {
  using enum Construct;
  if (allowed.has(if_) || allowed.has(while_)) return allowed;
  return allowed - Constructs{eq, ne, lt, le, gt, ge, not_, and_, or_, booleans};
}

/// The model and the constructs of one of the texts.
struct Preset {
  std::string_view name;
  Model model;
  Constructs constructs;
};
/// Throws InputError.
const Preset& find_preset(std::string_view name);

}  // namespace imp
