#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/logic/prover.hpp"
#include "verifier/infer/inferred.hpp"
#include "verifier/witness.hpp"

namespace imp {

struct CheckedCondition {
  Obligation obligation;
  Prover::Answer answer;  // A counterexample is a state at the obligation's origin.
};

/// Its terms lie in the program that was verified.
struct Verification {
  enum class Verdict : std::uint8_t { proved, refuted, unproved };

  std::vector<CheckedCondition> conditions;
  std::optional<Refutation> refutation;
  std::map<NodeId, Store> false_invariants;
  bool is_vacuous = false;  // No store satisfies the precondition.

  std::vector<Inferred> inferred;

  [[nodiscard]] Verdict verdict() const;
};

constexpr std::string_view name(Verification::Verdict verdict) {
  switch (verdict) {
    case Verification::Verdict::proved: return "proved";
    case Verification::Verdict::refuted: return "refuted";
    case Verification::Verdict::unproved: return "unproved";
  }
  return {};
}

/// Adds to each invariant and `assert` the intervals that hold there, from the precondition on.
Program with_inferred_intervals(const VerifierPasses& passes, const Program& program, Model model);

/// Decides the program's conditions, and where one is not valid looks for a run that breaks the
/// triple. The program's tree grows by the formulas. Throws FormulaTooLarge.
Verification verify(const VerifierPasses& passes, Program& program, Model model,
                    Correctness correctness, Sampling sampling);

/// Likewise, once `program` has gained the annotations that inference finds for it.
Verification verify_inferring(const VerifierPasses& passes, Program& program, Model model,
                              Correctness correctness, Sampling sampling, Diligence diligence);

}  // namespace imp
