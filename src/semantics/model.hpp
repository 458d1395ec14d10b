#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/core/integer.hpp"
#include "src/support/enums.hpp"

namespace imp {

enum class Ints : std::uint8_t {
  z,
  nat,
  wrap8,
  wrap16,
  wrap32,
  wrap64,
  checked8,
  checked16,
  checked32,
  checked64,
  wrap63,     // OCaml's.
  checked53,  // Every value and every exact result is a double.
};
enum class Unset : std::uint8_t { zero, read_error, error };

/// What becomes of a result that is not among a model's integers.
enum class Overflow : std::uint8_t { never, stops_at_zero, wraps, goes_wrong };

struct IntsFacts {
  std::string_view name;
  Overflow overflow = Overflow::never;
  unsigned width = 0;  // In bits; 0 for unbounded.
};

constexpr IntsFacts facts_of(Ints ints) {
  switch (ints) {
    case Ints::z: return {"z"};
    case Ints::nat: return {"nat", Overflow::stops_at_zero};
    case Ints::wrap8: return {"wrap8", Overflow::wraps, 8};
    case Ints::wrap16: return {"wrap16", Overflow::wraps, 16};
    case Ints::wrap32: return {"wrap32", Overflow::wraps, 32};
    case Ints::wrap64: return {"wrap64", Overflow::wraps, 64};
    case Ints::wrap63: return {"wrap63", Overflow::wraps, 63};
    case Ints::checked53: return {"checked53", Overflow::goes_wrong, 53};
    case Ints::checked8: return {"checked8", Overflow::goes_wrong, 8};
    case Ints::checked16: return {"checked16", Overflow::goes_wrong, 16};
    case Ints::checked32: return {"checked32", Overflow::goes_wrong, 32};
    case Ints::checked64: return {"checked64", Overflow::goes_wrong, 64};
  }
  return {};
}

constexpr std::string_view name(Ints ints) { return facts_of(ints).name; }
/// Looked up, since every operation on an assertion's values asks.
inline constexpr auto kIntsFacts =
    tabulate<kEvery<Ints>, [](Ints ints) { return facts_of(ints); }>();

constexpr std::string_view name(Unset unset) {
  switch (unset) {
    case Unset::zero: return "zero";
    case Unset::read_error: return "read-error";
    case Unset::error: return "error";
  }
  return {};
}
constexpr std::string_view name(Division division) {
  switch (division) {
    case Division::floor: return "floor";
    case Division::trunc: return "trunc";
    case Division::euclid: return "euclid";
  }
  return {};
}

/// The model of values, which is where the five texts differ.
struct Model {
  Ints ints = Ints::z;
  Unset unset = Unset::zero;
  Division division = Division::floor;

  [[nodiscard]] bool wraps() const { return kIntsFacts[ints].overflow == Overflow::wraps; }
  [[nodiscard]] bool is_checked() const {
    return kIntsFacts[ints].overflow == Overflow::goes_wrong;
  }
  [[nodiscard]] bool is_bounded() const { return width() > 0; }
  [[nodiscard]] unsigned width() const { return kIntsFacts[ints].width; }
  /// The least and the greatest value, where a word can say so.
  [[nodiscard]] std::int64_t least_word() const {
    if (ints == Ints::nat) return 0;
    return is_bounded() ? INT64_MIN >> (64 - width()) : INT64_MIN;
  }
  [[nodiscard]] std::int64_t greatest_word() const {
    return is_bounded() ? INT64_MAX >> (64 - width()) : INT64_MAX;
  }
  [[nodiscard]] bool contains(const Int& n) const {
    if (!is_bounded()) return ints == Ints::z || n >= 0;
    const std::optional<std::int64_t> word = n.to_word();
    return word && *word >= least_word() && *word <= greatest_word();
  }
  /// What an exact result becomes: itself, wrapped, or stopped at 0. Nothing on overflow.
  [[nodiscard]] std::optional<Int> fit(const Int& exact) const {
    if (contains(exact)) return exact;
    if (is_checked()) return std::nullopt;
    return wraps() ? exact.wrapped(width()) : Int();
  }

  bool operator==(const Model&) const = default;
};

std::vector<Model> every_model();
/// `--ints z --unset zero --division floor`
std::string to_flags(Model model);
/// From the names of its three parts. Throws InputError.
Model read_model(std::string_view ints, std::string_view unset, std::string_view division);

}  // namespace imp
