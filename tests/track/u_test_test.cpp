#include "track/u_test.hpp"

#include <bit>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>

#include "generators/rng.hpp"

namespace imp::track {
namespace {

using Values = std::vector<double>;

/// U, from its definition, where the set bits of `chosen` pick the first sample.
double wins(const Values& all, unsigned chosen) {
  double u = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t j = 0; j < all.size(); ++j) {
      if ((chosen >> i & 1U) == 1 && (chosen >> j & 1U) == 0)
        u += all[i] == all[j] ? 0.5 : double(all[i] > all[j]);
    }
  }
  return u;
}

double by_every_split(const Values& all, std::size_t first) {
  const double seen = wins(all, (1U << first) - 1);
  double splits = 0;
  double at_most = 0;
  double at_least = 0;
  for (unsigned chosen = 0; chosen < 1U << all.size(); ++chosen) {
    if (std::size_t(std::popcount(chosen)) != first) continue;
    const double u = wins(all, chosen);
    splits += 1;
    at_most += double(u <= seen);
    at_least += double(u >= seen);
  }
  return std::min(1.0, 2 * std::min(at_most, at_least) / splits);
}

Values run_from(double first, std::size_t count) {
  Values values(count);
  std::iota(values.begin(), values.end(), first);
  return values;
}

TEST(UTest, AgreesWithTryingEverySplitEvenUnderTies) {
  Rng rng(1);
  for (int trial = 0; trial < 200; ++trial) {
    Values all(2 + rng.below(9));
    for (double& value : all) value = double(rng.below(7));
    const std::size_t first = 1 + rng.below(all.size() - 1);
    EXPECT_NEAR(u_test(std::span(all).first(first), std::span(all).subspan(first)),
                by_every_split(all, first), 1e-12);
  }
}

TEST(UTest, NeedsFourRepetitionsForTheUsualLevel) {
  EXPECT_DOUBLE_EQ(least_p_value(3, 3), 2.0 / 20);
  EXPECT_DOUBLE_EQ(least_p_value(4, 4), 2.0 / 70);
}

TEST(UTest, ApproximatesLargeSamplesByTheNormalCurve) {
  // U = 612.5, with mean 800 and, for 35 tied pairs, variance 10795.57: z = 187 / 103.90.
  EXPECT_NEAR(u_test(run_from(0, 40), run_from(5, 40)), 0.0719, 1e-4);
  EXPECT_LT(u_test(run_from(0, 500), run_from(500, 500)), 1e-100);
  EXPECT_EQ(u_test(Values(50, 7), Values(50, 7)), 1);
}

}  // namespace
}  // namespace imp::track
