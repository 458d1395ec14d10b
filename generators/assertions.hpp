#pragma once

#include "generators/case.hpp"
#include "generators/rng.hpp"

namespace imp {

/// Assertions whose truth in a store is known.
class AssertionGenerator {
 public:
  AssertionGenerator(Rng& rng, Model model, Program& program)
      : rng_(rng), model_(model), program_(program), tree_(program.tree) {}

  /// True of this store alone. Variables with no value count as 0.
  Term pinning(const Store& store);
  /// Any assertion that has this truth value in `store`, and is close to having the other.
  Term with_truth(bool value, const Store& store);
  /// True in `yes` and false in `no`. Absent if they are equal.
  Term separating(const Store& yes, const Store& no);
  /// A comparison of one variable with a constant.
  Term about(Var x, Op op, const Int& n);

  /// From now on, some comparisons go through a named predicate.
  void use_predicates();

 private:
  Term compound(bool value, const Store& store, std::size_t depth);
  Term comparison(Op op, Term a, Term b);

  Rng& rng_;
  Model model_;
  Program& program_;
  Tree& tree_;
  std::optional<std::size_t> at_most_;  // The predicate `le(m, n)`.
};

}  // namespace imp
