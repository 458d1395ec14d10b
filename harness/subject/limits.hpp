#pragma once

// What a language cannot say or do, although it has every construct of the program.

#include <cstdint>
#include <optional>

#include "generators/case.hpp"

namespace imp {

struct Limits {
  bool has_brackets = true;       // Round a number,
  bool has_test_brackets = true;  // and round a test.
  bool has_least_literal = true;  // The least word, whose digits alone are too large.
  /// In reductions of the reference, with room for other ways to count.
  std::optional<std::uint64_t> max_steps = {};
  /// Marking keeps to these until large numbers are their turn, so that they cost only once.
  bool has_large_values = true;

  [[nodiscard]] bool admit(const Case& c) const;
};

}  // namespace imp
