#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "src/core/program.hpp"
#include "src/semantics/store.hpp"
#include "verifier/infer/inferred.hpp"
#include "verifier/passes.hpp"

namespace imp {

/// How many runs to learn from.
constexpr std::size_t runs_for(Diligence diligence) {
  return diligence == Diligence::full ? 200 : 30;
}

struct InferenceTask {
  std::span<const Store> starts;      // Of the runs to learn from.
  std::vector<NodeId> must_end = {};  // The loops that need a variant.
  std::vector<Term> hints = {};       // Assertions to try at every loop.
  Diligence diligence = Diligence::full;
  bool wants_partial_result = true;
};

struct Inference {
  /// Whether the annotations seemed to suffice. That is no proof: their conditions decide.
  bool is_promising = false;
  std::vector<Lead> leads = {};
};

/// Adds to the program's loops the invariants and variants that its annotations need, or as many of
/// those as it finds. It takes an `assert` to forget nothing.
Inference infer(const VerifierPasses& passes, Program& program, Model model,
                const InferenceTask& task);

}  // namespace imp
