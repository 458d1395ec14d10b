#include "harness/check/hunt.hpp"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "harness/check/counterexample.hpp"
#include "src/core/walk.hpp"
#include "src/support/signals.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/thread.hpp"

namespace imp {
namespace {

/// Every hunter gets this many cases even after another has killed, so that the matrix shows them
/// all.
constexpr std::uint64_t kMatrixCases = 256;

constexpr std::uint64_t kSolverShareOfAHunt = 32;
constexpr std::size_t kBriefPatience = 1000;

std::size_t bulk(const Case& c) {
  return size(c.body()) + (2 * (c.context.before.size() + c.context.after.size()));
}

class Hunt {
 public:
  Hunt(const Plan& plan, const Fault& fault) : plan_(plan), bench_{fault.toolchain()} {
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
            {search.property.id, search.failure->number.value_or(0) + 1, search.tally.seconds});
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
    const bool is_open = !has_kill();
    for (Search& search : searches_) {
      if (search.failure) continue;
      // Until there is a kill, the solver's properties get more than their usual share.
      const std::uint64_t least = is_open ? cases / kSolverShareOfAHunt : 0;
      Stretch stretch{search.tally.cases, std::max(least, search.property.share_of(cases))};
      search.run(bench_, stretch, is_interrupted);
      search.tally.add(stretch.tally);
      search.failure = std::move(stretch.failure);
    }
    result_.cases = cases;
  }

  /// A counterexample on its way down, and the search that first met it.
  struct Candidate {
    const Search* judge;
    const Search* finder;
    Shrunk shrunk;
  };

  /// Shrinks `from` further under the property of `judge`, if that fails on it.
  [[nodiscard]] std::optional<Candidate> shrunk_by(const Search& judge, const Candidate& from,
                                                   std::size_t patience) const {
    const CaseInHand in_hand(from.finder->crash_message,
                             from.finder->failure.value().number.value_or(0));
    if (!judge.generator.draws(from.shrunk.smallest.model)) return std::nullopt;
    const Verdict verdict = judge.property.judge(bench_.tools, from.shrunk.smallest);
    if (!verdict.failed()) return std::nullopt;
    ShrinkPlan steps = shrink_plan(judge.property, bench_, judge.generator, verdict.reason());
    steps.patience = patience;
    Candidate next{&judge, from.finder, shrink(from.shrunk.smallest, steps)};
    if (!from.shrunk.sizes.empty())
      next.shrunk.sizes.insert(next.shrunk.sizes.begin(), from.shrunk.sizes.begin(),
                               from.shrunk.sizes.end() - 1);
    return next;
  }

  // One property may show the fault on a smaller program than another can. So each killer's case
  // takes the cheap steps, the smallest is offered to the others, and the result is shrunk in full.
  void shrink_best() {
    std::optional<Candidate> best;
    const auto consider = [&](const Search& judge, const Candidate& from, std::size_t patience) {
      const Property& property = judge.property;
      if (best && (property.calls_solver || property.demand.is_seed_only)) return;
      std::optional<Candidate> next = shrunk_by(judge, from, patience);
      if (next && (!best || bulk(next->shrunk.smallest) < bulk(best->shrunk.smallest)))
        best = std::move(next);
    };
    // The size of a case that is only a seed means nothing, so those come last.
    for (const bool is_seed_only : {false, true}) {
      for (const Search& search : searches_) {
        if (search.failure && search.property.demand.is_seed_only == is_seed_only)
          consider(search, {&search, &search, {search.failure->c, {}}}, 0);
      }
    }
    if (!best) return;
    for (const Search& search : searches_) consider(search, *best, kBriefPatience);
    const Candidate last = shrunk_by(*best->judge, *best, ShrinkPlan().patience).value_or(*best);
    const Property& property = last.judge->property;
    const std::uint64_t number = last.finder->failure.value().number.value_or(0);
    Counterexample found =
        explain(property, last.shrunk.smallest, property.judge(bench_.tools, last.shrunk.smallest));
    found.shrinking = last.shrunk.sizes;
    found.origin = fmt::format("case {} of {}", number, last.finder->property.id);
    found.repeat = last.finder->repeat + std::to_string(number);
    result_.counterexample = std::move(found);
  }

  Plan plan_;
  Workbench bench_;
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
