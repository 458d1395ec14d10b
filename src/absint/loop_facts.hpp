#pragma once

#include <unordered_map>
#include <vector>

#include "src/core/tree.hpp"

namespace imp {

/// What the analyser needs to know of a loop's text.
struct LoopFacts {
  std::size_t height = 0;     // 1 if it contains no other loop.
  std::vector<Var> assigned;  // Sorted.
  /// Sorted: the constants that it tests for or assigns, and their neighbours.
  std::vector<Int> thresholds;
};

/// For each loop in `c`, in one pass.
std::unordered_map<NodeId, LoopFacts> loop_facts(Com c);

}  // namespace imp
