#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <string_view>
#include <utility>

namespace imp {

/// SplitMix64. The standard distributions differ between libraries and RapidCheck's generator is
/// slow to seed; this gives the same cases everywhere, and costs nothing to start for each.
class Rng {
 public:
  explicit Rng(std::uint64_t seed) : state_(seed) {}

  /// The stream of one case, which depends on nothing else.
  static Rng for_case(std::uint64_t seed, std::string_view stream, std::uint64_t number) {
    std::uint64_t hash = Rng(seed).next();
    for (const char c : stream) hash = (hash * 0x100000001B3U) ^ static_cast<unsigned char>(c);
    return Rng(Rng(hash).next() ^ Rng(number).next());
  }

  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }
  /// From 0 to `n - 1`, for `n` below 2^32.
  std::size_t below(std::size_t n) { return ((next() >> 32U) * n) >> 32U; }
  std::int64_t between(std::int64_t least, std::int64_t greatest) {
    return least + std::int64_t(below(std::size_t(greatest - least + 1)));
  }
  /// Each doubling of the range is about as likely as the last.
  std::size_t long_tailed(std::size_t least, std::size_t greatest) {
    const std::size_t low = least << below(std::size_t(std::bit_width((greatest - 1) / least)));
    return low + below(std::min(2 * low, greatest) - low + 1);
  }
  bool percent(std::size_t chance) { return below(100) < chance; }
  bool coin() { return (next() & 1U) != 0; }

  template <class List>
  decltype(auto) pick(const List& list) {
    return list[below(std::size(list))];
  }
  /// An index, with the chance that its weight gives it. Not all weights are 0.
  template <class Weights>
  std::size_t weighted(const Weights& weights) {
    return pick_index(weights, std::identity());
  }

  /// One of the options, with the chance that its weight gives it.
  template <class Option>
  Option choose(std::initializer_list<std::pair<Option, int>> options) {
    return options.begin()[pick_index(options, [](const auto& option) { return option.second; })]
        .first;
  }
  template <class Option, std::size_t kCount>
  Option choose(const std::array<std::pair<Option, int>, kCount>& options) {
    return options[pick_index(options, [](const auto& option) { return option.second; })].first;
  }

 private:
  std::size_t pick_index(const auto& list, const auto& weight_of) {
    std::size_t total = 0;
    for (const auto& entry : list) total += std::size_t(weight_of(entry));
    auto at = std::begin(list);
    for (std::size_t rest = below(total); rest >= std::size_t(weight_of(*at)); ++at)
      rest -= std::size_t(weight_of(*at));
    return std::size_t(at - std::begin(list));
  }
  std::uint64_t state_;
};

}  // namespace imp
