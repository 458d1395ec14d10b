#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "verifier/product/component.hpp"

namespace imp {

/// How the loops of two programs are put together. Every plan gives a faithful product; they differ
/// in how simple its invariants are.
struct Alignment {
  enum class Order : std::uint8_t { side_by_side, fusing, in_sequence };

  Order order = Order::side_by_side;
  Paces paces = {};

  bool operator==(const Alignment&) const = default;
};

/// One program that runs two (Barthe, Crespo and Kunz, 2011). They are equivalent if its triple
/// holds, and each of its loops that must end does.
class Product {
 public:
  /// Throws FormulaTooLarge.
  Product(const ProductRules& rules, const ProgramPair& pair, const VarSet& observed, Model model,
          Alignment plan, Words words = Words::wrapping);
  Product(const Product&) = delete;
  Product& operator=(const Product&) = delete;
  ~Product() = default;

  struct Loop {
    LoopRole role;
    std::array<NodeId, 2> sources;  // In the pair.
  };

  [[nodiscard]] Program& program() { return program_; }
  /// Nothing is unset or overflows in the product itself.
  [[nodiscard]] Model model() const;
  [[nodiscard]] const Inputs& inputs() const { return inputs_; }
  [[nodiscard]] const Component& side(std::size_t i) const { return sides_[i]; }
  [[nodiscard]] const Loop& facts_of(Com loop) const { return loops_.at(loop.id()); }
  /// The two copies of each variable that both programs assign.
  [[nodiscard]] const std::vector<std::pair<Var, Var>>& twins() const { return twins_; }
  /// Likely invariants: that twins are equal.
  std::vector<Term> hints();

  /// False if the count of printed values could wrap round between two comparisons of it. The
  /// triple then shows nothing.
  [[nodiscard]] bool counts_output_exactly() const;

  /// Puts this many turns in the place of a loop, and then asserts that it is over.
  void unwind(Com loop, std::size_t turns);

 private:
  using Rest = std::deque<Com>;  // The statements that a side has still to run.

  Term same_output();
  Term postcondition(const VarSet& observed);
  Com zip(std::array<Rest, 2> rests);
  void zip_heads(std::array<Rest, 2>& rests, std::vector<Term>& out);
  bool fuse(std::size_t side, Rest& rest);
  [[nodiscard]] bool is_surplus(const std::array<Rest, 2>& rests, std::size_t longer) const;
  Com branch(std::array<Rest, 2> rests, std::size_t side);
  Com together(const std::array<Com, 2>& heads, LoopRole role);
  Com alone(std::size_t side, Com c);
  Com new_loop(Term guard, Term body, Loop facts);

  const ProductRules& rules_;
  Alignment plan_;
  bool may_fuse_;
  Program program_;
  Tree& tree_;
  Inputs inputs_;
  std::array<Component, 2> sides_;
  std::unordered_map<NodeId, NodeId> sources_;
  std::unordered_map<NodeId, Loop> loops_;
  std::unordered_set<NodeId> joined_;  // Loops of the sides.
  std::vector<std::pair<Var, Var>> twins_;
};

}  // namespace imp
