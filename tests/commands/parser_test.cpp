// Other people's parsers, by the protocol and by --exec; `gen --out`; and `shrink` on text.
#include <filesystem>
#include <string>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"

namespace imp {
namespace {

class Parsers : public ShellTest {
 protected:
  [[nodiscard]] Finished check(const std::string& syntax, const std::string& fault,
                               const std::string& flags) const {
    const std::string subject =
        "python3 -B " + shell_quoted(project_file("tests/subjects/parser/subject.py").string()) +
        " --syntax " + syntax + (fault.empty() ? "" : " --fault " + fault);
    return sh("impcheck check --seed 1 --jobs 1 --timeout 60s --json --syntax " + syntax +
              " --subject " + shell_quoted(subject) + " " + flags);
  }

  /// The shrunk text, whose saved case the sound parser passes in any syntax.
  [[nodiscard]] std::string found(const std::string& syntax, const std::string& fault,
                                  const std::string& property) const {
    const Finished run = check(syntax, fault, "--cases 1500 --property parser." + property);
    EXPECT_EQ(run.status, 1) << run.out << run.err;
    const Json counterexample = run.json()["properties"][0]["counterexample"];
    write("found.imp", counterexample["saved_case"].get<std::string>());
    EXPECT_EQ(check(syntax, fault, "found.imp").status, 1);
    for (const char* other : {"done", "c"}) EXPECT_EQ(check(other, "", "found.imp").status, 0);
    return counterexample["source"].get<std::string>();
  }

  /// An interpreter that takes comments, and does `misdeed` if one ends the file.
  [[nodiscard]] Finished exec(const std::string& misdeed, const std::string& flags) const {
    write("run.sh", "if [ -n \"$(tail -c 1 \"$1\")\" ] && tail -n 1 \"$1\" | grep -q //; then " +
                        misdeed + "; fi\nexec impcheck run --syntax done \"$1\"\n");
    return sh("impcheck check --seed 1 --timeout 60s --json --syntax done --exec 'sh run.sh {}' " +
              flags);
  }
};

TEST_F(Parsers, SoundOnesAreNotBlamed) {
  for (const char* syntax : {"done", "c", "capitals"}) {
    const Finished run = check(syntax, "", "--cases 400");
    EXPECT_EQ(run.status, 0) << run.out;
    EXPECT_EQ(run.json()["properties"].size(), 3U);
  }
}

TEST_F(Parsers, SlowAFaultOfLayoutIsShrunkToItsCause) {
  EXPECT_THAT(found("done", "operators-run-together", "reads"),
              testing::MatchesRegex("x := [x0] [*/%]-1\n"));
}

TEST_F(Parsers, SlowANearMissThatIsAcceptedIsFound) {
  EXPECT_EQ(found("done", "spare-end-stops-parser", "refuses"), "skip end\n");
}

TEST_F(Parsers, SlowACrashIsShrunkToOneCharacter) {
  EXPECT_EQ(found("done", "superscript-digit", "survives"), "²");
}

TEST_F(Parsers, SlowAnInterpreterThatRunsOffTheLastCommentFails) {
  const Finished run = exec("kill -SEGV $$", "--cases 500");
  ASSERT_EQ(run.status, 1) << run.out << run.err;
  const Json properties = run.json()["properties"];
  ASSERT_EQ(properties.size(), 2U);
  EXPECT_EQ(properties[0]["status"], "pass");
  EXPECT_EQ(properties[1]["id"], "parser.reads");
  EXPECT_THAT(properties[1]["counterexample"]["source"].get<std::string>(),
              testing::EndsWith("//"));
}

TEST_F(Parsers, SlowALenientInterpreterIsBlamedOnlyOnRequest) {
  write("run.sh", "tr -d '@$?`' <\"$1\" | impcheck run --syntax done -\n");
  const std::string command =
      "impcheck check --seed 1 --timeout 60s --syntax done --cases 200 --exec 'sh run.sh {}'";
  EXPECT_EQ(sh(command).status, 0);
  EXPECT_EQ(sh(command + " --property parser.refuses --fail-fast").status, 1);
}

TEST_F(Parsers, ASeedCorpusHasProgramsAndADictionaryAndOverwritesNothing) {
  ASSERT_EQ(sh("mkdir seeds && echo mine >seeds/imp.dict").status, 0);
  const Finished run = sh("impcheck gen --out seeds --count 20 --seed 1 --syntax c --json");
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(sh("ls seeds/*.imp | wc -l").out, "20\n");
  EXPECT_EQ(read("seeds/imp.dict"), "mine\n");
  EXPECT_THAT(read(run.json()["dictionary"].get<std::string>()), testing::HasSubstr("\"&&\"\n"));
}

using ShrinkingText = ShellTest;

TEST_F(ShrinkingText, WhatIsNoProgramKeepsItsBytes) {
  write("big.imp", std::string("x := 1;\r\nwhile x < 9 do y := \xff\0 ; x := x + 1 done", 49));
  const Finished run = sh(R"(impcheck shrink big.imp --test 'LC_ALL=C grep -qaP "\xff\x00" {}')");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(run.out, std::string("\xff\0", 2));
}

TEST_F(ShrinkingText, AFailureThatReprintingLosesIsKept) {
  write("big.imp", "a := 1;\nif a < 2 then count += 3 else skip end; // done\nb := 2\n");
  const Finished run = sh("impcheck shrink big.imp --test 'grep -q += {} && impcheck fmt {}'");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, testing::MatchesRegex("[a-z]\\+=3"));
}

TEST_F(ShrinkingText, ATestWithNoHoleRunsBesideAFileOfTheSameName) {
  write("big.imp", "a := 1; b := a * 2; c := 3\n");
  write("test.sh", "grep -q '[*]' big.imp\n");
  const Finished run = sh("impcheck shrink big.imp --test 'sh test.sh'");
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_THAT(run.out, testing::MatchesRegex(". := . \\* .\n"));
  EXPECT_EQ(read("big.imp"), "a := 1; b := a * 2; c := 3\n");
}

TEST_F(ShrinkingText, ATestThatTakesAnEmptyFileIsRefused) {
  write("big.imp", "a := 1\n");
  write("bad.imp", "a := @\n");
  for (const char* arguments : {"big.imp --test true", "big.imp --test 'cat {}'",
                                "bad.imp --test '! impcheck fmt {}; true'"}) {
    const Finished run = sh(std::string("impcheck shrink ") + arguments);
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, testing::HasSubstr("empty file"));
  }
}

}  // namespace
}  // namespace imp
