#pragma once

#include <array>
#include <cstddef>
#include <memory_resource>
#include <unordered_map>

#include "src/core/tree.hpp"

namespace imp {

/// What one pass over a formula has made of its nodes, so that a shared one is visited once. Most
/// formulas are small, and then it allocates nothing.
class TermMemo {  // NOLINT(cppcoreguidelines-pro-type-member-init): the arena fills its buffer
 public:
  /// Absent if `t` was not met before.
  [[nodiscard]] Term find(Term t) const {
    const auto known = results_.find(t.id());
    return known == results_.end() ? Term() : known->second;
  }

  Term keep(Term t, Term result) { return results_[t.id()] = result; }

 private:
  std::array<std::byte, 4096> buffer_;
  std::pmr::monotonic_buffer_resource arena_{buffer_.data(), buffer_.size()};
  std::pmr::unordered_map<NodeId, Term> results_{&arena_};
};

}  // namespace imp
