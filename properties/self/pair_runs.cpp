// `equiv.witness`: how `equiv` compares two programs from one store, against their plain runs.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "properties/common/pairs.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"
#include "verifier/pair_witness.hpp"

namespace imp {
namespace {

class PairRuns {
 public:
  PairRuns(const Toolchain& tools, const Case& c, Rng& rng)
      : rules_(tools.rules<VerifierRules>()),
        model_(c.model),
        drawn_(rng, c),
        observed_(most_of(rng, drawn_.pair.names().all())),
        witness_(tools.verifier(), drawn_.pair, observed_, model_),
        start_(plain::to_store(drawn_.start)),
        budget_{rng.coin() ? rng.below(40) : kSearchBudgets[rng.below(2)].steps, kCaseBudget.bits},
        runs_{drawn_.oracle.run(0, drawn_.start, 200), drawn_.oracle.run(1, drawn_.start, 200)},
        differ_(can_be_told_apart(runs_[0], runs_[1], observed_)) {}

  [[nodiscard]] Verdict judge() const {
    if (std::ranges::any_of(runs_, &plain::Trace::is_unknown)) return Verdict::over_budget();
    for (const auto flaw : {&PairRuns::flaw_of_pair, &PairRuns::flaw_of_comparison,
                            &PairRuns::flaw_of_example, &PairRuns::flaw_of_going_on}) {
      if (const std::string_view how = (this->*flaw)(); !how.empty())
        return drawn_.oracle.fails(how, drawn_.start);
    }
    return Verdict::holds();
  }

 private:
  using enum Attempt::Result;

  [[nodiscard]] bool is_assumed() const {
    return std::ranges::all_of(runs_, &plain::Trace::keeps_assumptions);
  }

  [[nodiscard]] std::string_view flaw_of_pair() const {
    const ProgramPair& pair = drawn_.pair;
    const bool has_all_values =
        std::ranges::all_of(drawn_.start, [](const auto& n) { return n.has_value(); });
    if (has_all_values && plain::holds(model_, pair.joint().pre(), drawn_.start) !=
                              drawn_.oracle.admits(drawn_.start))
      return "the pair has another precondition than its programs";
    if (differ_ == true &&
        rules_.are_identical(pair.body(0), pair.declared(0), pair.body(1), pair.declared(1)))
      return "programs that differ are called the same";
    return "";
  }

  [[nodiscard]] std::string_view flaw_of_comparison() const {
    const auto is_within_budget = [&](const plain::Trace& run) {
      if (!run.diverges()) return run.steps < budget_.steps;
      // A cycle is seen only after several rounds, and what it prints has no end.
      return budget_.steps > kSearchBudgets[0].steps && run.printed.empty();
    };
    switch (witness_.disagree(start_, budget_).result) {
      case fails: return differ_ == false ? "runs that agree are said to differ" : "";
      case passes:
        return differ_ == true || !is_assumed() ? "runs that show no agreement are passed" : "";
      case excluded:
        if (witness_.one_goes_on(start_, budget_).result != excluded)
          return "a run that breaks an assumption still counts";
        return is_assumed() ? "runs that keep to their assumptions are left out" : "";
      case undecided:
        return differ_ && std::ranges::all_of(runs_, is_within_budget)
                   ? "two short runs are left undecided"
                   : "";
    }
    no_such_case();
  }

  [[nodiscard]] std::string_view flaw_of_example() const {
    if (differ_ != true) return "";
    const PairWitness::Example example = witness_.example(start_);
    for (std::size_t side = 0; side < 2; ++side) {
      const plain::Trace& run = runs_[side];
      plain::Values printed;
      for (const std::optional<Int>& n : example.printed[side])
        printed.push_back(n ? std::optional(plain::number(*n)) : std::nullopt);
      if (example.start != start_ || example.runs[side].stop != run.stop ||
          (!run.diverges() &&
           (printed != run.printed || plain::values(example.runs[side].store) != run.store)))
        return "a difference is shown with other runs";
    }
    return "";
  }

  [[nodiscard]] std::string_view flaw_of_going_on() const {
    const auto is_clear = [&](const plain::Trace& run) {
      return !run.diverges() && run.steps != budget_.steps;
    };
    if (!is_assumed() || !std::ranges::all_of(runs_, is_clear)) return "";
    const bool is_lopsided = (runs_[0].steps > budget_.steps) != (runs_[1].steps > budget_.steps);
    return (witness_.one_goes_on(start_, budget_).result == fails) == is_lopsided
               ? ""
               : "it is misjudged whether just one run outlasts the budget";
  }

  const VerifierRules& rules_;
  Model model_;
  DrawnPair drawn_;
  VarSet observed_;
  PairWitness witness_;
  Store start_;
  Budget budget_;
  std::array<plain::Trace, 2> runs_;
  std::optional<bool> differ_;
};

Verdict pair_witness_agrees(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  return size(c.body()) > 200 ? Verdict::over_budget() : PairRuns(tools, c, rng).judge();
}

}  // namespace

Properties pair_run_properties() {
  return {{.id = "equiv.witness",
           .statement = "On any budget, two runs are said to differ, or to agree, only if the "
                        "plain runs do, and short runs are decided.",
           .parts = {Part::verifier, Part::values},
           .inputs = {.scale = Scale::tiny, .choice = true},
           .cost = Cost::moderate,
           .check = pair_witness_agrees}};
}

}  // namespace imp
