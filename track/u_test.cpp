#include "track/u_test.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace imp::track {
namespace {

constexpr std::size_t kMostForExactTest = 60;

/// Twice the rank of each value. Tied values share the mean of their ranks, which doubling keeps
/// whole.
std::vector<std::size_t> doubled_ranks(const std::vector<double>& values) {
  std::vector<double> sorted = values;
  std::ranges::sort(sorted);
  std::vector<std::size_t> ranks;
  ranks.reserve(values.size());
  for (const double value : values) {
    const auto [first, past] = std::equal_range(sorted.begin(), sorted.end(), value);
    ranks.push_back(std::size_t((first - sorted.begin()) + (past - sorted.begin()) + 1));
  }
  return ranks;
}

/// The smaller tail at `sum`, among the sums of all choices of `chosen` ranks.
double exact_tail(const std::vector<std::size_t>& ranks, std::size_t chosen, std::size_t sum) {
  const std::size_t greatest = 2 * ranks.size() * chosen;
  std::vector ways(chosen + 1, std::vector<double>(greatest + 1));  // By count, then by sum.
  ways[0][0] = 1;
  for (const std::size_t rank : ranks) {
    for (std::size_t count = chosen; count > 0; --count) {
      for (std::size_t s = rank; s <= 2 * ranks.size() * count; ++s)
        ways[count][s] += ways[count - 1][s - rank];
    }
  }
  const std::vector<double>& all = ways[chosen];
  const auto at = all.begin() + std::ptrdiff_t(sum);
  const double below = std::accumulate(all.begin(), at, 0.0);
  const double above = std::accumulate(at + 1, all.end(), 0.0);
  return (std::min(below, above) + *at) / (below + *at + above);
}

double normal_tail(const std::vector<std::size_t>& ranks, std::size_t chosen, std::size_t sum) {
  const auto n = double(ranks.size());
  const auto k = double(chosen);
  double squares = 0;
  for (const std::size_t rank : ranks) squares += std::pow(double(rank) - (n + 1), 2);
  const double variance = k * (n - k) * squares / (n * (n - 1));
  // Less half a rank, for continuity.
  const double distance = std::abs(double(sum) - (k * (n + 1))) - 1;
  return distance <= 0 ? 0.5 : std::erfc(distance / std::sqrt(2 * variance)) / 2;
}

}  // namespace

double u_test(std::span<const double> a, std::span<const double> b) {
  std::vector<double> values(a.begin(), a.end());
  values.insert(values.end(), b.begin(), b.end());
  const std::vector<std::size_t> ranks = doubled_ranks(values);
  const std::size_t sum =
      std::accumulate(ranks.begin(), ranks.begin() + std::ssize(a), std::size_t{0});
  const auto tail = values.size() <= kMostForExactTest ? exact_tail : normal_tail;
  return std::min(1.0, 2 * tail(ranks, a.size(), sum));
}

double least_p_value(std::size_t a, std::size_t b) {
  std::vector<double> apart(a + b);
  std::iota(apart.begin(), apart.end(), 0.0);
  return u_test(std::span(apart).first(a), std::span(apart).last(b));
}

}  // namespace imp::track
