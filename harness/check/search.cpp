#include "harness/check/search.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "src/support/signals.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Space space_without(Space space, Constructs without) {
  space.allowed = space.allowed - without;
  return space;
}

}  // namespace

std::optional<Verdict> judge_unless_interrupted(const Property& property, const Toolchain& tools,
                                                const Case& c) {
  try {
    return property.judge(tools, c);
  } catch (const Interrupted&) {
    return std::nullopt;
  }
}

void count_verdict(const Verdict& verdict, Tally& tally) {
  ++tally.cases;
  if (verdict.is_decided()) {
    ++tally.decided;
  } else if (verdict.kind() == Verdict::Kind::over_budget) {
    ++tally.over_budget;
  } else if (tally.premise.empty()) {
    tally.premise = verdict.reason();
  }
}

Search::Search(const Plan& plan, const Property& of, Constructs without)
    : property(of),
      generator(space_without(plan.space, without | plan.avoided), of.demand),
      repeat(plan.repeat(of, without)),
      crash_message(fmt::format(
          "\nimpcheck: crashed in {}, on case \a or while shrinking it.\nTo repeat: {}\a\n", of.id,
          printable(repeat))),
      seed_(plan.seed) {}

void Search::set_range(std::uint64_t begin, std::uint64_t end) {
  begin_ = next_ = counted_ = begin;
  end_ = end;
}

void Search::run(const Toolchain& tools, Stretch& stretch,
                 const std::function<bool()>& must_stop) const {
  const Stopwatch stopwatch;
  for (std::uint64_t number = stretch.begin;
       number < stretch.end && number < first_failure_ && !must_stop(); ++number) {
    const CaseInHand in_hand(crash_message, number);
    Case c = case_of(generator, property, seed_, number);
    const std::optional<Verdict> verdict = judge_unless_interrupted(property, tools, c);
    if (!verdict) break;
    count_verdict(*verdict, stretch.tally);
    if (!verdict->failed()) continue;
    stretch.failure = {number, std::move(c), verdict->reason(), {}};
    for (const Observation& side : verdict->sides())
      stretch.failure->accounts.push_back({side.who, side.gave});
    break;
  }
  stretch.tally.seconds = stopwatch.seconds();
}

Stretch Search::take() {
  const std::uint64_t begin = next_;
  next_ += std::min(stride_, end_ - next_);
  return {begin, next_};
}

void Search::hand_in(Stretch stretch) {
  // Long enough that the lock is rarely taken, and short enough that the cores finish together.
  constexpr double kSeconds = 0.004;
  if (stretch.tally.seconds < kSeconds && stretch.tally.cases == stride_) stride_ *= 2;
  if (stretch.tally.seconds > 4 * kSeconds) stride_ = (stride_ + 1) / 2;
  if (stretch.failure)
    first_failure_ = std::min(first_failure_.load(), stretch.failure->number.value_or(0));
  early_.emplace(stretch.begin, std::move(stretch));
  while (!failure && early_.contains(counted_)) {
    Stretch next = std::move(early_.extract(counted_).mapped());
    tally.add(next.tally);
    failure = std::move(next.failure);
    counted_ = next.end;
  }
}

}  // namespace imp
