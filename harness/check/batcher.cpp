#include "harness/check/batcher.hpp"

#include <algorithm>

#include "properties/saved_case.hpp"

namespace imp {

void Batcher::expect(std::span<const Case> cases) {
  if (smallest_failed_ && !is_explained_ && unjudged_.empty()) {
    largest_ = std::max({std::size_t{1}, *smallest_failed_ / 2, largest_ / 4});
    has_fallen_back_ = true;
  } else if (!smallest_failed_ && cases_.size() > largest_) {
    // The cause may have been chance, such as a busy machine.
    largest_ += (largest_ + 7) / 8;
  }
  smallest_failed_.reset();
  is_explained_ = false;
  cases_.assign(cases.begin(), cases.end());
  verdicts_.assign(cases.size(), std::nullopt);
  places_.clear();
  unjudged_.clear();
  for (std::size_t i = 0; i < cases.size(); ++i)
    places_.emplace(to_text(SavedCase{"", cases[i]}), i);
  for (std::size_t i = 0; i < cases.size(); i += largest_)
    unjudged_.push_back({i, std::min(i + largest_, cases.size())});
}

std::optional<Verdict> Batcher::verdict(const Case& c) {
  const auto place = places_.find(to_text(SavedCase{"", c}));
  if (place == places_.end()) return std::nullopt;
  const std::size_t i = place->second;
  for (;;) {
    const auto holder =
        std::ranges::find_if(unjudged_, [&](Group g) { return g.begin <= i && i < g.end; });
    if (holder == unjudged_.end()) return verdicts_[i];
    const auto [begin, end] = *holder;
    unjudged_.erase(holder);
    if (end - begin == 1) return std::nullopt;
    if (std::optional<Verdicts> found =
            judge_many_(std::span(cases_).subspan(begin, end - begin))) {
      std::ranges::move(*found, verdicts_.begin() + std::ptrdiff_t(begin));
      if (!found->empty() && found->size() < end - begin)
        unjudged_.push_back({begin + found->size(), end});
    } else {
      smallest_failed_ = std::min(smallest_failed_.value_or(SIZE_MAX), end - begin);
      const std::size_t middle = (begin + end) / 2;
      unjudged_.insert(unjudged_.end(), {{begin, middle}, {middle, end}});
    }
  }
}

}  // namespace imp
