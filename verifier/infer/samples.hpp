#pragma once

// Short runs from small stores, whose states suggest what a loop keeps true.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "generators/rng.hpp"
#include "src/core/program.hpp"
#include "src/logic/assertion.hpp"
#include "verifier/passes.hpp"

namespace imp {

/// Runs one program, in which every variable has a value.
class Tracer {
 public:
  static constexpr std::uint64_t kShortRun = 4000;  // In steps.
  /// `program` must outlive this.
  Tracer(const VerifierPasses& passes, const Program& program, Model model);

  /// Stores that satisfy the precondition, and whose runs begin by keeping to their assumptions.
  std::vector<Store> draw_starts(std::uint64_t seed, std::size_t count);

  struct Visit {
    Com loop;
    std::size_t turns;  // Since the loop was entered.
    bool goes_on;
    const Store& store;
  };
  struct Ending {
    bool breaks_triple = false;
    Term false_assumption = {};
    Store store = {};
    bool is_cut_short = false;
  };
  /// Shows each arrival at the test of a loop, in the beginning of a run.
  Ending follow(Store start, const std::function<void(const Visit&)>& see,
                std::uint64_t steps = kShortRun);

  struct Observed {
    std::vector<std::vector<Store>> states;  // For each loop, in the order of the text.
    std::optional<Store> failing = {};       // A start whose run breaks the triple.
  };
  Observed observe(std::span<const Store> starts);

 private:
  Term false_conjunct(Term p, const Store& store);
  Int draw_value(Rng& rng, std::int64_t scale) const;
  void repair(Rng& rng, Term conjunct, const Store& where, Store& start);

  VerifierPasses passes_;
  const Program& program_;
  Model model_;
  Valuation valuation_;
  std::vector<Int> constants_;
};

}  // namespace imp
