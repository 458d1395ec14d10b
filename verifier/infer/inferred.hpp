#pragma once

// What inference is asked for, and what it gives back.

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "src/semantics/store.hpp"

namespace imp {

/// How hard to look for invariants: `quick` makes only the cheapest guesses, and with `none`,
/// `equiv` builds no product.
enum class Diligence : std::uint8_t { none, quick, full };

/// An annotation that inference wrote or added to, as IMP.
struct Inferred {
  enum class Kind : std::uint8_t { invariant, variant, assert_ };

  Kind kind;
  std::array<std::uint32_t, 2> lines;  // In each of the programs; 0 where it has no part in one.
  std::string text;
};

constexpr std::string_view name(Inferred::Kind kind) {
  switch (kind) {
    case Inferred::Kind::invariant: return "invariant";
    case Inferred::Kind::variant: return "variant";
    case Inferred::Kind::assert_: return "assert";
  }
  return {};
}

/// A state at which a proof failed. Its inputs may start a run that shows why.
struct Lead {
  Store state;
  bool is_deep = false;  // That step of the proof holds of all states with small values.
};

}  // namespace imp
