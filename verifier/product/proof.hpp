#pragma once

#include <cstdint>
#include <vector>

#include "verifier/infer/inferred.hpp"
#include "verifier/passes.hpp"
#include "verifier/program_pair.hpp"

namespace imp {

struct ProductProof {
  bool is_proved = false;
  std::vector<Inferred> invariants = {};
  std::vector<Lead> leads = {};  // Stores of the pair.
};

/// Tries to prove two programs equivalent, by invariants of their product. Runs choose how to align
/// the loops, and the product's conditions decide.
ProductProof prove_by_product(const VerifierPasses& passes, const ProgramPair& pair,
                              const VarSet& observed, Model model, std::uint64_t seed,
                              Diligence diligence);

}  // namespace imp
