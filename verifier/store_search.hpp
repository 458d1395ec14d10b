#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "generators/stores.hpp"
#include "src/semantics/run.hpp"
#include "verifier/passes.hpp"

namespace imp {

/// What came of running from one store.
struct Attempt {
  enum class Result : std::uint8_t { passes, fails, undecided, excluded /* by an `assume` */ };
  Result result;
  std::uint64_t steps;
};
using StoreTest = std::function<Attempt(const Store&, Budget)>;

/// Every store is run on the first budget, and some of those left undecided on the next.
inline constexpr auto kSearchBudgets = std::to_array<Budget>({
    {.steps = 10'000, .bits = 1024},
    {.steps = 1'000'000, .bits = 16'384},
    {.steps = 100'000'000, .bits = 262'144},
});

/// For a few runs, where a program's own constants say that it may take so long.
inline constexpr Budget kLongestBudget = {.steps = 10'000'000'000, .bits = 262'144};
/// The first ones, and then `most` if it is greater.
std::vector<Budget> budgets_up_to(Budget most);

struct Sampling {
  std::uint64_t seed = 0;
  std::size_t draws = 10'000;
};

/// Looks for a store that satisfies a program's precondition and fails a test. Its effort is
/// counted in steps, so its results repeat.
class StoreSearch {
 public:
  struct Counts {
    std::size_t stores = 0;  // Distinct ones.
    std::size_t decided = 0;
    std::size_t draws = 0;  // A store counts as often as it was drawn.
    std::size_t decided_draws = 0;
  };

  /// `program` must outlive the search.
  StoreSearch(const Program& program, Model model, StoreTest test);

  // Each of these says whether a failing store is known by now, and does nothing once one is.
  bool try_store(const Store& store);
  bool try_samples(Sampling sampling);
  /// Runs from one store on every budget, and says whether even the greatest left it undecided.
  bool outlasts_all(const Store& store);
  /// A counter may have to pass a large constant of the program. This starts each variable of a
  /// loop's test beside each of those, and allows the run as many turns.
  bool try_near_constants();
  /// Gives the undecided stores longer runs.
  bool try_harder();

  /// Shrunk.
  [[nodiscard]] const std::optional<Store>& failing() const { return failing_; }
  [[nodiscard]] Counts counts() const;
  [[nodiscard]] std::vector<Store> undecided() const;

  /// Moves values towards 0 for as long as the precondition holds and `test` fails.
  [[nodiscard]] Store shrunk(Store store, const StoreTest& test, Budget budget) const;

 private:
  struct Entry {
    Store store;
    std::size_t draws = 0;
    bool is_decided = false;
    bool is_excluded = false;
  };

  [[nodiscard]] bool is_admitted(const Store& store) const;
  [[nodiscard]] std::vector<Store> stores_near(const Int& constant) const;
  std::uint64_t run(Entry& entry, Budget budget);
  /// Null if the store was met before.
  Entry* enter(const Store& store);

  const Program& program_;
  Model model_;
  StoreTest test_;
  std::size_t drawn_ = 0;  // A later sampling goes on from here.
  std::vector<Entry> entries_;
  std::unordered_multimap<std::size_t, std::size_t> by_hash_;
  std::optional<Store> failing_;
};

/// On the engine that is quickest for the budget.
Run run_within(const VerifierPasses& passes, const Setting& setting, Com c, Store store);

}  // namespace imp
