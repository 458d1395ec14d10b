#include "harness/hunt.hpp"

#include <algorithm>
#include <deque>

#include <fmt/core.h>

#include "harness/check/counterexample.hpp"
#include "harness/signals.hpp"
#include "harness/stopwatch.hpp"
#include "harness/thread.hpp"
#include "src/syntax/walk.hpp"

namespace imp {
namespace {

/// Every hunter gets this many cases even after another has killed, so that the matrix shows them
/// all.
constexpr std::uint64_t kMatrixCases = 256;

class Hunt {
 public:
  Hunt(const Plan& plan, const Fault& fault) : plan_(plan), tools_(fault.toolchain()) {
    plan_.command = [&](Constructs without) {
      return fmt::format("{} --fault {}", plan.command(without), fault.id);
    };
    result_.id = fault.id;
    result_.description = fault.description;
    if (fault.depth != Depth::shallow) result_.depth = name(fault.depth);
    if (const std::optional<SavedCase> known = fault.smallest_known())
      result_.smallest_known = size(known->c.body());
    for (const Property& property : plan_.properties) {
      if (std::ranges::count(property.parts, fault.part) == 0 ||
          CaseGenerator(plan.space, property.demand).impossibility())
        continue;
      searches_.emplace_back(plan_, property);
      result_.hunters.push_back(property.id);
    }
  }

  HuntResult finish() {
    const std::uint64_t limit = plan_.cases.value_or(kDefaultHuntCases);
    const Stopwatch stopwatch;
    while (!has_kill() && result_.cases < limit && !is_interrupted())
      advance_to(std::min(limit, (result_.cases * 3 / 2) + 4));
    result_.seconds = stopwatch.seconds();
    advance_to(std::max(result_.cases, std::min(limit, kMatrixCases)));
    for (const Search& search : searches_) {
      if (search.failure)
        result_.kills.push_back(
            {search.property.id, search.failure->number + 1, search.tally.seconds});
    }
    if (has_kill()) shrink_best();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool has_kill() const {
    return std::ranges::any_of(searches_,
                               [](const Search& search) { return search.failure.has_value(); });
  }

  void advance_to(std::uint64_t cases) {
    for (Search& search : searches_) {
      if (search.failure) continue;
      Stretch stretch{search.tally.cases, search.property.share_of(cases)};
      search.run(tools_, stretch, is_interrupted);
      search.tally.add(stretch.tally);
      search.failure = std::move(stretch.failure);
    }
    result_.cases = cases;
  }

  // Each killer's case takes the cheap steps, and the smallest is then shrunk in full.
  void shrink_best() {
    std::optional<Shrunk> best;
    const Search* winner = nullptr;
    const auto plan_for = [&](const Search& search) {
      return shrink_plan(search.property, tools_, search.generator, search.failure->how);
    };
    for (const Search& search : searches_) {
      if (!search.failure || (search.property.calls_solver && result_.kills.size() > 1 && best))
        continue;
      const CaseInHand in_hand(search.crash_message, search.failure->number);
      ShrinkPlan steps = plan_for(search);
      steps.patience = 0;
      Shrunk shrunk = shrink(search.failure->c, steps);
      if (best && best->sizes.back() <= shrunk.sizes.back()) continue;
      best = std::move(shrunk);
      winner = &search;
    }
    if (!best) return;
    const CaseInHand in_hand(winner->crash_message, winner->failure->number);
    const Shrunk last = shrink(best->smallest, plan_for(*winner));
    Counterexample found =
        explain(winner->property, last.smallest, winner->property.judge(tools_, last.smallest));
    found.shrinking = best->sizes;
    found.shrinking.insert(found.shrinking.end(), last.sizes.begin() + 1, last.sizes.end());
    found.origin = fmt::format("case {} of {}", winner->failure->number, winner->property.id);
    found.repeat = winner->repeat + std::to_string(winner->failure->number);
    result_.counterexample = std::move(found);
  }

  Plan plan_;
  Toolchain tools_;
  std::deque<Search> searches_;
  HuntResult result_;
};

}  // namespace

KillMatrix hunt(const Plan& plan, const Faults& quarry) {
  const Stopwatch stopwatch;
  KillMatrix matrix;
  matrix.seed = plan.seed;
  matrix.faults.resize(quarry.size());
  std::atomic<std::size_t> next = 0;
  in_parallel(plan.jobs, [&](std::size_t) {
    for (std::size_t i = next++; i < quarry.size(); i = next++)
      matrix.faults[i] = Hunt(plan, quarry[i]).finish();
  });
  matrix.complete = !is_interrupted();
  matrix.seconds = stopwatch.seconds();
  return matrix;
}

}  // namespace imp
