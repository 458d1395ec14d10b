// What a comparison of two times does not see: counters, and small steps that add up.

#include <cmath>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/track/command.hpp"

namespace imp::track {
namespace {

using testing::HasSubstr;
using testing::Not;

class Counters : public TrackCommand {
 protected:
  /// A repetition for each value.
  void with(const std::string& file, const std::vector<double>& values,
            const std::string& host = "alpha") const {
    Report report(host);
    for (const double value : values) report.row("cc", 100 + (value / 1e6), {{"size", value}});
    write(file, report.text());
  }
};

TEST_F(Counters, ThatNeverVaryNeedNoRepetitions) {
  with("100.json", {100});
  with("105.json", {105});
  with("300.json", {300});
  expect("300.json --baseline 100.json --counter size", 1, "HIGHER");
  expect("100.json --baseline 300.json --counter size", 1, "LOWER");
  expect("105.json --baseline 100.json --counter size", 0, "the times were not judged");
  expect("105.json --baseline 100.json --counter size --threshold 0", 1, "+5.0%");
  expect("100.json --baseline 300.json --counter size:lower", 0, "pass: ");
  expect("300.json --baseline 100.json --counter size:lower", 1, "size rose");
  expect("300.json --baseline 100.json --counter size:higher", 0, "pass: ");
  expect("100.json --baseline 300.json --counter size:higher", 1, "size fell");
  with("0.json", {0});
  expect("100.json --baseline 0.json --counter size", 1, "HIGHER");
  expect("0.json --baseline 0.json --counter size", 0, "pass: ");
  with("far.json", {300}, "beta");
  expect("far.json --baseline 100.json --counter size", 1, "HIGHER");
  expect("far.json --baseline 300.json --counter size", 0, "the machines differ");
}

TEST_F(Counters, ThatVaryAreTestedAsTimesAre) {
  with("rate.json", {1000 / 3.0});
  with("half.json", {500 / 3.0});
  expect("half.json --baseline rate.json --counter size", 3, "too few repetitions");
  with("rates.json", around(1000));
  with("halves.json", around(500));
  with("far.json", around(500), "beta");
  expect("halves.json --baseline rates.json --counter size:higher", 1, "LOWER");
  expect("halves.json --baseline rates.json", 0, "cc size");
  expect("far.json --baseline rates.json --counter size", 3, "the machines differ");
}

TEST_F(Counters, ThatWereNotComparedNeverPass) {
  with("100.json", {100});
  write("none.json", Report().rows("cc", around(100)).text());
  expect("none.json --baseline 100.json --counter size", 3, "only one of the runs");
  expect("100.json --baseline none.json --counter size", 3, "only one of the runs");
  write("gaps.json",
        Report().row("cc", 1, {{"size", 100}}).row("cc", 1, {{"size", nullptr}}).text());
  expect("gaps.json --baseline 100.json --counter size", 3, "not a number");
  expect("100.json --baseline 100.json --counter sise", 2, "they have size");
  expect("100.json --history h --counter size", 2, "--baseline or --drift");
  write("error.json", Report().row("cc", 1, {{"size", 100}}).error("other", "no").text());
  expect("error.json --baseline 100.json --counter size", 3, "reported an error");
}

TEST_F(Counters, ThatAreNeverANumberNeverPass) {
  const auto beside_a_good_one = [](const Json& size) {
    return Report()
        .rows("a", around(1), {{"size", 1}})
        .rows("b", around(1), {{"size", size}})
        .text();
  };
  write("good.json", beside_a_good_one(10));
  write("nan.json", beside_a_good_one(nullptr));
  expect("nan.json --baseline nan.json --counter size --html p", 3, "not a number");
  expect("good.json --history h --commit a", 0, "recorded");
  for (const std::string commit : {"b", "c"})
    expect("nan.json --history h --drift 25% --counter size --commit " + commit, 3,
           "gave no number");
  expect("--history h --baseline previous --counter size --html p", 3, "not a number");
  expect("--history h --baseline previous --drift 25%", 0, "pass: ");
}

TEST_F(Counters, ThatNeverVaryFailOnAnotherMachineBesideThoseThatDo) {
  for (const auto& [host, size] : {std::pair{"alpha", 1}, {"beta", 3}}) {
    Report report(host);
    for (const double rate : around(1000)) report.row("cc", 100, {{"size", size}, {"rate", rate}});
    write(host, report.text());
  }
  expect("beta --baseline alpha --counter rate --counter size", 1, "fail: size changed");
  expect("beta --baseline alpha --counter rate --counter size:higher", 3, "the machines differ");
}

TEST_F(Counters, AreComparedWithThePreviousRunOfAnyMachine) {
  with("a.json", {100});
  with("b.json", {50}, "beta");
  with("c.json", {100, 100});
  expect("a.json b.json c.json --baseline previous --counter size:lower", 1, "+100.0%");
  with("big.json", {5e9});
  with("bigger.json", {5e9 + 1});
  expect("bigger.json --baseline big.json --counter size --threshold 0", 1, "5000000001");
}

TEST_F(Counters, LeaveTheGateOnTimesInForce) {
  write("a.json", Report().rows("cc", around(100), {{"size", 5}}).text());
  write("b.json", Report().rows("cc", around(200), {{"size", 5}}).text());
  expect("b.json --baseline a.json --counter size", 1, "SLOWER");
}

TEST_F(Counters, AreRecordedAndDrawn) {
  with("100.json", {100, 100});
  with("300.json", {300, 300});
  expect("100.json 300.json --history h", 0, "recorded 2 runs");
  const Json report = run("--history h --baseline previous --counter size --html p --json").json();
  EXPECT_EQ(report["counters"][0]["counter"], "size");
  EXPECT_EQ(report["counters"][0]["change"], 2);
  EXPECT_THAT(read("p"), HasSubstr("Trend of cc size"));
  // As an earlier release recorded it.
  ASSERT_EQ(sh("sed -i 's/,\"counters\":{[^}]*}//' h").status, 0);
  expect("300.json --history h", 0, "already recorded");
}

class Drifts : public TrackCommand {
 protected:
  /// Commits c0, c1 and so on.
  void record(const std::vector<double>& times, int repetitions = 9) const {
    for (std::size_t i = 0; i < times.size(); ++i) {
      write("r.json",
            Report().rows("sort", around(times[i], repetitions), {{"size", times[i]}}).text());
      ASSERT_EQ(run(fmt::format("r.json --history h --commit c{}", i)).status, 0);
    }
  }
};

TEST_F(Drifts, AreShownAndGatedInStepsThatEachPass) {
  std::vector<double> times(10);
  for (std::size_t i = 0; i < times.size(); ++i) times[i] = 100 * std::pow(1.08, i);
  record(times);
  expect("--history h --baseline previous --html p --markdown m", 0, "drift: sort +99.9% since c0");
  for (const char* file : {"p", "m"}) EXPECT_THAT(read(file), HasSubstr("c1 (+8.0%), c2 (+8.0%)"));
  expect("--history h --baseline previous --drift 25%", 1, "since the best recent run, 1 of 1");
  expect("--history h --drift 25%", 1, "fail: ");
  expect("--history h --drift 120%", 0, "pass: ");
  expect("--history h --drift 25% --recent 2", 0, "since c7");
  EXPECT_EQ(run("--history h --json").json()["drift"][0]["steps"].size(), 9);
}

TEST_F(Drifts, NameOnlyTheStepsThatLasted) {
  record({100, 100, 170, 100, 101, 130, 131, 130, 160, 160});
  expect("--history h", 0, "since c3 (100 ns to 160 ns), in steps at c5 (+28.7%), c8 (+23.1%)\n");
}

TEST_F(Drifts, AreNotSeenInATrendThatImproves) {
  record({200, 150, 100, 101});
  const Finished finished = run("--history h --drift 25%");
  EXPECT_EQ(finished.status, 0);
  EXPECT_THAT(finished.out, Not(HasSubstr("drift:")));
}

TEST_F(Drifts, SayWhatIsGoneAndThenForgetIt) {
  record({100});
  write("a.json", Report().rows("sort", around(100)).rows("b", around(1), {{"size", 1}}).text());
  write("b.json", Report().rows("sort", around(101)).rows("b", around(1), {{"size", 1}}).text());
  expect("a.json --history h --drift 25% --counter size", 3, "only one of the runs");
  expect("b.json --history h --drift 25% --counter size", 0, "pass: ");
  expect("r.json --history h --commit z --drift 25%", 0, "b is gone");
}

TEST_F(Drifts, AreNotHiddenByRetryingACommit) {
  record({100});
  for (const double time : {300, 301, 302}) {
    write("again.json", Report().rows("sort", around(time)).text());
    expect("again.json --history h --commit z --drift 25% --recent 1", 1, "since c0");
    expect("again.json --history alone --commit z --drift 25%", 3, "no earlier run");
  }
}

TEST_F(Drifts, SayThatOtherMachinesAreLeftOut) {
  write("far.json", Report("beta").rows("sort", around(10)).text());
  expect("far.json --history h", 0, "recorded 1 run");
  record({100, 101});
  expect("--history h --drift 25%", 0, "leaves out 1 recent run of other machines");
  EXPECT_THAT(run("--history h --drift 25% --recent 1").out, Not(HasSubstr("leaves out")));
  expect("--history h --drift 25% --any-machine", 1, "fail: ");
}

TEST_F(Drifts, CannotBeJudgedWithoutAPastOrRepetitions) {
  expect("old.json --history first --drift 25%", 3, "no earlier run");
  write("far.json", Report("beta").rows("sort/8", around(500)).text());
  expect("far.json --history first --drift 25%", 3, "no earlier run");
  expect("slow.json --baseline old.json --threshold 50% --drift 25%", 1, "drift: ");
  record({100, 108, 117, 127}, 1);
  expect("--history h --drift 25%", 3, "too few repetitions");
  expect("--history h --drift 25% --counter size", 1, "drift: sort size +27.0% since c0");
  expect("--history h --drift 25% --counter size:higher", 0, "pass: ");
}

}  // namespace
}  // namespace imp::track
