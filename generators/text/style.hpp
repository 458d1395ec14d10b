#pragma once

#include <compare>
#include <cstdint>
#include <set>
#include <string_view>
#include <utility>

#include "generators/rng.hpp"
#include "generators/text/dialect.hpp"

namespace imp {

/// A token, or a pair of brackets, by the node that it is written for.
struct Spot {
  NodeId node = NodeId::none;
  std::size_t slot = 0;

  auto operator<=>(const Spot&) const = default;
};

/// Decides where a text departs from the plain layout. A decision depends on what stands next to
/// the spot, and not on its position, so that it survives while the rest of the tree shrinks.
struct TextStyle {
  using Use = std::pair<Variation, Spot>;

  /// The plain layout.
  TextStyle() = default;
  /// A few of the dialect's variations, each at a rate of its own.
  TextStyle(const Dialect& dialect, std::uint32_t choice);

  bool uses(Variation variation, Spot spot, std::string_view context);
  [[nodiscard]] Rng rng_for(std::string_view purpose, std::uint64_t number = 0) const {
    return Rng::for_case(seed, purpose, number);
  }

  std::uint64_t seed = 0;
  EnumMap<Variation, std::size_t, kEvery<Variation>.size()> percent = {};
  std::size_t remark = 0;  // Which text the comments have. The first is the simplest.
  std::size_t depth = 0;   // Of the one spot with deep brackets.
  std::set<Use> undone;    // By shrinking.
  std::set<Use> used;
};

/// The contexts of the two ends of a text. It has only one of each, so they are varied more often.
constexpr std::string_view kStartOfText = "start";
constexpr std::string_view kEndOfText = "end";

constexpr std::size_t kRemarks = 12;

}  // namespace imp
