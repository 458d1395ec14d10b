#include "tests/track/command.hpp"

#include <gmock/gmock.h>

#include "src/support/markup.hpp"

namespace imp::track {
namespace {

TEST_F(TrackCommand, GatesAgainstAFile) {
  expect("same.json --baseline old.json", 0, "pass: ");
  expect("slow.json --baseline old.json", 1, "+30.0%");
  expect("- --baseline old.json < slow.json", 1, "SLOWER");
  for (const std::string threshold : {"40%", "40", "0.4"})
    expect("slow.json --baseline old.json --threshold " + threshold, 0, "more than 40%");
  write("once.json", Report().row("sort/8", 100).text());
  expect("once.json --baseline old.json", 3, "--benchmark_repetitions=10");

  const Json report = run("slow.json --baseline old.json --json").json();
  EXPECT_EQ(report["status"], "fail");
  EXPECT_EQ(report["benchmarks"][0]["status"], "slower");
  EXPECT_EQ(report["benchmarks"][0]["current"]["median_ns"], 130);
}

TEST_F(TrackCommand, AHistoryOnlyGrowsByLines) {
  expect("old.json --history h --commit aaaa11 --baseline previous", 3, "no earlier run");
  const std::string first = read("h");
  write("h", first.substr(0, first.size() - 1));
  expect("slow.json --history h --commit bbbb22 --baseline previous", 1, "recorded 1 run");
  expect("slow.json --history h --commit bbbb22 --baseline previous", 1, "already recorded");
  expect("same.json --history h --baseline aaaa --no-record", 0, "baseline: aaaa11");
  expect("--history h --baseline previous", 1, "SLOWER");
  EXPECT_THAT(read("h"), testing::StartsWith(first));
  EXPECT_EQ(std::ranges::count(read("h"), '\n'), 2);
}

TEST_F(TrackCommand, ThePreviousRunIsOfTheSameMachineIfThereIsOne) {
  write("far.json", Report("beta").rows("sort/8", around(10)).text());
  expect("old.json far.json --history h --baseline previous", 3, "machines differ");
  expect("same.json --history h --baseline previous", 0, "pass");
  expect("old.json --baseline far.json --machine ci", 1, "on ci");
}

TEST_F(TrackCommand, CommitsComeFromGit) {
  const Finished made =
      sh("git init -q -b trunk . && git -c user.name=t -c user.email=t@example.org commit -q "
         "--allow-empty -m t && git rev-parse HEAD");
  ASSERT_EQ(made.status, 0) << made.err;
  EXPECT_EQ(run("old.json --history h --json").json()["current"]["commit"],
            made.out.substr(0, made.out.size() - 1));
  expect("slow.json --history h --baseline trunk", 1, "SLOWER");
}

TEST_F(TrackCommand, ARenameIsRemembered) {
  write("new.json", Report().rows("n=sort/8", around(130)).text());
  expect("new.json --baseline old.json", 3, "--rename OLD=NEW");
  expect("new.json --baseline old.json --rename sort=n=sort", 1, "SLOWER");
  expect("old.json --baseline new.json --rename n=sort=sort", 0, "faster");
  expect("old.json new.json --history h --rename sort=n=sort", 0, "recorded 2 runs");
  expect("--history h --baseline previous", 1, "SLOWER");
  expect("old.json new.json --history late", 0, "recorded 2 runs");
  expect("new.json --history late --rename sort=n=sort", 0, "recorded without --rename");
}

TEST_F(TrackCommand, BadInputChangesNothing) {
  expect("old.json --history h", 0, "recorded");
  const std::string before = read("h") + read("old.json");
  write("cut.json", read("slow.json").substr(0, 300));
  expect("slow.json cut.json --history h", 2, "cut.json: ");
  expect("slow.json --history h --baseline nowhere", 2, "'nowhere' is neither");
  expect("slow.json --history h --baseline nowhere.json", 2, "cannot read nowhere.json");
  expect("slow.json --history h --rename what=ever", 2, "--rename");
  expect("slow.json --history h --rename sort=srot", 2, "no run has a benchmark 'srot'");
  expect("slow.json --history h --markdown -", 2, "/dev/stdout");
  expect("slow.json --history h --html ./h", 2, "would overwrite");
  ASSERT_EQ(sh("ln -s new dangling").status, 0);
  expect("slow.json --history new --html dangling", 2, "would overwrite");
  expect("slow.json --history h --html no/such/page.html", 2, "cannot write");
  expect("slow.json --history h --threshold nan", 2, "--threshold");
  expect("slow.json --history h --alpha 5", 2, "--alpha");
  expect("slow.json --history old.json", 2, "old.json:1: ");
  expect("old.json slow.json", 2, "--baseline");
  expect("--history missing --html page.html", 2, "cannot read missing");
  EXPECT_EQ(read("h") + read("old.json"), before);
}

TEST_F(TrackCommand, ThePageShowsEachTrendAndKeepsNamesAsText) {
  write("odd.json",
        Report("<b>host").rows("BM<script>", around(0)).error("sort/8", "<img src=x>").text());
  expect("old.json slow.json odd.json --html page.html --baseline previous", 3, "page.html");
  const std::string page = read("page.html");
  for (const char* wanted : {"Trend of sort/8", "Trend of BM&lt;script&gt;", "class=\"m0 slower\""})
    EXPECT_THAT(page, testing::HasSubstr(wanted));
  for (const char* unwanted : {"<script", "<img", "<b>host", "http:", "https:", "nan\""})
    EXPECT_THAT(page, testing::Not(testing::HasSubstr(unwanted)));
}

TEST_F(TrackCommand, MarkdownPutsWhatChangedFirstAndKeepsNamesAsText) {
  write("a.json", Report().rows("calm", around(5)).rows("a|<b>", around(100)).text());
  write("b.json", Report().rows("calm", around(5)).rows("a|<b>", around(200)).text());
  EXPECT_EQ(run("b.json --baseline a.json --markdown m").status, 1);
  EXPECT_THAT(read("m"), testing::StartsWith("## Benchmarks: fail"));
  EXPECT_LT(read("m").find(R"(| a\|\<b\> | **slower** | +100.0% |)"), read("m").find("<details>"));
  expect("b.json --baseline a.json --markdown a.json", 2, "would overwrite");
}

TEST_F(TrackCommand, NoOldPassOutlivesARunThatWasRefused) {
  write("cut.json", read("slow.json").substr(0, 300));
  for (const char* refused : {"impcheck track cut.json", "ulimit -f 0; impcheck track slow.json"}) {
    expect("same.json --baseline old.json --markdown m", 0, "pass: ");
    EXPECT_EQ(sh(std::string(refused) + " --baseline old.json --markdown m").status, 2);
    EXPECT_THAT(read("m"), testing::Not(testing::HasSubstr("pass"))) << refused;
  }
}

TEST_F(TrackCommand, AnAppendIsWholeOrAbsent) {
  expect("old.json --history h", 0, "recorded");
  const std::string before = read("h");
  write("long.json", Report().rows("sort/8", around(100, 200)).text());
  const Finished full = sh("ulimit -f 1; impcheck track long.json --history h");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, testing::HasSubstr("cannot write h"));
  EXPECT_EQ(read("h"), before);
  // Nor is a file behind a link cut short.
  write("page", "before");
  EXPECT_EQ(sh("ln -s page link; ulimit -f 1; impcheck track old.json --html link").status, 2);
  EXPECT_EQ(read("page"), "before");
}

TEST_F(TrackCommand, ATornLastLineIsReportedAndPassedOver) {
  expect("old.json --history h --commit a", 0, "recorded");
  const std::string whole = read("h");
  for (const std::size_t length : {std::size_t{1}, whole.size() / 2, whole.size() - 2}) {
    write("h", whole + whole.substr(0, length) + (length == 1 ? "\n" : ""));
    expect("slow.json --history h --commit b --baseline previous", 1, "h:2: this line is torn");
    expect("same.json --history h --commit c --baseline a", 0, "which now holds 3");
  }
  write("h", read("h") + whole.substr(0, 40));
  expect("--history h --baseline a", 3, "the latest run is the one whose line is torn");
  write("h", whole.substr(0, 40) + "\n" + whole);
  expect("--history h", 2, "the line is cut short");
}

TEST(Markup, AnyBytesBecomeText) {
  EXPECT_EQ(escaped("<a href=\"x\">'&\xC3\xA9"), "&lt;a href=&quot;x&quot;&gt;&#39;&amp;\xC3\xA9");
  EXPECT_EQ(escaped(std::string("\x1b\0\xFF\xEF\xBF\xBF\n", 7)), "\\x1b\\x00\\xff\\uffff\n");
}

}  // namespace
}  // namespace imp::track
