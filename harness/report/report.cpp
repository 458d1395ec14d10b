#include "harness/report/report.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp {

void Tally::add(const Tally& later) {
  cases += later.cases;
  decided += later.decided;
  over_budget += later.over_budget;
  seconds += later.seconds;
  if (premise.empty()) premise = later.premise;
}

void Report::judge(PropertyResult& result) const {
  constexpr std::uint64_t kCasesToJudgeBudgets = 40;
  const Tally& tally = result.tally;
  const auto conclude = [&](Status status, std::string reason = "") {
    result.status = status;
    result.reason = std::move(reason);
  };
  const std::uint64_t fair =
      programs == Programs::fixed ? tally.decided + tally.over_budget : tally.cases;
  if (!result.counterexamples.empty()) {
    conclude(Status::fail);
  } else if (!result.obstacle.empty()) {
    conclude(Status::inconclusive, result.obstacle);
  } else if (tally.cases == 0 && !result.impossibility.empty()) {
    conclude(Status::skipped, result.impossibility);
  } else if (tally.cases == 0) {
    conclude(Status::inconclusive, "no case was run");
  } else if (tally.cases < result.least_cases) {
    conclude(Status::inconclusive,
             fmt::format("a pass needs {} cases; allow more --time", result.least_cases));
  } else if (fair == 0) {
    conclude(Status::skipped, "never applies: " + tally.premise);
  } else if (programs == Programs::generated && tally.cases >= kCasesToJudgeBudgets &&
             4 * tally.over_budget > tally.cases) {
    conclude(Status::inconclusive,
             "over a quarter of the cases were declined or ran out of budget: does something never "
             "end?");
  } else if (tally.decided * 100 >= fair * kLeastDecidedPercent) {
    conclude(Status::pass);
  } else {
    const bool is_budget = 2 * tally.over_budget >= tally.cases - tally.decided;
    conclude(Status::inconclusive, fmt::format("too few cases are decided: {}",
                                               is_budget ? "a budget ran out" : tally.premise));
  }
}

void Report::settle() {
  for (PropertyResult& result : results) judge(result);
  if (shard.count > 1) return;  // The other shards may have what this one lacks.
  for (const std::string& pattern : patterns.empty() ? std::vector<std::string>{"*"} : patterns) {
    const auto answers = [&](const PropertyResult& r) {
      return matches(pattern, r.id) && r.status != Status::skipped;
    };
    if (std::ranges::any_of(results, answers)) continue;
    for (PropertyResult& result : results) {
      if (matches(pattern, result.id)) result.status = Status::inconclusive;
    }
  }
}

std::size_t Report::count(Status status) const {
  return std::size_t(std::ranges::count(results, status, &PropertyResult::status));
}

Status Report::status() const {
  if (count(Status::fail) > 0) return Status::fail;
  const bool is_sound = complete && count(Status::inconclusive) == 0 && count(Status::pass) > 0;
  return is_sound ? Status::pass : Status::inconclusive;
}

}  // namespace imp
