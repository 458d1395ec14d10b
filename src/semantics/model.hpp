#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "src/syntax/integer.hpp"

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
};
enum class Unset : std::uint8_t { zero, read_error, error };

constexpr std::array<std::string_view, 10> kIntsNames = {
    "z",      "nat",      "wrap8",     "wrap16",    "wrap32",
    "wrap64", "checked8", "checked16", "checked32", "checked64"};
constexpr std::array<std::string_view, 3> kUnsetNames = {"zero", "read-error", "error"};
constexpr std::array<std::string_view, 3> kDivisionNames = {"floor", "trunc", "euclid"};

constexpr std::string_view name(Ints ints) { return kIntsNames[std::size_t(ints)]; }
constexpr std::string_view name(Unset unset) { return kUnsetNames[std::size_t(unset)]; }
constexpr std::string_view name(Division division) { return kDivisionNames[std::size_t(division)]; }

/// The model of values, which is where the five texts differ.
struct Model {
  Ints ints = Ints::z;
  Unset unset = Unset::zero;
  Division division = Division::floor;

  [[nodiscard]] bool wraps() const { return ints >= Ints::wrap8 && ints <= Ints::wrap64; }
  [[nodiscard]] bool is_checked() const { return ints >= Ints::checked8; }
  [[nodiscard]] bool is_bounded() const { return ints >= Ints::wrap8; }
  /// In bits, for a bounded model.
  [[nodiscard]] unsigned width() const {
    return 8U << ((unsigned(ints) - unsigned(Ints::wrap8)) % 4);
  }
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

/// `--ints z --unset zero --division floor`
std::string to_flags(Model model);
/// From the names of its three parts. Throws InputError.
Model read_model(std::string_view ints, std::string_view unset, std::string_view division);

}  // namespace imp
