#include "harness/check/search.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/check/feedback.hpp"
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
      seed_(plan.seed),
      batch_size_(plan.batch_size),
      patience_(plan.groups_by_form ? Patience::brief : Patience::full),
      learns_(Feedback::applies(plan, of)) {}

std::uint64_t Search::stretch_length(std::uint64_t begin, std::uint64_t count) const {
  return learns_ ? Feedback::stretch_length(begin, count) : count;
}

void Search::set_range(std::uint64_t begin, std::uint64_t end) {
  begin_ = next_ = counted_ = begin;
  end_ = end;
}

void Search::run(const Workbench& bench, Stretch& stretch,
                 const std::function<bool()>& must_stop) const {
  const Stopwatch stopwatch;
  Feedback feedback(generator, property, seed_);
  if (learns_ && !feedback.catch_up(bench, stretch.begin, must_stop)) return;
  std::vector<Case> batch;
  bench.set_patience(patience_);
  for (std::uint64_t number = stretch.begin;
       number < stretch.end && (stretch.on_failure || number < first_failure_) && !must_stop();
       ++number) {
    const CaseInHand in_hand(crash_message, number);
    const std::size_t place = (number - stretch.begin) % batch_size_;
    if (place == 0) {
      batch.clear();
      for (std::uint64_t i = number; i < std::min(stretch.end, number + batch_size_); ++i)
        batch.push_back(learns_ ? feedback.draw(i) : case_of(generator, property, seed_, i));
      if (bench.batcher) bench.batcher->expect(batch);
    }
    Case& c = batch[place];
    const std::optional<Verdict> verdict = bench.judge(property, c);
    if (!verdict) break;
    count_verdict(*verdict, stretch.tally);
    if (learns_) feedback.learn(c, *verdict);
    if (!verdict->failed()) continue;
    Failure failed{number, std::move(c), verdict->reason(), {}};
    for (const Observation& side : verdict->sides())
      failed.accounts.push_back({side.who, side.gave});
    if (!stretch.on_failure) {
      stretch.failure = std::move(failed);
      break;
    }
    stretch.on_failure(std::move(failed));
  }
  bench.set_patience(Patience::full);
  stretch.tally.seconds = stopwatch.seconds();
}

Stretch Search::take() {
  const std::uint64_t begin = next_;
  next_ += std::min(stretch_length(next_, stride_), end_ - next_);
  return {begin, next_};
}

void Search::hand_in(Stretch stretch) {
  // Long enough that the lock is rarely taken, and short enough that the cores finish together.
  constexpr double kSeconds = 0.004;
  if (batch_size_ > 1) {
    // The first files are short, so that a fault at the start or the end of one shows.
    stride_ = std::min<std::uint64_t>(batch_size_, 2 * stride_);
  } else if (stretch.tally.seconds < kSeconds && stretch.tally.cases == stride_) {
    stride_ *= 2;
  } else if (stretch.tally.seconds > 4 * kSeconds) {
    stride_ = (stride_ + 1) / 2;
  }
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
