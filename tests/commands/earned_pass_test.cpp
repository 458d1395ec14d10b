// Where two flags meet, or a subject misbehaves only at times, the binary still gives no false
// pass.

#include <string>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class EarnedPass : public ShellTest {
 protected:
  /// A copy of the Python example that offers these operations, with `sed` run on its interpreter.
  [[nodiscard]] std::string subject(const std::string& sed,
                                    const std::string& operations = R"("run")") const {
    EXPECT_EQ(
        sh(fmt::format(
               R"(cp examples/python/*.py . && sed -i '{}' interpreter.py && sed -i 's/\["run", "compile".*"vcg"\] + parses/[{}]/' subject.py)",
               sed, operations))
            .status,
        0);
    return "impcheck check --seed 1 --timeout 60s --subject 'python3 -B subject.py' ";
  }

  /// The same, which first runs these Python statements on each request to `run`.
  [[nodiscard]] std::string subject_that(const std::string& statements) const {
    const std::string command = subject("");
    std::string text = read("subject.py");
    const std::string place = "        case \"run\":\n";
    write("subject.py",
          text.insert(text.find(place) + place.size(), "            " + statements + "\n"));
    return command;
  }

  /// An interpreter that is this shell script, in which `$1` is the program's file.
  [[nodiscard]] std::string interpreter(const std::string& script) const {
    write("mine.sh", script + "\n");
    return "impcheck check --seed 1 --syntax done --exec 'sh mine.sh {}' ";
  }

  /// A C compiler that first runs this shell script, in which `$2` is the source.
  [[nodiscard]] std::string compiler(const std::string& script) const {
    write("mine.sh",
          fmt::format("[ \"$1\" != --version ] || exit 1\n{}\nexec tcc \"$@\"\n", script));
    return "impcheck check --seed 1 --target cc --tool \"sh $PWD/mine.sh\" ";
  }

  static constexpr const char* kGe = "s/operator.ge,/operator.gt,/;";
};

TEST_F(EarnedPass, SlowAKnownFaultExcusesItselfAndNoOtherOperator) {
  EXPECT_EQ(sh(subject(kGe) + "--cases 300 --corpus known").status, 1);
  EXPECT_EQ(sh(subject(kGe) + "--cases 300 --known known").status, 0);
  for (const char* other : {"s/operator.lt,/operator.le,/", "s/operator.eq,/operator.le,/",
                            "s/operator.mul,/operator.add,/"}) {
    for (const char* flags : {"", "--fail-fast"})
      EXPECT_EQ(
          sh(subject(kGe + std::string(other)) + "--cases 1000 --known known " + flags).status, 1)
          << other << flags;
  }
}

TEST_F(EarnedPass, SlowAKnownFaultLeavesEveryOperationItsCasesAgainstTheClock) {
  const std::string command = subject(kGe, R"("run", "optimize")");
  EXPECT_EQ(sh(command + "--cases 300 --corpus known").status, 1);
  const Finished run = sh(command + "--known known --time 1h --cases 200 --json");
  EXPECT_EQ(run.status, 0) << run.out;
  EXPECT_EQ(run.json()["properties"][0]["cases"], 200);
  EXPECT_GT(run.json()["properties"][0]["ledger"]["excused"], 0);
}

TEST_F(EarnedPass, SlowAKnownFaultExcusesItsProbe) {
  const std::string command =
      interpreter(R"(sed 's/>=/>/' "$1" | impcheck run -)") + "--cases 40 --timeout 60s ";
  EXPECT_EQ(sh(command + "--corpus known").status, 1);
  EXPECT_EQ(sh(command + "--known known").status, 0);
}

TEST_F(EarnedPass, SlowARequiredConstructNeedsDecidedCases) {
  const std::string command =
      subject_that("if ' or ' in request['text']: return {'declined': 'no'}") + "--cases 400 ";
  const Finished required = sh(command + "--require all");
  EXPECT_EQ(required.status, 3);
  EXPECT_THAT(required.out, HasSubstr("required constructs: or"));
  EXPECT_THAT(sh(command).out, HasSubstr("not tested: or."));
  EXPECT_EQ(sh(subject("") + "--cases 400 --require all").status, 0);
  EXPECT_EQ(sh(subject("", R"("vcg")") + "--cases 400 --require div").status, 3);
}

TEST_F(EarnedPass, SlowAnErrorAfterARightStoreFailsUnlessItIsUsual) {
  for (const char* error : {"echo Fatal error >&2; exit 70", "exit 70", "echo Fatal error"}) {
    const Finished run =
        sh(interpreter(fmt::format(
               R"(impcheck run "$1" || exit; if grep -q ' [*] ' "$1"; then {}; fi)", error)) +
           "--cases 40 --timeout 60s");
    EXPECT_EQ(run.status, 1) << error;
    EXPECT_THAT(run.out, HasSubstr("reports an error")) << error;
  }
  const Finished usual =
      sh(interpreter(R"(echo "error: no config for $1" >&2; impcheck run "$1" && exit 4)") +
         "--cases 40 --timeout 60s");
  EXPECT_EQ(usual.status, 0) << usual.out;
}

TEST_F(EarnedPass, AWrongResultThatDoesNotRepeatIsInconclusiveAndKept) {
  // Any file may be the first, so the fault must show in every one, and never as a hang.
  const Finished run = sh(
      compiler(
          R"(if [ $(wc -l <"$2") -gt 300 ] && mkdir once 2>/dev/null; then sed -i 's/show(out/show(~out/' "$2"; fi)") +
      "--cases 60 --timeout 60s --json");
  EXPECT_EQ(run.status, 3) << run.out;
  const Json kept = run.json()["properties"][0]["unexplained"][0];
  EXPECT_THAT(read(kept.value("kept_as", "")), HasSubstr("int main"));
}

TEST_F(EarnedPass, AFaultThatNeedsTwoCasesIsReportedWithThem) {
  const Finished packed =
      sh(interpreter(R"(sed 's/^xjc := \(.*\);/xjc := 1 + \1;/' "$1" | impcheck run -)") +
         "--cases 60 --timeout 60s");
  EXPECT_EQ(packed.status, 1);
  EXPECT_THAT(packed.out, HasSubstr("which has 2 cases"));
  const Finished remembered = sh(subject_that("if globals().setdefault('first', request['text']) "
                                              "!= request['text']: return {'wrong': 'stale'}") +
                                 "--cases 60");
  EXPECT_EQ(remembered.status, 1);
  EXPECT_THAT(remembered.out, HasSubstr("which has 2 cases"));
}

TEST_F(EarnedPass, ALoneTimeOutInAProbeIsRetriedAndNoted) {
  const Finished run = sh(
      interpreter(
          R"(grep -qw or "$1" && mkdir once 2>/dev/null && exec tail -f /dev/null; impcheck run "$1")") +
      "--cases 20");
  EXPECT_EQ(run.status, 0) << run.out;
  EXPECT_THAT(run.out, HasSubstr("timed out once"));
}

TEST_F(EarnedPass, AProbeThatIsRefusedOnlyOnceIsNotLeftOut) {
  const Finished run =
      sh(interpreter(R"(grep -qw or "$1" && mkdir once 2>/dev/null && exit 1; impcheck run "$1")") +
         "--cases 20 --timeout 60s");
  EXPECT_EQ(run.status, 3) << run.out;
}

TEST_F(EarnedPass, SlowAHangIsNeverLostWhenTheTimeRunsOut) {
  const Finished run =
      sh(interpreter(
             R"(grep -q '[0-9]\{4\} [*] ' "$1" && exec tail -f /dev/null; impcheck run "$1")") +
         "--time 5s --timeout 1s");
  EXPECT_THAT(run.status, testing::AnyOf(1, 3)) << run.out;
}

TEST_F(EarnedPass, SlowABuildThatHangsEndsTheCheckWithItsFileAndShowsProgress) {
  // Left to its own timeout, the build would outlast the one that kills the check here.
  const Finished run =
      sh("timeout -s KILL 100 " + compiler(R"(grep -q while "$2" && exec tail -f /dev/null)") +
         "--time 2s --timeout 6s");
  EXPECT_EQ(run.status, 3) << run.out;
  EXPECT_THAT(run.out, HasSubstr("is kept as impcheck-unexplained/"));
  EXPECT_THAT(run.err, HasSubstr(" s: ["));
}

TEST_F(EarnedPass, ChildrenAreHeardWithSigchldIgnored) {
  const std::string ignoring = "timeout -s KILL 100 env --ignore-signal=CHLD ";
  EXPECT_EQ(sh(ignoring + interpreter(R"(impcheck run "$1")") + "--cases 5 --timeout 60s").status,
            0);
  EXPECT_EQ(sh(ignoring + "impcheck verify corpus/programs/division.imp").status, 0);
}

}  // namespace
}  // namespace imp
