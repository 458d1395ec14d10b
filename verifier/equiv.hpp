#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "verifier/infer/inferred.hpp"
#include "verifier/pair_witness.hpp"
#include "verifier/passes.hpp"
#include "verifier/program_pair.hpp"
#include "verifier/store_search.hpp"

namespace imp {

struct Equivalence {
  enum class Verdict : std::uint8_t { proved, no_difference_found, differ, inconclusive };

  Verdict verdict = Verdict::inconclusive;
  std::string reason;
  /// Where they differ; or, if inconclusive, where they may.
  std::optional<PairWitness::Example> example;
  StoreSearch::Counts counts;
  /// Z3 showed that they agree wherever no loop turns more often than this.
  std::optional<std::size_t> turns;
  std::vector<Inferred> invariants;  // Of the product, where the proof rests on one.
};

constexpr std::string_view name(Equivalence::Verdict verdict) {
  switch (verdict) {
    case Equivalence::Verdict::proved: return "proved";
    case Equivalence::Verdict::no_difference_found: return "no-difference-found";
    case Equivalence::Verdict::differ: return "differ";
    case Equivalence::Verdict::inconclusive: return "inconclusive";
  }
  return {};
}

/// Whether, from every store that satisfies both preconditions, two programs print the same, have
/// the same outcome and, where they terminate, the same `observed` variables. The pair's tree grows
/// by the formulas.
Equivalence compare_programs(const VerifierPasses& passes, ProgramPair& pair,
                             const VarSet& observed, Model model, Sampling sampling,
                             Diligence diligence = Diligence::quick);

}  // namespace imp
