#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "src/semantics/store.hpp"
#include "src/syntax/program.hpp"

namespace imp {

/// What a generator can be told to leave out.
enum class Construct : std::uint8_t {
  add,
  sub,
  mul,
  div,
  mod,  // These and the comparisons stand in the same order as in `Op`.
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
  big,           // Literals and starting values of more than 30 bits.
  unfit,         // Literals that are no values of the model.
  long_names,    // Names of several letters, which may begin like a keyword.
  exotic_names,  // Names with primes, capitals or other scripts.
};

constexpr std::size_t kConstructCount = std::size_t(Construct::exotic_names) + 1;

std::string_view name(Construct construct);

class Constructs {
 public:
  constexpr Constructs() = default;
  constexpr Constructs(std::initializer_list<Construct> list) {
    for (const Construct construct : list) add(construct);
  }
  static constexpr Constructs all() { return from_bits((1U << kConstructCount) - 1); }
  /// The construct that a node with this constructor uses, if any.
  static constexpr Constructs of(Op op) {
    if (is_arithmetic(op)) return {Construct(int(op) - int(Op::add))};
    if (op >= Op::eq && op <= Op::or_)
      return {Construct(int(Construct::eq) + int(op) - int(Op::eq))};
    switch (op) {
      case Op::true_:
      case Op::false_: return {Construct::booleans};
      case Op::skip: return {Construct::skip};
      case Op::if_: return {Construct::if_};
      case Op::while_: return {Construct::while_};
      case Op::print:
      case Op::assert_: return {Construct::assert_};
      default: return {};
    }
  }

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

/// The model and the constructs of one of the texts.
struct Preset {
  std::string_view name;
  Model model;
  Constructs constructs;
};
/// Throws InputError.
const Preset& find_preset(std::string_view name);

}  // namespace imp
