// What the families `verify` and `equiv` share: texts with a flaw that shows at one store only.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "properties/oracles/near_misses.hpp"
#include "verifier/rules.hpp"

namespace imp {

/// `pattern` with `text` in each hole `$hole`. Its other holes stay.
std::string filled(std::string_view pattern, std::string_view hole, std::string_view text);

/// Fills the holes of patterns, and knows the stores at which their flaws can show.
///
///     $N      a test on u and v that one store passes, and that goes wrong in no model
///     $u, $v  their values there
///     $k      a number from 2 to 4
///     $H      a number that is too long for Z3, where the model has one
class Needle {
 public:
  Needle(Rng& rng, Model model);

  [[nodiscard]] std::string fill(std::string_view pattern) const;
  /// Stores for these variables, most of which pass `$N`. The other values are small or extreme.
  [[nodiscard]] std::vector<plain::Values> stores(const Names& names) const;

 private:
  Rng& rng_;
  Model model_;
  std::int64_t u_;
  std::int64_t v_;
  std::int64_t k_;
};

/// The same rules, with a solver that, if it `doubts`, is unsure of what it finds invalid. A
/// question that Z3 really cannot decide takes far longer.
class WithDoubts : public VerifierRules {
 public:
  WithDoubts(const VerifierRules& rules, bool doubts) : rules_(rules), doubts_(doubts) {}

  [[nodiscard]] bool doubts() const { return doubts_; }

  [[nodiscard]] Validity established(const Prover::Answer& answer) const override {
    return doubts_ && answer.validity == Validity::invalid ? rules_.established({Validity::unknown})
                                                           : rules_.established(answer);
  }
  [[nodiscard]] bool divergence_refutes(Correctness correctness) const override {
    return rules_.divergence_refutes(correctness);
  }
  [[nodiscard]] bool are_identical(Com a, const VarSet& in_a, Com b,
                                   const VarSet& in_b) const override {
    return rules_.are_identical(a, in_a, b, in_b);
  }
  Term only_second_goes_wrong(Tree& tree, const Unrolled& a, const Unrolled& b) const override {
    return rules_.only_second_goes_wrong(tree, a, b);
  }
  Term either_is_cut(Tree& tree, const Unrolled& a, const Unrolled& b) const override {
    return rules_.either_is_cut(tree, a, b);
  }

 private:
  const VerifierRules& rules_;
  bool doubts_;
};

/// Whether a verdict on it is a matter of linear arithmetic alone, which any solver decides.
bool is_within_easy_reach(Model model, const Program& program);

/// Whether `store` is one of the model in which the precondition holds, and its variables and
/// those in `declared` have values.
bool is_start(Model model, const Program& program, const VarSet& declared,
              const plain::Values& store);

}  // namespace imp
