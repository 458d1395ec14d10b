#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "src/support/source.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class Subjects : public ShellTest {
 protected:
  /// Changes one line of the copy of an example.
  void plant(const std::string& file, const std::string& from, const std::string& to) const {
    std::string text = read(file);
    const std::size_t at = text.find(from);
    ASSERT_NE(at, std::string::npos) << from;
    write(file, text.replace(at, from.size(), to));
  }
  void copy_examples() const {
    ASSERT_EQ(sh("cp examples/python/*.py examples/javascript/imp.js .").status, 0);
  }

  /// An interpreter that does `misdeed` on any program with a product.
  [[nodiscard]] Finished check_misbehaving(const std::string& misdeed,
                                           const std::string& options = "") const {
    copy_examples();
    plant("subject.py", "        case \"run\":\n",
          "        case \"run\":\n            if '*' in request['text']:\n                import "
          "os\n                " +
              misdeed + "\n");
    return sh(
        "impcheck check --subject 'python3 -B subject.py' --property 'semantics.*' --seed 1 "
        "--cases 60 " +
        options);
  }

  static Json first_counterexample(const Finished& run) {
    return run.json()["properties"][0]["counterexample"];
  }
};

TEST_F(Subjects, SlowTheSoundPythonExamplePassesAllSixOperations) {
  const Finished run =
      sh("impcheck check --subject 'python3 -B examples/python/subject.py' --cases 300 --seed 1 "
         "--timeout 60s --json");
  EXPECT_EQ(run.status, 0) << run.out;
  EXPECT_EQ(run.json()["properties"].size(), 10U);
}

class PlantedFault : public Subjects, public testing::WithParamInterface<Json> {};

TEST_P(PlantedFault, SlowIsFoundAndShrunk) {
  const Json& fault = GetParam();
  copy_examples();
  plant(fault["file"], fault["from"], fault["to"]);
  plant("subject.py", R"(["run", "compile", "optimize", "analyze", "vcg"])",
        Json::array({fault["op"]}).dump());
  const Finished run =
      sh("impcheck check --subject 'python3 -B subject.py' --cases 2000 --seed 1 --timeout 60s "
         "--json");
  ASSERT_EQ(run.status, 1) << run.out << run.err;
  int smallest = INT_MAX;
  const Json report = run.json();
  for (const Json& property : report["properties"]) {
    if (property["status"] == "fail")
      smallest = std::min(smallest, property["counterexample"]["size"].get<int>());
  }
  EXPECT_LE(smallest, fault["smallest"].get<int>() + 2);
}

INSTANTIATE_TEST_SUITE_P(
    Python, PlantedFault,
    testing::ValuesIn(parse_json(read_bytes(project_file("tests/subjects/planted.json")))
                          .get<std::vector<Json>>()),
    [](const auto& parameter) { return parameter.param["name"].template get<std::string>(); });

TEST_F(Subjects, SlowDistinctFaultsAreReportedApart) {
  copy_examples();
  plant("interpreter.py", "operator.ge,", "operator.gt,");
  plant("interpreter.py", "operator.mod,", "operator.floordiv,");
  const Json property = sh("impcheck check --subject 'python3 -B subject.py' --property "
                           "'semantics.*' --seed 1 --json")
                            .json()["properties"][0];
  const std::string texts = property["counterexample"]["text"].dump() +
                            property["other_counterexamples"][0]["text"].dump();
  EXPECT_THAT(texts, testing::AllOf(HasSubstr(">="), HasSubstr("%")));
}

TEST_F(Subjects, OneThatCrashesFailsTheCaseAndShowsItsErrors) {
  const Json found =
      first_counterexample(check_misbehaving("sys.exit('no products here')", "--json"));
  EXPECT_EQ(found["how"], "the subject crashes");
  EXPECT_THAT(found["sides"].dump(), HasSubstr("no products here"));
  EXPECT_THAT(found["text"].get<std::string>(), HasSubstr("*"));
}

TEST_F(Subjects, OneThatHangsIsStoppedWithAllItsChildren) {
  const Finished run =
      check_misbehaving("os.system('echo $$ >>sleepers; exec sleep 600')", "--timeout 1s --json");
  EXPECT_EQ(first_counterexample(run)["how"], "the subject hangs");
  EXPECT_EQ(sh("test -s sleepers && for pid in $(cat sleepers); do grep -s '^State:.S' "
               "/proc/$pid/status; done; echo end")
                .out,
            "end\n");
}

TEST_F(Subjects, OneThatFloodsFailsTheCase) {
  EXPECT_EQ(first_counterexample(check_misbehaving("while True: os.write(1, b'x' * 65536)",
                                                   "--timeout 60s --json"))["how"],
            "the subject floods its output");
}

TEST_F(Subjects, BabbleStaysTextInEveryReport) {
  const Finished run = check_misbehaving(
      R"(os.write(1, b'<script>alert(1)</script> ]]> ``` \x1b[2J \x00 \xff\n'); sys.stdin.read())",
      "--junit r.xml --html r.html --markdown r.md --report r.json");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, HasSubstr("answers with nonsense"));
  for (const std::string& text : {run.out, read("r.xml"), read("r.html"), read("r.md")})
    EXPECT_EQ(text.find_first_of(std::string_view("\x1b\0\xff", 3)), std::string::npos);
  EXPECT_THAT(sh("xmllint --xpath 'string(//testcase/failure)' r.xml").out,
              testing::AllOf(HasSubstr("<script>alert(1)</script> ]]>"), HasSubstr("To repeat")));
  EXPECT_THAT(read("r.html"),
              testing::AllOf(HasSubstr("&lt;script&gt;"), testing::Not(HasSubstr("<script>"))));
  EXPECT_THAT(read("r.md"), HasSubstr("````text"));
  EXPECT_EQ(sh("impcheck merge r.json").status, 1);
}

TEST_F(Subjects, OneThatCannotGreetIsBadInput) {
  for (const auto& [command, reason] : {std::pair{"no-such-command", "not found"},
                                        {"echo hello", "answers hello"},
                                        {R"(echo {\"ops\":[\"fly\"]})", "is not one of"}}) {
    const Finished run = sh(std::string("impcheck check --subject '") + command + "'");
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, HasSubstr(reason));
  }
}

TEST_F(Subjects, NothingIsLeftRunningAfterAnInterrupt) {
  write(
      "stuck.sh",
      R"(read -r hello; echo '{"ops":["run"]}'; read -r request; echo $$ >ready; exec sleep 600)");
  const Finished run =
      sh("mkfifo ready; impcheck check --subject 'sh stuck.sh' --jobs 1 --timeout 1h & read -r pid "
         "<ready; "
         "kill -TERM $!; wait $!; echo status $?; grep -s '^State:.S' /proc/$pid/status");
  EXPECT_THAT(run.out, testing::EndsWith("status 3\n"));
}

TEST_F(Subjects, SlowTheJavaScriptExamplePassesWithWhatItLacksLeftOut) {
  const Finished run =
      sh("mkdir 'a $b'; TMPDIR='a $b' impcheck check --exec 'node examples/javascript/imp.js {}' "
         "--cases 40 --seed 1 --timeout 60s");
  EXPECT_EQ(run.status, 0) << run.out << run.err;
  for (const char* note : {"Left out: mod", "Left out: booleans", "Left out: groups"})
    EXPECT_THAT(run.out, HasSubstr(note));
}

TEST_F(Subjects, SlowAPrecedenceFaultShowsOnlyWithTheFewestBrackets) {
  copy_examples();
  plant("imp.js", R"(chain(["+", "-"], () => chain(["*", "/"], atom)))",
        R"(chain(["+", "-", "*", "/"], atom))");
  const std::string command =
      "impcheck check --exec 'node imp.js {}' --without if,while --cases 200 --seed 1 --timeout "
      "60s "
      "--json";
  EXPECT_EQ(first_counterexample(sh(command))["size"], 6);
  EXPECT_EQ(sh(command + " --brackets all").status, 0);
}

TEST_F(Subjects, SlowATemplateDrivesAnyLanguageAndAnotherModelIsNamed) {
  const std::string command =
      "impcheck check --exec 'bash {}' --syntax examples/templates/bash.syntax --cases 300 --seed "
      "1 --timeout 60s";
  const Finished run = sh(command);
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, HasSubstr("add --ints wrap64 --division trunc"));
  EXPECT_EQ(sh(command + " --ints wrap64 --division trunc").status, 0);
}

TEST_F(Subjects, SlowTheSyntaxIsFoundAndAWrongOneIsNeverGreen) {
  write("imp-end", R"(! grep -q done "$1" && impcheck run --syntax end "$1")");
  const std::string command =
      "impcheck check --exec 'sh imp-end {}' --cases 20 --seed 1 --timeout 60s";
  const Finished found = sh(command);
  EXPECT_EQ(found.status, 0) << found.out << found.err;
  EXPECT_THAT(found.out, HasSubstr("found to read --syntax end"));
  EXPECT_EQ(sh(command + " --syntax done").status, 2);
}

TEST_F(Subjects, AnInterpreterThatLosesWhatFollowsALoopIsFaultyNotLacking) {
  write("lossy", R"(sed '/^done;/{s/;//;q}' "$1" | impcheck run -)");
  EXPECT_EQ(sh("impcheck check --exec 'sh lossy {}' --syntax done --without if,mul,div --cases 20 "
               "--seed 1 --timeout 60s")
                .status,
            1);
}

TEST_F(Subjects, SlowAnOptimiserWhoseResultsCountForEverDoesNotPass) {
  copy_examples();
  plant("subject.py", "        case \"optimize\":\n",
        R"(        case "optimize" if "*" in request["text"]:
            return {"text": "while true do q := q + 1 done"}
        case "optimize":
)");
  EXPECT_EQ(sh("impcheck check --subject 'python3 -B subject.py' --property 'dce.*' --cases 200 "
               "--seed 1 --timeout 60s")
                .status,
            3);
}

TEST_F(Subjects, AnInterpreterThatPrintsNoStoreIsBadInput) {
  const Finished run = sh("impcheck check --exec 'echo parse error'");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("parse error"));
}

}  // namespace
}  // namespace imp
