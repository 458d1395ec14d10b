#pragma once

#include <optional>
#include <vector>

#include "generators/constructs.hpp"
#include "generators/rng.hpp"
#include "src/absint/interval.hpp"

namespace imp {

/// Stores for a program that somebody wrote. It takes values from the program's own constants,
/// and steers variables to the boundaries of the program's tests, so that each branch is reached.
class StoreSampler {
 public:
  /// `program` must outlive the sampler.
  StoreSampler(const Program& program, Model model, Constructs allowed);

  /// It aims at the precondition, but may miss.
  [[nodiscard]] Store draw(Rng& rng) const;
  /// One that satisfies the precondition, if a few attempts find it.
  [[nodiscard]] std::optional<Store> draw_satisfying(Rng& rng) const;

 private:
  [[nodiscard]] Int value(Rng& rng, const Interval& range, std::size_t edge_percent) const;
  void steer(Rng& rng, Term comparison, std::int64_t slack, Store& store) const;

  const Program& program_;
  Model model_;
  Constructs allowed_;
  Ranges ranges_;
  VarSet always_set_;
  std::vector<Int> constants_;
  std::vector<Term> tests_;
  std::vector<Term> equations_;  // Of the precondition.
};

}  // namespace imp
