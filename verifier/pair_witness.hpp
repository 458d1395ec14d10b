#pragma once

#include <array>
#include <optional>

#include "verifier/passes.hpp"
#include "verifier/printed.hpp"
#include "verifier/program_pair.hpp"
#include "verifier/store_search.hpp"

namespace imp {

/// Holds real runs of two programs against each other.
class PairWitness {
 public:
  /// `pair` and `observed` must outlive this.
  PairWitness(const VerifierPasses& passes, const ProgramPair& pair, const VarSet& observed,
              Model model)
      : passes_(passes), pair_(pair), observed_(observed), model_(model) {}

  /// Fails where the two runs can be told apart.
  [[nodiscard]] Attempt disagree(const Store& start, Budget budget) const;
  /// Fails where one program stops within the budget and the other goes on.
  [[nodiscard]] Attempt one_goes_on(const Store& start, Budget budget) const;

  struct Example {
    Store start;
    std::array<Run, 2> runs;
    std::array<Printed, 2> printed = {};
  };
  /// On the least budget of the search that decides both runs, or else on `most`.
  [[nodiscard]] Example example(const Store& start, Budget most = kSearchBudgets.back()) const;

 private:
  /// What a store counts as, unless both its runs are seen to keep to their assumptions.
  [[nodiscard]] std::optional<Attempt> unless_assumed(const Store& start, Budget budget) const;
  /// A run that stops is followed to its end.
  [[nodiscard]] std::array<Printed, 2> printed(const Store& start, const std::array<Run, 2>& runs,
                                               Budget budget) const;

  VerifierPasses passes_;
  const ProgramPair& pair_;
  const VarSet& observed_;
  Model model_;
};

}  // namespace imp
