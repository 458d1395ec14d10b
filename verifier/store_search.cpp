#include "verifier/store_search.hpp"

#include <algorithm>
#include <ranges>
#include <set>
#include <span>
#include <utility>

#include "generators/case.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/machine/fast_machine.hpp"
#include "verifier/infer/terms.hpp"

namespace imp {
namespace {

/// The steps that one round of the search, or one shrinking, may take.
constexpr std::uint64_t kStepsPerRound = 200'000'000;

Int halved(const Int& n) { return quotient(n, 2, Division::trunc); }

/// Takes every step towards a smaller store that `keeps` accepts.
class StoreShrinker {
 public:
  StoreShrinker(Store store, std::function<bool(const Store&)> keeps)
      : store_(std::move(store)), keeps_(std::move(keeps)) {}

  Store run() {
    constexpr std::size_t kMaxRounds = 200;
    for (std::size_t round = 0; round < kMaxRounds; ++round) {
      const Store before = store_;
      change(large_variables(), [](const Int&) { return Int(); });
      for (const Var x : store_.all()) shrink_one(x);
      while (change(large_variables(), halved)) {
      }
      if (store_ == before) shrink_pairs();
      if (store_ == before) break;
    }
    return store_;
  }

 private:
  [[nodiscard]] std::vector<Var> large_variables() const {
    std::vector<Var> large;
    for (const Var x : store_.all()) {
      if (store_.has(x) && store_[x] != 0) large.push_back(x);
    }
    return large;
  }

  bool change(const std::vector<Var>& variables, const std::function<Int(const Int&)>& to) {
    if (variables.empty()) return false;
    Store smaller = store_;
    for (const Var x : variables) smaller.set(x, to(store_[x]));
    if (smaller == store_ || !keeps_(smaller)) return false;
    store_ = std::move(smaller);
    return true;
  }

  void shrink_one(Var x) {
    const auto set = [&](const Int& n) { return change({x}, [&](const Int&) { return n; }); };
    if (set(0) || !store_.has(x)) return;
    for (std::int64_t n = 1; n <= 8 && n <= abs(store_[x]); ++n) {
      if (set(n) || (n < abs(store_[x]) && set(-n))) return;
    }
    if (store_[x] < 0) set(-store_[x]);
    descend({x}, store_[x]);
  }

  /// Moves these variables together towards 0, by less than `distance`.
  void descend(const std::vector<Var>& variables, const Int& distance) {
    for (Int step = halved(abs(distance) + 1); step > 0; step = halved(step)) {
      change(variables, [&](const Int& n) {
        if (abs(n) < step) return n;
        return n < 0 ? n + step : n - step;
      });
    }
  }

  // For values that are tied, as by `x = y + 1`.
  void shrink_pairs() {
    constexpr std::size_t kMostPaired = 8;
    const std::vector<Var> large = large_variables();
    if (large.size() > kMostPaired) return;
    for (const Var x : large) {
      for (const Var y : large) {
        if (x < y) descend({x, y}, std::min(abs(store_[x]), abs(store_[y])));
      }
    }
  }

  Store store_;
  std::function<bool(const Store&)> keeps_;
};

}  // namespace

Run run_within(const VerifierPasses& passes, const Setting& setting, Com c, Store store) {
  if (setting.budget.steps <= kSearchBudgets[0].steps)
    return passes.big_step.run({passes.evaluator, setting}, c, std::move(store));
  return run_native(passes.translator, passes.backend, setting, passes.compiler.compile_program(c),
                    std::move(store))
      .run;
}

std::vector<Budget> budgets_up_to(Budget most) {
  std::vector<Budget> budgets(kSearchBudgets.begin(), kSearchBudgets.end());
  if (most.steps > budgets.back().steps) budgets.push_back(most);
  return budgets;
}

StoreSearch::StoreSearch(const Program& program, Model model, StoreTest test)
    : program_(program), model_(model), test_(std::move(test)) {}

bool StoreSearch::is_admitted(const Store& store) const {
  for (const Var x : store.all()) {
    if (store.has(x) && !model_.contains(store[x])) return false;
  }
  try {
    return Valuation(model_).holds(program_.pre(), store);
  } catch (const FormulaTooLarge&) {
    return false;
  }
}

Store StoreSearch::shrunk(Store store, const StoreTest& test, Budget budget) const {
  std::uint64_t spent = 0;
  const auto keeps = [&](const Store& smaller) {
    if (spent > 2 * kStepsPerRound) return false;
    spent += 1000 + smaller.size();
    if (!is_admitted(smaller)) return false;
    const Attempt attempt = test(smaller, budget);
    spent += attempt.steps;
    return attempt.result == Attempt::Result::fails;
  };
  return StoreShrinker(std::move(store), keeps).run();
}

StoreSearch::Entry* StoreSearch::enter(const Store& store) {
  const std::size_t hash = store.hash();
  for (auto [at, end] = by_hash_.equal_range(hash); at != end; ++at) {
    if (entries_[at->second].store != store) continue;
    ++entries_[at->second].draws;
    return nullptr;
  }
  by_hash_.emplace(hash, entries_.size());
  return &entries_.emplace_back(Entry{store, 1});
}

std::uint64_t StoreSearch::run(Entry& entry, Budget budget) {
  const Attempt attempt = test_(entry.store, budget);
  entry.is_decided = attempt.result != Attempt::Result::undecided;
  entry.is_excluded = attempt.result == Attempt::Result::excluded;
  if (attempt.result == Attempt::Result::fails) {
    // Shrinking on the least budget first keeps a long run from making every attempt long.
    failing_ = shrunk(shrunk(entry.store, test_, kSearchBudgets[0]), test_, budget);
  }
  // A run may stop early for the size of its values, whose arithmetic is what took the time.
  return entry.is_decided ? attempt.steps : std::max(attempt.steps, budget.steps);
}

bool StoreSearch::try_store(const Store& store) {
  if (failing_ || !is_admitted(store)) return failing_.has_value();
  if (Entry* const entry = enter(store)) {
    run(*entry, kSearchBudgets[0]);
    if (!entry->is_decided) run(*entry, kSearchBudgets[1]);
  }
  return failing_.has_value();
}

bool StoreSearch::outlasts_all(const Store& store) {
  if (try_store(store) || !is_admitted(store)) return false;
  Entry& entry = *std::ranges::find(entries_, store, &Entry::store);
  if (!entry.is_decided) run(entry, kSearchBudgets.back());
  return !entry.is_decided;
}

bool StoreSearch::try_samples(Sampling sampling) {
  constexpr std::uint64_t kStepsPerDraw = 4000;  // On average.
  constexpr std::uint64_t kStepsPerVariable = 10;
  if (failing_) return true;
  const StoreSampler sampler(program_, model_, Constructs::all());
  std::uint64_t spent = 0;
  for (; drawn_ < sampling.draws && !failing_; ++drawn_) {
    if (spent / kStepsPerDraw > std::max(sampling.draws, Sampling().draws)) break;
    Rng rng = Rng::for_case(sampling.seed, "stores", drawn_);
    const std::optional<Store> store = sampler.draw_satisfying(rng);
    spent += kStepsPerVariable * program_.names.size();
    if (Entry* const entry = store ? enter(*store) : nullptr)
      spent += run(*entry, kSearchBudgets[0]);
  }
  return failing_.has_value();
}

bool StoreSearch::try_harder() {
  for (const Budget budget : std::span(kSearchBudgets).subspan(1)) {
    std::uint64_t spent = 0;
    for (Entry& entry : entries_) {
      if (failing_ || spent >= kStepsPerRound) break;
      if (!entry.is_decided) spent += run(entry, budget) + program_.tree.size();
    }
  }
  return failing_.has_value();
}

std::vector<Store> StoreSearch::stores_near(const Int& constant) const {
  constexpr std::size_t kBases = 2;
  std::vector<Store> bases;
  for (const std::int64_t n : {1, 0}) {
    Store& base = bases.emplace_back(program_.names.size(), Unset::zero);
    for (const Var x : base.all()) base.set(x, n);
  }
  for (const Entry& entry : entries_ | std::views::take(50)) bases.push_back(entry.store);
  std::erase_if(bases, [&](const Store& base) { return !is_admitted(base); });
  bases.resize(std::min(bases.size(), kBases));
  // A counter mostly starts from a constant, so the other variables of a test come first.
  VarSet tested;
  for (const Com loop : nodes_of<Com>(program_.body(), Op::while_))
    tested |= free_variables(loop.guard());
  std::vector<Var> variables = tested.elements();
  for (const Var x : free_variables(program_.body()).elements_not_in(tested))
    variables.push_back(x);
  const VarSet assigned = assigned_variables(program_.body());
  std::ranges::stable_partition(variables, [&](Var x) { return !assigned.contains(x); });
  std::vector<Store> stores = bases;
  for (const Int& n : {constant + 2, (2 * constant) + 3, -constant - 2}) {
    for (const Var x : variables) {
      for (const Store& base : bases) stores.emplace_back(base).set(x, n);
    }
  }
  std::erase_if(stores, [&](const Store& store) { return !is_admitted(store); });
  return stores;
}

bool StoreSearch::try_near_constants() {
  constexpr std::int64_t kLeast = 100;  // Sampling reaches smaller ones.
  constexpr std::size_t kMostStores = 400;
  if (loop_depth(program_.body()) == 0) return failing_.has_value();
  std::set<Int> constants;
  for (const Term literal : nodes_of(program_.body(), Op::num))
    constants.insert(abs(literal.value()));
  const auto steps_per_turn = std::int64_t(size(program_.body()));
  std::uint64_t spent = 0;
  std::size_t tried = 0;
  for (const Int& constant : constants) {
    if (constant < kLeast || constant > std::int64_t(kLongestBudget.steps)) continue;
    const auto steps = std::uint64_t((constant * 3 * steps_per_turn).to_word().value_or(INT64_MAX));
    const Budget budget{std::clamp(steps, kSearchBudgets[1].steps, kLongestBudget.steps),
                        kSearchBudgets[1].bits};
    for (const Store& store : stores_near(constant)) {
      if (failing_ || spent >= kLongestBudget.steps || ++tried > kMostStores)
        return failing_.has_value();
      if (try_store(store)) break;
      Entry& entry = *std::ranges::find(entries_, store, &Entry::store);
      if (!entry.is_decided) spent += run(entry, budget);
    }
  }
  return failing_.has_value();
}

StoreSearch::Counts StoreSearch::counts() const {
  Counts counts;
  for (const Entry& entry : entries_) {
    if (entry.is_excluded) continue;
    ++counts.stores;
    counts.draws += entry.draws;
    if (!entry.is_decided) continue;
    ++counts.decided;
    counts.decided_draws += entry.draws;
  }
  return counts;
}

std::vector<Store> StoreSearch::undecided() const {
  std::vector<Store> stores;
  for (const Entry& entry : entries_) {
    if (!entry.is_decided) stores.push_back(entry.store);
  }
  return stores;
}

}  // namespace imp
