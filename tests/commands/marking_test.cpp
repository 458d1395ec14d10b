// Assignments, and `mark` on the class of tests/subjects/classroom.
#include <set>
#include <string>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;
using testing::Not;

class MarkingAClass : public ShellTest {
 protected:
  /// The timeout is long where no submission hangs, so that a busy machine changes nothing.
  void assign(const std::string& flags = "--cases 100 --timeout 60s") const {
    const Finished run = sh(
        "python3 " + shell_quoted(project_file("tests/subjects/classroom/make_class.py").string()) +
        " class --teacher teacher && impcheck check --exec 'cd teacher; sh run.sh {}' --seed 1 "
        "--save-assignment a " +
        flags);
    ASSERT_EQ(run.status, 0) << run.out << run.err;
  }
  [[nodiscard]] Finished mark(const std::string& folders,
                              const std::string& command = "sh run.sh {}") const {
    return sh("impcheck mark --assignment a --out m --json --time 10m --exec " +
              shell_quoted(command) + " " + folders);
  }
  static std::set<std::string> faults_in(const Json& submission) {
    std::set<std::string> names;
    for (const Json& topic : submission["topics"]) {
      if (topic.contains("fault")) names.insert(topic["name"].get<std::string>());
    }
    return names;
  }
};

TEST_F(MarkingAClass, SlowEachKindOfSubmissionGetsItsStatusAndOneFaultCostsOnce) {
  assign();
  const Finished run = mark(
      "'class/student 07' class/student-02 class/=student-24 class/student-06 class/student-12");
  ASSERT_EQ(run.status, 1) << run.out << run.err;
  const Json marks = run.json()["submissions"];
  EXPECT_EQ(marks[0]["score"], 1.0);
  EXPECT_EQ(faults_in(marks[1]), std::set<std::string>{"ge"});
  EXPECT_GT(marks[1]["score"], 0.95);
  EXPECT_LT(marks[1]["score"], 1.0);
  EXPECT_EQ(marks[3]["status"], "broken-build");
  EXPECT_EQ(marks[4]["status"], "wrong-syntax");
  EXPECT_THAT(read("m/marks.csv"), HasSubstr("\n\"'=student-24\",fail,"));
  EXPECT_THAT(read("m/index.html"), HasSubstr("Greater than or equal: 2 students"));
  EXPECT_THAT(read("m/student-02/feedback.html"),
              testing::AllOf(HasSubstr("&gt;="), Not(HasSubstr("seed")), Not(HasSubstr("run.sh"))));

  // As Gradescope's specification has it.
  const Json results = Json::parse(read("m/student-02/results.json"));
  EXPECT_NEAR(results["score"].get<double>(), 100 * marks[1]["score"].get<double>(), 0.1);
  EXPECT_TRUE(results["execution_time"].is_number_integer());
  for (const Json& test : results["tests"]) {
    EXPECT_TRUE(test["name"].is_string() && test["output"].is_string());
    EXPECT_LE(test["score"].get<double>(), test["max_score"].get<double>());
    EXPECT_THAT(test["status"].get<std::string>(), testing::AnyOf("passed", "failed"));
  }
}

TEST_F(MarkingAClass, SlowAnAssignmentLetsNothingBeLearntOrLeftOut) {
  assign();
  const std::string stand_in = "impcheck check --assignment a --fail-fast --exec 'python3 -B " +
                               project_file("tests/subjects/stand_in/stand_in.py").string() +
                               " {} ";
  ASSERT_EQ(sh("sed -i 's/digits-in-names = yes/digits-in-names = no/' a").status, 0);
  EXPECT_EQ(sh(stand_in + "strict'").status, 0);
  for (const char* trait : {"c", "no-division", "fault-zero", "eager"})
    EXPECT_EQ(sh(stand_in + trait + "'").status, 1) << trait;
  EXPECT_EQ(sh(stand_in + "strict' --without div").status, 2);
}

TEST_F(MarkingAClass, SlowASolutionIsTakenAtItsWordOnIntegersAndEagerness) {
  const std::string exec = " --exec 'python3 -B " +
                           project_file("tests/subjects/stand_in/stand_in.py").string() + " {} ";
  const std::string check = "impcheck check --seed 1 --cases 50 --timeout 60s";
  ASSERT_EQ(sh(check + " --save-assignment a" + exec + "words,eager'").status, 0);
  EXPECT_THAT(read("a"),
              testing::AllOf(HasSubstr("ints = wrap32"), HasSubstr("evaluation = eager")));
  EXPECT_EQ(sh(check + " --assignment a" + exec + "words,eager'").status, 0);
  EXPECT_EQ(sh(check + " --assignment a" + exec + "words'").status, 1);
  EXPECT_EQ(
      sh(check + " --fail-fast --save-assignment b" + exec + "fault-mod' --cases 300; test ! -e b")
          .status,
      0);
}

TEST_F(MarkingAClass, SlowASubmissionTouchesNoOtherAndAMarkingResumes) {
  assign();
  write("class/student-01/run.sh",
        "echo x >>scribble; echo x >>" + shell_quoted(path("class/student-04/scribble").string()) +
            "; cat " + shell_quoted(path("class/student-04/run.sh").string()) + "; exit 1\n");
  const Finished first = mark("class/student-01 class/student-04");
  EXPECT_FALSE(std::filesystem::exists(path("class/student-01/scribble")));
  if (first.json()["isolated"] == true) {
    EXPECT_FALSE(std::filesystem::exists(path("class/student-04/scribble")));
    EXPECT_THAT(read("m/student-01/feedback.html"), HasSubstr("having printed nothing"));
  } else {
    EXPECT_THAT(first.json()["notes"].dump(), HasSubstr("is not isolated"));
    ASSERT_EQ(sh("rm -f class/student-04/scribble").status, 0);
  }
  const Json once = mark("class/student-01 class/student-04").json()["submissions"][0];
  EXPECT_EQ(once["seconds"], first.json()["submissions"][0]["seconds"]);
  ASSERT_EQ(sh("cp teacher/* class/student-01").status, 0);
  EXPECT_EQ(mark("class/student-01").status, 0);
}

TEST_F(MarkingAClass, SlowADamagedAssignmentIsRefusedWithItsPlace) {
  assign("--cases 5 --timeout 60s");
  for (const auto& [edit, said] : {std::pair{"s/^ge = 2/ge = two/", "ge: "},
                                   {"$d", "cut short"},
                                   {"s/^format = 1/format = 2/", "format 1 only"},
                                   {"/^seed/d", "no line 'seed"},
                                   {"s/^assign = .*/assign = $nam/", "no such hole"}}) {
    const Finished run =
        sh(std::string("sed '") + edit + "' a >b; impcheck check --assignment b --exec true");
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, testing::AllOf(testing::StartsWith("b:"), HasSubstr(said)));
  }
}

}  // namespace
}  // namespace imp
