#include "harness/check/feedback.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "generators/offspring.hpp"
#include "src/core/walk.hpp"

namespace imp {

std::uint64_t Feedback::stretch_length(std::uint64_t begin, std::uint64_t count) {
  return begin < kFirstCase ? std::min(count, kFirstCase - begin) : kBlock - (begin % kBlock);
}

bool Feedback::applies(const Plan& plan, const Property& property) {
  const Space& space = plan.space;
  const bool is_guided =
      space.generation == Generation::guided && space.given.empty() && !space.exhaustive_size;
  return plan.is_outside && plan.batch_size == 1 && is_guided && property.demand.idioms;
}

bool Feedback::catch_up(const Workbench& bench, std::uint64_t number,
                        const std::function<bool()>& must_stop) {
  for (std::uint64_t i = block_start(number); i < number; ++i) {
    Case c = draw(i);
    const std::optional<Verdict> verdict = must_stop() ? std::nullopt : bench.judge(property_, c);
    if (!verdict) return false;
    learn(c, *verdict);
  }
  return true;
}

Case Feedback::draw(std::uint64_t number) {
  constexpr std::uint64_t kFresh = 96;  // Until then, nearly every answer is new.
  constexpr std::size_t kOffspringPercent = 30;
  if (block_start(number) == number) {
    seen_.clear();
    kept_.clear();
  }
  Rng rng = Rng::for_case(~seed_, property_.id, number);
  if (number % kBlock >= kFresh && !kept_.empty() && rng.percent(kOffspringPercent)) {
    // What was still new late in the block is the rarest.
    const Case& parent = kept_[kept_.size() - 1 - rng.below((kept_.size() + 2) / 3)];
    const Case& donor = rng.pick(kept_);
    if (std::optional<Case> child = offspring(rng, generator_, parent, donor))
      return std::move(*child);
  }
  return case_of(generator_, property_, seed_, number);
}

void Feedback::learn(const Case& c, const Verdict& verdict) {
  constexpr std::size_t kLargest = 120;  // A large program has something new by its bulk alone.
  const std::size_t known = seen_.size();
  seen_.insert(verdict.features.begin(), verdict.features.end());
  if (seen_.size() > known && size(c.body()) <= kLargest) kept_.push_back(c);
}

}  // namespace imp
