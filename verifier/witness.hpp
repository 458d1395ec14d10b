#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "src/logic/assertion.hpp"
#include "src/logic/obligations.hpp"
#include "verifier/checked_run.hpp"
#include "verifier/store_search.hpp"

namespace imp {

/// A real run that breaks a triple.
struct Refutation {
  enum class Kind : std::uint8_t { postcondition, assertion, goes_wrong, diverges };
  Kind kind;
  Store start;
  Run run;                      // Up to the `assert`, where one fails.
  NodeId place = NodeId::none;  // The `assert` that fails, or the command that goes wrong.
};

/// Holds real runs against a program's annotations.
class Witness {
 public:
  /// `program` must outlive this.
  Witness(const VerifierPasses& passes, const Program& program, Model model,
          Correctness correctness);

  Attempt test(const Store& start, Budget budget);
  /// For a store that fails the test on some budget of the search.
  Refutation refutation(const Store& start);
  /// The loops whose invariant some run so far found false, each with the start of such a run.
  [[nodiscard]] const std::map<NodeId, Store>& false_invariants() const {
    return false_invariants_;
  }

 private:
  struct Watched {
    std::optional<Refutation> failed_assert;
    bool breaks_assumption = false;  // Before any `assert` fails.
    bool is_cut_short = false;
    NodeId last_command = NodeId::none;
    std::uint64_t cost = 0;  // In steps of the fast machine.
  };

  Watched watch(const Store& start, Budget budget);
  std::optional<Refutation> judge(const Store& start, Budget budget, Attempt& attempt);
  std::optional<Refutation> judge_long_run(const Store& start, Budget budget, Attempt& attempt);
  std::optional<Refutation> judge_ending(const Store& start, const Run& run, Attempt& attempt);
  std::optional<CheckedProgram::Ending> checked_run(const Store& start, Budget budget);
  // An assertion whose values are too large to compute is neither.
  bool is_false(Term p, const Store& store);
  bool is_true(Term p, const Store& store);

  VerifierPasses passes_;
  const Program& program_;
  Model model_;
  Correctness correctness_;
  Valuation valuation_;
  bool has_asserts_;
  bool has_assumptions_;
  std::size_t runs_ = 0;
  std::optional<CheckedProgram> checked_;
  std::map<NodeId, Store> false_invariants_;
};

}  // namespace imp
