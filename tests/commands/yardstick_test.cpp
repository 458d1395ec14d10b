// A few faults of the seen half of tests/subjects/optimiser. scripts/measure_subject.py has them
// all.
#include <string>

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "src/support/text.hpp"
#include "src/syntax/json.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

class Yardstick : public ShellTest {
 protected:
  [[nodiscard]] Finished check(const std::string& subject_flags, const std::string& flags) const {
    const std::string subject =
        "python3 -B " + shell_quoted(project_file("tests/subjects/optimiser/subject.py").string());
    return sh("impcheck check --seed 1 --jobs 1 --timeout 60s --json --subject " +
              shell_quoted(subject + subject_flags) + " " + flags);
  }

  void expect_found(const std::string& fault, const std::string& property) const {
    const Finished run = check(" --fault " + fault, "--cases 2000 --property " + property);
    ASSERT_EQ(run.status, 1) << run.out << run.err;
    write("found.imp",
          run.json()["properties"][0]["counterexample"]["saved_case"].get<std::string>());
    EXPECT_EQ(check(" --fault " + fault, "found.imp").status, 1);
    EXPECT_EQ(check("", "found.imp").status, 0);
  }
};

TEST_F(Yardstick, SlowTheSoundSubjectIsNotBlamed) {
  const Finished run = check("", "--cases 100");
  EXPECT_EQ(run.status, 0) << run.out;
}

TEST_F(Yardstick, SlowAWrongRuleOfAlgebraIsFound) {
  expect_found("product-bound-rounding", "dce.optimiser");
}

TEST_F(Yardstick, SlowAWrongRelationIsFound) {
  expect_found("negated-variable-as-offset", "absint.final_ranges");
}

}  // namespace
}  // namespace imp
