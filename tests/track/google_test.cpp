#include "track/google.hpp"

#include <gmock/gmock.h>

#include "tests/track/reports.hpp"
#include "track/history.hpp"

namespace imp::track {
namespace {

using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<Benchmark> benchmarks_in(const std::string& text) {
  return read_google_benchmark({"r.json", text}).benchmarks;
}

TEST(GoogleBenchmark, EveryUnitBecomesTheSameNanoseconds) {
  const Report report = Report()
                            .row("a", 1.1e6)
                            .row("a", 1100, {{"time_unit", "us"}})
                            .row("a", 1.1, {{"time_unit", "ms"}})
                            .row("a", 0.0011, {{"time_unit", "s"}});
  EXPECT_EQ(benchmarks_in(report.text()).at(0).cpu, std::vector(4, 1.1e6));
}

TEST(GoogleBenchmark, AggregatesAreNotRepetitions) {
  Report report;
  report.rows("a", {1, 2, 6});
  for (const char* kind : {"mean", "median", "stddev", "cv", "max"}) report.aggregate("a", kind, 3);
  report.aggregate("family", "BigO", 5).aggregate("family", "RMS", 5);
  EXPECT_THAT(benchmarks_in(report.text()),
              ElementsAre(Field(&Benchmark::cpu, ElementsAre(1, 2, 6))));
}

TEST(GoogleBenchmark, TheMedianStandsInWhereOnlyAggregatesWereKept) {
  const Report report =
      Report().aggregate("a", "mean", 3).aggregate("a", "median", 2).aggregate("a", "stddev", 9);
  EXPECT_THAT(benchmarks_in(report.text()),
              ElementsAre(Benchmark{"a", State::aggregated, "", {2}, {2}}));
}

TEST(GoogleBenchmark, OldVersionsMarkAggregatesBySuffixAlone) {
  EXPECT_THAT(benchmarks_in(R"({"benchmarks": [{"name": "a", "real_time": 1, "cpu_time": 2},
      {"name": "a_mean", "real_time": 5, "cpu_time": 5}, {"name": "a_RMS", "rms": 0.1}]})"),
              ElementsAre(Benchmark{"a", State::measured, "", {2}, {1}}));
  EXPECT_EQ(benchmarks_in(Report().row("find_median", 1).text()).at(0).name, "find_median");
}

TEST(GoogleBenchmark, OneErrorSpoilsABenchmark) {
  const Report report = Report()
                            .row("a", 1)
                            .error("a", "no disk")
                            .row("a", 1)
                            .row("b", 0, {{"skipped", true}, {"skip_message", "no GPU"}});
  EXPECT_THAT(benchmarks_in(report.text()), ElementsAre(Benchmark{"a", State::errored, "no disk"},
                                                        Benchmark{"b", State::skipped, "no GPU"}));
}

TEST(GoogleBenchmark, CountersMayBeNaNOrInfinite) {
  EXPECT_THAT(
      benchmarks_in(R"({"benchmarks": [{"name": "NaN \"} inf", "real_time": 1e-1,
      "cpu_time": 1E+1, "x": NaN, "y": -Infinity, "z": -nan}]})"),
      ElementsAre(Benchmark{
          "NaN \"} inf", State::measured, "", {10}, {0.1}, {{"x", {}}, {"y", {}}, {"z", {}}}}));
}

TEST(GoogleBenchmark, ReportsInOneFileArePooled) {
  const std::string text =
      Report().row("a/repeats:1/real_time", 1).text() + Report().row("a/real_time", 2).text();
  EXPECT_THAT(benchmarks_in(text),
              ElementsAre(Benchmark{"a/real_time", State::measured, "", {1, 2}, {1, 2}}));
}

TEST(GoogleBenchmark, TwoBenchmarksOfOneNameStayApart) {
  const Report report =
      Report().row("a", 2, {{"family_index", 1}}).row("a", 1, {{"family_index", 0}});
  EXPECT_THAT(benchmarks_in(report.text()),
              ElementsAre(Benchmark{"a", State::measured, "", {1}, {1}},
                          Benchmark{"a#2", State::measured, "", {2}, {2}}));
}

TEST(GoogleBenchmark, BadInputIsNamedWithItsPlace) {
  const std::string good = Report().row("a", 1).text();
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "r.json: the file is empty"},
      {"Benchmark  Time  CPU", "--benchmark_out=FILE"},
      {"{}", "no list \"benchmarks\""},
      {good.substr(0, good.size() - 9), "cut short"},
      {"{\n\n\"benchmarks\" []}", "line 3"},
      {R"({"benchmarks": []})", "no benchmarks"},
      {R"({"benchmarks": 3})", "\"benchmarks\" should be a list, but is 3"},
      {R"({"benchmarks": [3]})", "benchmarks[0]: expected an object"},
      {R"({"benchmarks": [{"name": "a"}]})", R"(benchmarks[0], "a": "cpu_time" is missing)"},
      {Report().row("a", -1).text(), "should be a time, but is -1"},
      {Report().row("a", 1, {{"cpu_time", "fast"}}).text(), "should be a time"},
      {Report().row("a", 1, {{"time_unit", "min"}}).text(), "'min', not ns"},
      {good + Report("beta").row("a", 1).text(), "report 2 is of another machine"},
      {history_line(read_google_benchmark({"", good})), "give it to --history"},
  };
  for (const auto& bad : cases)
    EXPECT_THAT([&] { benchmarks_in(bad.first); },
                ThrowsMessage<InputError>(HasSubstr(bad.second)));
}

TEST(History, KeepsAllOfARun) {
  Results run = read_google_benchmark(
      {"", Report().rows("a\n\"", around(0.3)).error("b", "x").aggregate("c", "mean", 2).text()});
  run.commit = "c0ffee";
  run.renames = {{"old", "new"}};
  const std::vector<Results> read = read_history({"h", "\n" + history_line(run) + "\n"}).runs;
  ASSERT_EQ(read.size(), 1);
  EXPECT_EQ(std::tie(read[0].commit, read[0].date, read[0].host, read[0].renames),
            std::tie(run.commit, run.date, run.host, run.renames));
  EXPECT_EQ(read[0].benchmarks, run.benchmarks);
}

TEST(History, BadLinesAreNamed) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"\n{\"impcheck_history\":2}", "h:2: the history has version 2"},
      {R"({"impcheck_history":1},)", "h:1: not JSON"},
      {"<<<<<<< HEAD", "h:1: a merge conflict"},
      {"{\"impcheck_history\":1,\"com\n{}", "h:1: not JSON"},
      {R"({"impcheck_history":1,"benchmarks":[{"state":"measured"}]})", "\"cpu_ns\" is missing"},
      {Report().row("a", 1).text(), "h:1: not a line of a history"},
  };
  for (const auto& bad : cases) {
    const Source source{"h", bad.first};
    EXPECT_THAT([&] { read_history(source); }, ThrowsMessage<InputError>(HasSubstr(bad.second)));
  }
}

}  // namespace
}  // namespace imp::track
