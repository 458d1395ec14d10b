#include "harness/check/feedback.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "generators/offspring.hpp"
#include "src/core/walk.hpp"

namespace imp {

std::uint64_t Feedback::range_length(std::uint64_t begin, std::uint64_t count) const {
  if (!learns_) return count;
  return begin < kFirstCase ? std::min(count, kFirstCase - begin) : kBlock - (begin % kBlock);
}

Case Feedback::draw(std::uint64_t number) {
  constexpr std::uint64_t kFresh = 96;  // Until then, nearly every answer is new.
  constexpr std::size_t kOffspringPercent = 30;
  if (!learns_) return source_.draw(number);
  if (block_start(number) == number) {
    seen_.clear();
    kept_.clear();
  }
  Rng rng = Rng::for_case(~source_.seed, source_.property.id, number);
  if (number % kBlock >= kFresh && !kept_.empty() && rng.percent(kOffspringPercent)) {
    // What was still new late in the block is the rarest.
    const Case& parent = kept_[kept_.size() - 1 - rng.below((kept_.size() + 2) / 3)];
    const Case& donor = rng.pick(kept_);
    if (std::optional<Case> child = offspring(rng, source_.generator, parent, donor))
      return std::move(*child);
  }
  return source_.draw(number);
}

void Feedback::learn(const Case& c, const Verdict& verdict) {
  constexpr std::size_t kLargest = 120;  // Any large program draws some new answer.
  if (!learns_) return;
  const std::size_t known = seen_.size();
  seen_.insert(verdict.features.begin(), verdict.features.end());
  if (seen_.size() > known && size(c.body()) <= kLargest) kept_.push_back(c);
}

}  // namespace imp
