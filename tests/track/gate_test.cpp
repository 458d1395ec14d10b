#include <gmock/gmock.h>

#include "generators/rng.hpp"
#include "tests/track/reports.hpp"
#include "track/comparison.hpp"
#include "track/google.hpp"

namespace imp::track {
namespace {

Comparison judged(const Report& before, const Report& after, const Gate& gate = {}) {
  return compare(read_google_benchmark({"", before.text()}),
                 read_google_benchmark({"", after.text()}), gate);
}

Finding finding(const std::vector<double>& before, const std::vector<double>& after,
                const Gate& gate = {}) {
  return judged(Report().rows("a", before), Report().rows("a", after), gate).differences[0].finding;
}

TEST(Gate, ASlowDownIsBothLargeAndSignificant) {
  EXPECT_EQ(finding(around(100), around(130)), Finding::slower);
  EXPECT_EQ(finding(around(130), around(100)), Finding::faster);
  EXPECT_EQ(finding(around(100), around(110)), Finding::same);
  EXPECT_EQ(finding(around(100), around(105), {.threshold = 0.02}), Finding::slower);
  EXPECT_EQ(finding({60, 80, 100, 150, 190}, {70, 90, 130, 160, 180}), Finding::noisy);
  EXPECT_EQ(finding({99, 100, 101, 102, 98}, {99, 100, 101, 102, 9000}), Finding::same);
}

TEST(Gate, CatchesAPlantedSlowDownAndIsQuietOnNoise) {
  Rng rng(7);
  const auto noisy = [&](double centre) {
    std::vector<double> times(10);
    for (double& time : times) time = centre * (0.92 + (double(rng.below(160)) / 1000));
    return times;
  };
  for (int trial = 0; trial < 50; ++trial) {
    EXPECT_NE(finding(noisy(100), noisy(100)), Finding::slower);
    EXPECT_EQ(finding(noisy(100), noisy(130)), Finding::slower);
  }
}

TEST(Gate, TooFewRepetitionsDependsOnTheLevel) {
  EXPECT_EQ(finding(around(100, 3), around(200, 3)), Finding::too_few);
  EXPECT_EQ(finding(around(100, 4), around(200, 4)), Finding::slower);
  EXPECT_EQ(finding(around(100, 4), around(200, 4), {.alpha = 0.01}), Finding::too_few);
  EXPECT_EQ(finding(around(100, 50), around(200, 1)), Finding::too_few);
}

TEST(Gate, WhatCannotBeJudgedIsNoPass) {
  const Report good = Report().rows("a", around(100)).rows("b", around(100));
  const Report one = Report().rows("a", around(100));
  for (const Report& after :
       {Report(one).row("b", 100), Report(one).error("b", "failed"),
        Report(one).aggregate("b", "median", 100), Report().rows("c", around(100)),
        Report("beta").rows("a", around(100))})
    EXPECT_EQ(judged(good, after).decision, Decision::inconclusive) << after.text();
  EXPECT_EQ(judged(Report().rows("a", around(0)), one).decision, Decision::inconclusive);
  EXPECT_EQ(judged(good, Report(one).rows("c", around(100))).decision, Decision::pass);
}

TEST(Gate, ASlowDownOutranksWhatIsUndecided) {
  EXPECT_EQ(judged(Report().rows("a", around(100)), Report().rows("a", around(130)).error("b", ""))
                .decision,
            Decision::fail);
}

TEST(Gate, AnotherMachineIsJudgedOnlyOnRequest) {
  const Report before = Report("alpha").rows("a", around(100));
  const Report after = Report("beta").rows("a", around(130));
  EXPECT_EQ(judged(before, after).decision, Decision::inconclusive);
  const Comparison forced = judged(before, after, {.any_machine = true});
  EXPECT_EQ(forced.decision, Decision::fail);
  EXPECT_THAT(forced.notices, testing::Contains(testing::HasSubstr("machines differ")));
}

TEST(Gate, EachBenchmarkIsJudgedByItsOwnClock) {
  const auto waits_longer = [](const std::string& name, const Gate& gate) {
    return judged(Report().rows(name, around(100)),
                  Report().rows(name, around(200), {{"cpu_time", 100}}), gate)
        .differences[0];
  };
  EXPECT_EQ(waits_longer("a", {}).finding, Finding::same);
  EXPECT_THAT(waits_longer("a", {}).message, testing::HasSubstr("+100.0% in real time"));
  EXPECT_EQ(waits_longer("a", {.clock = Clock::real}).finding, Finding::slower);
  EXPECT_EQ(waits_longer("a/real_time/threads:2", {}).finding, Finding::slower);
  EXPECT_EQ(waits_longer("a/manual_time", {}).finding, Finding::slower);
}

}  // namespace
}  // namespace imp::track
