// `check --exec` on interpreters whose syntax it must find out.
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "generators/rng.hpp"
#include "src/support/text.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class Learning : public ShellTest {
 protected:
  static std::string stand_in() {
    return "/usr/bin/python3 -BSE " +
           shell_quoted(project_file("tests/subjects/stand_in/stand_in.py").string());
  }

  [[nodiscard]] Finished check(const std::string& traits,
                               const std::string& flags = "--cases 40 --timeout 60s") const {
    return sh("impcheck check --json --seed 1 --exec " +
              shell_quoted(stand_in() + " {} " + traits) + " " + flags);
  }

  /// Whether it passes, with nothing left out that the stand-in has. It must never be blamed.
  [[nodiscard]] bool is_learnt(const std::string& traits, const std::string& flags = "") const {
    const Finished run = check(traits, "--cases 20 --timeout 60s " + flags);
    EXPECT_NE(run.status, 1) << traits << '\n' << run.out;
    Json lacking = Json::array();
    if (traits.find("no-skip") != std::string::npos) lacking.push_back("skip");
    if (traits == "indented") lacking.push_back("groups");
    if (traits.find("letter") != std::string::npos) lacking.push_back("long-names");
    return run.status == 0 && run.json()["left_out"] == lacking;
  }

  static std::vector<Json> faults_of(const Finished& run) {
    const Json property = run.json()["properties"][0];
    std::vector<Json> faults = property.value("other_counterexamples", std::vector<Json>());
    if (property.contains("counterexample"))
      faults.insert(faults.begin(), property["counterexample"]);
    return faults;
  }
};

class LearningOfATrait : public Learning, public testing::WithParamInterface<const char*> {};

TEST_P(LearningOfATrait, SlowPassesTheSoundStandInAndFindsAPlantedFault) {
  const std::string trait = GetParam();
  EXPECT_TRUE(is_learnt(trait, "--save-syntax learnt"));
  const std::vector<Json> faults = faults_of(check(
      trait + ",fault-mod", "--syntax learnt --cases 200 --timeout 60s --without if,while,mul"));
  ASSERT_EQ(faults.size(), 1U);
  EXPECT_THAT(faults[0].value("text", ""), HasSubstr("%"));
  write("source", faults[0].value("source", ""));
  EXPECT_NE(sh(stand_in() + " source " + trait).out,
            sh(stand_in() + " source fault-mod," + trait).out);
}

INSTANTIATE_TEST_SUITE_P(Each, LearningOfATrait,
                         testing::Values("unicode,pairs", "c,braces,terminator", "short,table",
                                         "pascal,begin,declare", "print,no-skip", "return",
                                         "one-line,spaced,print", "upper,prompt", "letter",
                                         "brackets", "c,braces,end-is-error", "function,print",
                                         "no-separator,pascal", "indented", "positions",
                                         "braces,brackets", "print,end-is-error,positions"));

// IMPCHECK_COMBINATIONS=50 tries more of them.
TEST_F(Learning, SlowRandomCombinationsOfTraits) {
  const char* const wanted =
      std::getenv("IMPCHECK_COMBINATIONS");  // NOLINT(concurrency-mt-unsafe): nothing sets one
  const int count = wanted != nullptr ? std::stoi(wanted) : 3;
  const std::vector<std::vector<std::string>> kinds = {{"unicode", "c", "short", "pascal"},
                                                       {"print", "return", "pairs", "table"},
                                                       {"declare"},
                                                       {"begin"},
                                                       {"terminator"},
                                                       {"braces"},
                                                       {"no-skip"},
                                                       {"one-line", "prompt"},
                                                       {"spaced"},
                                                       {"upper"},
                                                       {"letter"},
                                                       {"brackets"},
                                                       {"end-is-error"},
                                                       {"positions"},
                                                       {"capped"}};
  Rng rng(1);
  int unaided = 0;
  for (int i = 0; i < count; ++i) {
    std::vector<std::string> chosen = {"strict"};
    for (const std::vector<std::string>& kind : kinds) {
      if (rng.percent(kind.size() > 2 ? 70 : 30)) chosen.push_back(rng.pick(kind));
    }
    const std::string traits = joined(chosen, ",");
    unaided += int(is_learnt(traits));
    write("example", sh(stand_in() + " --example " + traits).out);
    EXPECT_TRUE(is_learnt(traits, "--example example")) << traits;
  }
  RecordProperty("unaided", unaided);
  EXPECT_GE(10 * unaided, 9 * count);
}

TEST_F(Learning, SlowAnExampleTeachesKeywordsThatNoListHas) {
  write("example", sh(stand_in() + " --example french,print").out);
  EXPECT_TRUE(is_learnt("french,print", "--example example"));
}

TEST_F(Learning, SlowADialectIsNamedWithTheFlagThatLeavesItOut) {
  const Finished variable = check("true-variable");
  EXPECT_EQ(variable.status, 0);
  EXPECT_THAT(variable.out, HasSubstr("--without booleans"));
  const Finished skipping = check("skips-minus");
  EXPECT_EQ(skipping.status, 3);
  EXPECT_THAT(skipping.out, HasSubstr("add --without negatives"));
  EXPECT_THAT(check("hangs", "--cases 5 --syntax done").out, HasSubstr("add --without mod"));
}

TEST_F(Learning, SlowEagerConnectivesAreAcceptedOnRequest) {
  const std::string flags = "--cases 300 --timeout 60s --without while ";
  EXPECT_THAT(check("eager", flags).out, HasSubstr("add --eager"));
  EXPECT_EQ(check("eager", flags + "--eager").status, 0);
}

TEST_F(Learning, SlowThreeFaultsAreReportedInOneRun) {
  const std::vector<Json> faults =
      faults_of(check("fault-ge,fault-mod,fault-mul", "--cases 1000 --timeout 60s"));
  ASSERT_EQ(faults.size(), 3U);
  EXPECT_THAT(
      faults[0].value("text", "") + faults[1].value("text", "") + faults[2].value("text", ""),
      testing::AllOf(HasSubstr(">="), HasSubstr("%"), HasSubstr("*")));
}

TEST_F(Learning, SlowNullIsAWrongValueAndAnUnusedNameIsBlamedAlone) {
  EXPECT_THAT(check("fault-null", "--syntax done --cases 10 --timeout 60s").out,
              HasSubstr("is null, which is no integer"));
  const std::vector<Json> faults =
      faults_of(check("fault-prefix", "--cases 1500 --timeout 60s --without while"));
  ASSERT_FALSE(faults.empty());
  EXPECT_EQ(faults[0]["store"].dump(), R"({"android":"0"})");
}

TEST_F(Learning, CasesShareFilesAndFallBackWhereLongOnesFail) {
  const Finished run =
      sh("impcheck check --seed 1 --cases 600 --timeout 60s --property 'semantics.*' --exec " +
         shell_quoted("echo >>starts; " + stand_in() + " {} short-files"));
  EXPECT_EQ(run.status, 0) << run.out;
  EXPECT_THAT(run.out, HasSubstr("shorter files were used"));
  EXPECT_LT(read("starts").size(), 150U);
}

TEST_F(Learning, SlowWhatItHadToAvoidIsListedAndIsNoFault) {
  for (const auto& [traits, what] : {std::pair{"greedy", "takes in what follows"},
                                     {"no-brackets", "no brackets round a number"},
                                     {"capped", "a cap on steps"},
                                     {"brackets", "every operation"}}) {
    const Finished run = check(traits);
    EXPECT_EQ(run.status, 0) << traits << run.out;
    EXPECT_THAT(run.json()["workarounds"].dump(), HasSubstr(what));
  }
  const Finished words = check("words", "--cases 300 --timeout 60s --ints wrap32");
  EXPECT_EQ(words.status, 0) << words.out;
  EXPECT_THAT(words.json()["workarounds"].dump(), HasSubstr("the least integer"));
  EXPECT_EQ(check("strict").json()["workarounds"], Json::array());
}

TEST_F(Learning, SlowWhatNoReadingGivesIsAFault) {
  EXPECT_EQ(check("drops-rest", "--cases 10 --timeout 60s --fail-fast").status, 1);
}

TEST_F(Learning, SlowNoOperatorIsInvented) {
  const Finished optional = check("no-separator,no-division");
  EXPECT_EQ(optional.status, 0) << optional.out;
  EXPECT_EQ(optional.json()["left_out"], Json::array({"div", "mod"}));
  EXPECT_EQ(check("keeps-left", "--cases 1 --timeout 60s --fail-fast").status, 1);
}

TEST_F(Learning, SlowALanguageIsNotBlamedForWhatItLacks) {
  const Finished negatives = check("negatives-crash");
  EXPECT_EQ(negatives.status, 0) << negatives.out;
  EXPECT_EQ(negatives.json()["left_out"], Json::array({"negatives"}));
  const Finished numbers = check("integer-tests");
  EXPECT_EQ(numbers.status, 0) << numbers.out;
  EXPECT_THAT(numbers.json()["tested"].dump(), HasSubstr("while"));
}

TEST_F(Learning, SlowOneOverflowIsReportedOnce) {
  EXPECT_EQ(faults_of(check("words", "--cases 300 --timeout 60s --syntax done")).size(), 1U);
}

TEST_F(Learning, SlowRequiringAllRequiresThatADivisionByZeroGoesWrong) {
  EXPECT_EQ(check("fault-zero").status, 0);
  EXPECT_THAT(check("fault-zero", "--cases 5 --timeout 60s --require all").out,
              HasSubstr("no error for a division by zero"));
}

TEST_F(Learning, TheObviousTemplatesWork) {
  write("plain", "show = print $name\n");
  EXPECT_EQ(check("print", "--cases 10 --timeout 60s --syntax plain").status, 0);
  write("strict", "add = ($left + $right)\n");
  EXPECT_EQ(sh("echo 'x := 1 + (2 + 3)' | impcheck fmt - --to strict").out, "x := (1 + (2 + 3))\n");
}

TEST_F(Learning, ASubjectMayDeclineAFewCases) {
  const auto status = [&](const std::string& word) {
    write("subject.py",
          "import json, sys\nsys.path.insert(0, 'examples/python')\nimport subject\nfor line in "
          "sys.stdin:\n"
          "    print(json.dumps({'declined': 'no'} if '" +
              word + "' in line else subject.answer(json.loads(line))), flush=True)\n");
    return sh("impcheck check --subject 'python3 -B subject.py' --property 'semantics.*' --cases "
              "100 --seed 1 --timeout 60s")
        .status;
  };
  EXPECT_EQ(status("2147483648"), 0);
  EXPECT_EQ(status("while"), 3);
}

}  // namespace
}  // namespace imp
