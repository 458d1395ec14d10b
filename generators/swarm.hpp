#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "generators/parameters.hpp"
#include "generators/policy.hpp"

namespace imp {

inline constexpr auto kMoves = every<Move, policy::move_weight>();
inline constexpr auto kUsualMoves = tabulate<kMoves, policy::move_weight>();

template <std::size_t kCount>
bool any_weight(const std::array<std::uint8_t, kCount>& weights) {
  return std::ranges::any_of(weights, [](std::uint8_t weight) { return weight != 0; });
}

/// Swarm testing: each case draws its own subset of the constructs, and their weights. A fault that
/// one construct masks shows in the cases that happen to lack it.
struct Swarm {
  Model model;
  Constructs allowed;
  Theme theme = Theme::plain;
  std::size_t size = 0;  // About how many nodes.
  std::size_t variables = 0;
  std::size_t inputs =
      0;  // The first variables are mostly read and seldom written, so they stay unknown.
  bool is_analysed = false;
  bool is_algebraic = false;  // Its idioms are nearly all expressions and tests, which are cheap.
  std::size_t max_turns = 0;  // Of all the loops in one nest together.
  std::size_t max_nesting = 0;
  std::size_t expression_depth = 0;

  // Chances in percent.
  std::size_t edge_values = 0;
  std::size_t literal_leaves = 0;
  std::size_t compound_tests = 0;
  std::size_t groups = 0;
  std::size_t repeats = 0;
  std::size_t idioms = 0;

  EnumMap<Move, std::uint8_t, kMoves.size()> moves{};
  std::array<std::uint8_t, kArithmetic.size()> operators{};
  std::array<std::uint8_t, kComparisons.size()> comparisons{};

  [[nodiscard]] bool can_compare() const { return any_weight(comparisons); }
  [[nodiscard]] bool can_calculate() const { return any_weight(operators); }
};

Swarm draw_swarm(Rng& rng, Model model, Constructs allowed, const GeneratorParameters& parameters);

/// A value of the model that the allowed literals can spell: mostly small, at times an edge.
Int draw_value(Rng& rng, Model model, Constructs allowed, std::size_t edge_percent);
/// Random bits, at any width up to a little over two words, and of either sign.
Int random_bits(Rng& rng, Model model);
/// `n`, its negation or a multiple, which may be large; or a neighbour of one of these.
Int related_value(Rng& rng, const Int& n);

/// `n` if it is such a value, and otherwise one that is.
Int permitted(Int n, Model model, Constructs allowed);

}  // namespace imp
