// `verify.search`: the search for a failing store, with a test whose answers are known.

#include "verifier/store_search.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string_view>

#include "properties/common/findings.hpp"
#include "properties/common/planted.hpp"
#include "properties/families.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

const Program& searched_program(Rng& rng) {
  static const std::array programs = {parse("x := y + z"), parse("{ x >= y } z := 1"),
                                      parse("{ x >= 3 and y = x + 1 } z := 1")};
  return rng.pick(programs);
}

class KnownSearch {
 public:
  explicit KnownSearch(const Case& c)
      : rng_(choices_of(c)),
        model_(c.model),
        program_(searched_program(rng_)),
        least_failing_(rng_.coin() ? std::optional(rng_.between(0, 40)) : std::nullopt),
        search_(program_, model_,
                [this](const Store& store, Budget budget) { return test(store, budget); }) {}

  Verdict judge() {
    constexpr std::size_t kDraws = 12;
    const plain::Values first = small_store();
    findings_.expect(search_.try_store(plain::to_store(first)) == fails_on(first, 1),
                     "the answer for one store");
    expect_failure_known(search_.try_samples({rng_.next(), kDraws}));
    expect_failure_known(search_.try_store(plain::to_store(first)));
    expect_failure_known(search_.try_harder());
    if (!has_failed_) check_tally(kDraws + (is_admitted(first) ? 2 : 0));

    const plain::Values last = small_store();
    const bool outlasts = search_.outlasts_all(plain::to_store(last));
    findings_.expect(
        outlasts == (!has_failed_ && is_admitted(last) && answer(last, 2) == undecided),
        "whether a store outlasts every budget");
    expect_failure_known(search_.failing().has_value());
    if (const std::optional<Store>& failing = search_.failing())
      check_smallest(plain::values(*failing));
    return findings_.verdict("the search for a store misreports what it saw");
  }

 private:
  using enum Attempt::Result;

  /// The first variable decides, the second says which budget that takes, and the third excludes.
  [[nodiscard]] Attempt::Result answer(const plain::Values& store, int budget) const {
    if (store[2] == 1) return excluded;
    if (const plain::Number needed = store[1].value_or(0) - 2; needed > budget && needed <= 3)
      return undecided;
    return least_failing_ && abs(store[0].value_or(0)) >= *least_failing_ ? fails : passes;
  }

  [[nodiscard]] bool is_admitted(const plain::Values& store) const {
    return is_start(model_, program_, {}, store);
  }
  [[nodiscard]] bool fails_on(const plain::Values& store, int budget) const {
    return is_admitted(store) && answer(store, budget) == fails;
  }

  Attempt test(const Store& store, Budget budget) {
    const plain::Values values = plain::values(store);
    const auto which = int(std::ranges::find(kSearchBudgets, budget.steps, &Budget::steps) -
                           kSearchBudgets.begin());
    findings_.expect(is_admitted(values), "a store is tried that is not one to start from");
    const Attempt::Result result = answers_[values] = answer(values, which);
    has_failed_ |= result == fails;
    has_tried_hardest_ |= which == 2;
    return {result, 1};
  }

  /// It may break the precondition, or hold a number that the model lacks.
  plain::Values small_store() {
    plain::Values store = {rng_.between(-2, 9), rng_.between(0, 6), rng_.between(0, 3)};
    if (rng_.percent(10)) store[0] = 200;
    return store;
  }

  void expect_failure_known(bool is_known) {
    findings_.expect(is_known == has_failed_, "whether a store has failed");
  }

  void check_tally(std::size_t draws) {
    std::size_t passed = 0;
    std::set<plain::Values> open;
    for (const auto& [store, result] : answers_) {
      passed += result == passes ? 1 : 0;
      if (result != undecided) continue;
      open.insert(store);
      findings_.expect(answer(store, 1) == undecided && has_tried_hardest_,
                       "a store gets no longer run");
    }
    std::set<plain::Values> listed;
    for (const Store& store : search_.undecided()) listed.insert(plain::values(store));
    const StoreSearch::Counts counts = search_.counts();
    findings_.expect(
        listed == open && counts.decided == passed && counts.stores == passed + open.size(),
        "the count of stores");
    const bool counts_all = !program_.pre() && counts.stores == answers_.size();
    findings_.expect((counts_all ? counts.draws == draws : counts.draws <= draws) &&
                         counts.decided_draws >= passed &&
                         counts.draws >= counts.decided_draws + open.size() &&
                         (!open.empty() || counts.draws == counts.decided_draws),
                     "the count of draws");
  }

  void check_smallest(const plain::Values& failing) {
    findings_.expect(fails_on(failing, 2), "the failing store does not fail");
    for (std::size_t i = 0; i < failing.size(); ++i) {
      const plain::Number n = failing[i].value_or(0);
      for (const plain::Number& nearer :
           {plain::Number(0), plain::Number(n - sgn(n)), plain::Number(abs(n))}) {
        plain::Values smaller = failing;
        smaller[i] = nearer;
        findings_.expect(nearer == n || !fails_on(smaller, 0), "a smaller store fails too");
      }
    }
  }

  Rng rng_;
  Model model_;
  const Program& program_;
  std::optional<std::int64_t> least_failing_;
  StoreSearch search_;
  std::map<plain::Values, Attempt::Result> answers_;  // The last for each store.
  bool has_failed_ = false;
  bool has_tried_hardest_ = false;
  Findings findings_;
};

}  // namespace

Properties store_search_properties() {
  return {{.id = "verify.search",
           .statement = "The search tries only stores that satisfy the precondition, counts them "
                        "rightly, and shrinks one that fails to one that still does.",
           .parts = {Part::values},
           .inputs = kSeedOnly,
           .cost = Cost::high,
           .check = [](const Toolchain&, const Case& c) { return KnownSearch(c).judge(); }}};
}

}  // namespace imp
