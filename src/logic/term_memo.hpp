#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "src/core/tree.hpp"

namespace imp {

/// What one pass over a formula has made of its nodes, so that a shared one is visited once. It is
/// a table with open addressing, since std::unordered_map took most of the time of a substitution.
class TermMemo {
 public:
  /// `tree` is the one in which the results lie.
  explicit TermMemo(const Tree& tree) : tree_(tree) {}

  /// Absent if `t` was not met before.
  [[nodiscard]] Term find(Term t) const {
    return slots_.empty() ? Term() : tree_[slots_[place_of(t.id())].result];
  }

  Term keep(Term t, Term result) {
    if (2 * ++count_ > slots_.size()) grow();
    slots_[place_of(t.id())] = {t.id(), result.id()};
    return result;
  }

 private:
  struct Slot {
    NodeId node = NodeId::none;
    NodeId result = NodeId::none;
  };

  [[nodiscard]] std::size_t place_of(NodeId node) const {
    constexpr std::uint64_t kScatter = 0x9E37'79B9'7F4A'7C15;  // 2^64 over the golden ratio.
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = ((index(node) * kScatter) >> 32U) & mask;
    while (slots_[at].node != node && slots_[at].node != NodeId::none) at = (at + 1) & mask;
    return at;
  }

  void grow() {
    const std::size_t size = slots_.empty() ? 32 : 4 * slots_.size();
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(size))) {
      if (slot.node != NodeId::none) slots_[place_of(slot.node)] = slot;
    }
  }

  const Tree& tree_;
  std::vector<Slot> slots_;  // A power of two of them, of which at most half are taken.
  std::size_t count_ = 0;
};

}  // namespace imp
