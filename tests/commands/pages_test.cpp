// The HTML reports, as a browser lays them out.

#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "harness/report/html_report.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

// The page allows no script, so a page around it does the measuring.
constexpr std::string_view kFrames = R"html(<!doctype html><pre id="out"></pre>
<iframe src="page.html" width="360" style="color-scheme: light"></iframe>
<iframe src="page.html" width="1400" style="color-scheme: dark"></iframe>
<script>
onload = () => out.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
  const page = frame.contentDocument, count = selector => page.querySelectorAll(selector).length;
  return {overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
          loads: count("script, link, img, iframe, [src]"), failing: count(".arrow.bad"),
          holding: count(".arrow.good"), marks: count("mark"), charts: count(".chart"),
          wrong: [...page.querySelectorAll(".wrong h3")].map(side => side.firstChild.textContent.trim()),
    failureEnds: page.querySelector(".evidence")?.getBoundingClientRect().bottom ?? null,
    clipped: [...page.querySelectorAll(".scroll")].some(box => box.scrollWidth > box.clientWidth),
    maps: count(".map"), constructs: page.querySelector(".constructs")?.innerText ?? "",
    source: page.querySelector(".program")?.innerText ?? "",
    kills: count(".matrix .first"), background: getComputedStyle(page.body).backgroundColor};
}));
</script>)html";

class Pages : public ShellTest {
 protected:
  void SetUp() override {
    if (!has_program("chromium")) GTEST_SKIP() << "chromium is not installed";
  }

  /// What `page.html` is like narrow and light, and wide and dark.
  [[nodiscard]] Json measured() const {
    write("frames.html", kFrames);
    const Finished browser =
        sh(std::string("HOME=$PWD chromium --headless --disable-gpu --disable-quic --no-first-run "
                       "--disable-background-networking "
                       "--disable-component-update --disable-sync --user-data-dir=profile "
                       "--allow-file-access-from-files ") +
           (geteuid() == 0 ? "--no-sandbox " : "") +
           R"(--dump-dom frames.html | grep -o '\[{"overflow.*}\]')");
    const Json views = browser.json();
    for (const Json& view : views) {
      EXPECT_EQ(view["overflow"], 0);
      EXPECT_EQ(view["loads"], 0);
    }
    EXPECT_NE(views[0]["background"], views[1]["background"]);
    return views[1];
  }
};

TEST_F(Pages, SlowMarksFitEveryScreenAndANameStaysText) {
  ASSERT_EQ(sh("python3 " +
               shell_quoted(project_file("tests/subjects/classroom/make_class.py").string()) +
               " class --teacher teacher && mv class/student-02 '<img src=x>' && "
               "impcheck check --exec 'cd teacher; sh run.sh {}' --seed 1 --cases 100 --timeout "
               "60s --save-assignment a")
                .status,
            0);
  ASSERT_EQ(sh("impcheck mark --assignment a --exec 'sh run.sh {}' --out . '<img src=x>' "
               "class/student-09")
                .status,
            2);
  ASSERT_EQ(sh("impcheck mark --assignment a --exec 'sh run.sh {}' --out m '<img src=x>' "
               "class/student-09")
                .status,
            1);
  for (const char* page : {"m/index.html", "m/<img src=x>/feedback.html"}) {
    write("page.html", read(page));
    EXPECT_THAT(measured()["source"].get<std::string>(),
                testing::HasSubstr("x &gt;= 0"));  // As the browser dumps it.
  }
}

TEST_F(Pages, AFailureComesFirstAndOnlyItsWrongSideIsRed) {
  // The faulty semantics is the one that the first of these theorems starts from.
  ASSERT_EQ(
      sh("impcheck check --fault big_step.body_before_test --property semantics.exec_terminates "
         "--property vcg.vcgen_correct --cases 100 --seed 1 --html page.html")
          .status,
      1);
  const Json view = measured();
  for (const char* key : {"failing", "holding", "marks", "charts"}) EXPECT_GT(view[key], 0) << key;
  EXPECT_EQ(view["wrong"].dump(), R"(["big-step"])");
  EXPECT_LT(view["failureEnds"], 700);
}

TEST_F(Pages, ASubjectHasItsConstructsAndNoMap) {
  Report report;
  report.tested = {"add", "sub"};
  report.left_out = {{"mod", "it has no <%>"}};
  PropertyResult& result = report.results.emplace_back();
  result.id = "compiler.terminating";
  result.status = Status::fail;
  Counterexample& c = result.counterexamples.emplace_back();
  c.source = "LET x = 0 - 1 <b>";
  c.constructs = {"sub"};
  write("page.html", html_report(report));
  const Json view = measured();
  EXPECT_EQ(view["maps"], 0);
  // It stayed text. The browser escapes it again as it prints the page around it.
  EXPECT_EQ(view["source"], "LET x = 0 - 1 &lt;b&gt;");
  EXPECT_THAT(view["constructs"].get<std::string>(),
              testing::ContainsRegex(
                  "Failing.*sub.*Lacking.*mod.*no &lt;%.*Tested.*add.*Not tested.*while"));
}

TEST_F(Pages, TheKillMatrixHasAKillForEachFault) {
  ASSERT_EQ(
      sh("impcheck faults --fault 'eval.ge_as_gt' --cases 100 --seed 1 --html page.html").status,
      0);
  const Json view = measured();
  EXPECT_EQ(view["kills"], 1);
  EXPECT_EQ(view["clipped"], false);
}

}  // namespace
}  // namespace imp
