#pragma once

#include <cstdint>

#include "src/core/tree.hpp"

namespace imp {

/// What a loop of a product stands for.
enum class LoopRole : std::uint8_t {
  joint,     // A loop of each program. If it never ends, neither of them does.
  rejoined,  // Likewise, where one of the two may have ended beside an earlier loop.
  alone,     // A loop of one program, while the other waits.
};

/// The steps on which it depends that a product is faithful to its two programs.
class ProductRules {
 public:
  virtual ~ProductRules() = default;

  /// Whether a proof must show that the loop ends.
  [[nodiscard]] virtual bool must_end(LoopRole role) const { return role == LoopRole::alone; }
  /// What is left of a loop when the one beside it has ended.
  virtual Com rest_of(Tree& /*tree*/, Com loop) const { return loop; }
  /// A turn that is taken out of a loop, or added to one of its turns.
  virtual Com spare_turn(Tree& tree, Term guard, Term body) const {
    return tree.if_(guard, body, tree.skip());
  }
  /// Stands where runs suggest that a loop has no more turns to take.
  virtual Com no_more_turns(Tree& tree, Term guard) const {
    return Com(tree.make(Op::assert_, tree.make(Op::not_, guard)));
  }
  /// Relates the flags that say whether each program has gone wrong.
  virtual Term same_outcome(Tree& tree, Term first, Term second) const {
    return tree.make(Op::eq, first, second);
  }
  /// Begins each joint turn, since programs that never end have no other place to compare output.
  virtual Com compare_output(Tree& tree, Term is_same) const {
    return Com(tree.make(Op::assert_, is_same));
  }
};

}  // namespace imp
