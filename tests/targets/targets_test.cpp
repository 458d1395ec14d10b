// `check --target` on the real tools, and on a C compiler with faults planted in front of it.

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "harness/targets/tool.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class Targets : public ShellTest {
 protected:
  [[nodiscard]] Finished check(const std::string& flags) const {
    return sh("impcheck check --seed 1 --jobs 1 --json " + flags);
  }

  /// A compiler that first runs `script` on its source file, `$2`.
  [[nodiscard]] std::string planted(const std::string& script) const {
    write("planted.sh", "[ \"$1\" = --version ] && echo 'planted 1.0' && exit\n" + script +
                            "\nexec tcc \"$@\"\n");
    return "--target cc --tool 'sh planted.sh' ";
  }

  static Json first_failure(const Finished& run) {
    return run.json()["properties"][0]["counterexample"];
  }

  static std::string side(const Json& failure, const std::string& who) {
    for (const Json& one : failure["sides"]) {
      if (one["who"] == who) return one["gave"];
    }
    return "";
  }

  /// Does what a maintainer would do with the report.
  [[nodiscard]] std::string reproduced(const Json& failure) const {
    write(side(failure, "file"), failure["source"].get<std::string>());
    return sh(side(failure, "command")).out;
  }
};

TEST_F(Targets, AreListedWithTheirPackages) {
  const Json list = sh("impcheck targets --json").json()["targets"];
  std::vector<std::string> names;
  for (const Json& target : list) names.push_back(target["name"]);
  EXPECT_THAT(names, testing::UnorderedElementsAre("cc", "sdcc", "cc65", "lua", "luajit", "node",
                                                   "python", "cppcheck", "eva", "cc64", "fpc",
                                                   "perl", "tcl", "mujs", "duktape"));
  EXPECT_THAT(sh("impcheck targets").out, HasSubstr("frama-c-base"));
}

TEST_F(Targets, NameThePackageOfAMissingTool) {
  const Finished run = sh("PATH=/nowhere \"$(command -v impcheck)\" check --target eva");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("frama-c-base"));
}

TEST_F(Targets, RefuseBadUsage) {
  write("key.target", "base = cc\nbuidl = x\n");
  write("bare.target", "language = c\nints = checked32\n");
  write("model.target", "base = cc\nints = z\n");
  for (const auto& [flags, message] : std::vector<std::pair<std::string, std::string>>{
           {"--target gcc", "built-in target (cc, cc64"},
           {"--tool gcc", "--tool needs --target"},
           {"--target cc --exec x", "only one of"},
           {"--target cc --tool ''", "--tool"},
           {"--target cc --ints z", "has the model"},
           {"--target cc --tool 'tcc -no-such-flag'", "does not work even on"},
           {"--target cc --tool true", "does not work even on"},
           {"--target cppcheck --tool true", "does not work even on"},
           {"--target key.target", "key.target:2:1"},
           {"--target bare.target", "'tool' and 'run'"},
           {"--target model.target", "16, 32 or 64"}}) {
    const Finished run = sh("impcheck check " + flags);
    EXPECT_EQ(run.status, 2) << flags;
    EXPECT_THAT(run.err, HasSubstr(message)) << flags;
  }
}

TEST_F(Targets, UseTheFirstAlternativeThatWorks) {
  write("or.target",
        "base = cc\ntool = no-such-cc\nor = tcc -no-such-flag\nor = tcc -g\n"
        "run = no-such-simulator $out\nor = $out\n");
  const Finished run = check("--target or.target --cases 30");
  EXPECT_EQ(run.status, 0) << run.out;
  EXPECT_THAT(run.out, HasSubstr("The target or.target: tcc -g"));
  EXPECT_THAT(run.out, HasSubstr("does not work on 'x := 7': tcc -no-such-flag"));
  EXPECT_THAT(run.out, HasSubstr("invalid option"));
  EXPECT_EQ(check("--target or.target --tool false").status, 2);
  write("none.target", "base = cc\ntool = no-such-cc\nor = nor-this\n");
  EXPECT_THAT(check("--target none.target").err, HasSubstr("'no-such-cc' or 'nor-this'"));
  write("bad.target", "base = cc\nbatch = 5\nor = 6\n");
  EXPECT_THAT(check("--target bad.target").err, HasSubstr("bad.target:3:1"));
}

TEST_F(Targets, NeverPassOverAToolThatGivesAWrongValue) {
  write("or.target", "base = cc\ntool = tcc\nrun = $out | tr 7 8\nor = $out\n");
  const Finished run = check("--target or.target --cases 30");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("the tool's result is wrong"));
}

TEST_F(Targets, ShowTheErrorOfAToolThatIsInstalled) {
  const Finished run = check("--target node --tool 'node --no-such-flag'");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("bad option: --no-such-flag"));
  EXPECT_THAT(run.err, testing::Not(testing::AnyOf(HasSubstr("install"), HasSubstr("package"))));
}

TEST_F(Targets, CanBeAddedWithAFile) {
  write("wide.target",
        "base = cc\ntool = tcc\nints = checked64\ntype = long long\nsuffix = LL\nformat = %lld\n");
  EXPECT_EQ(check("--target wide.target --cases 200").status, 0);
}

TEST_F(Targets, SlowReportAWrongResultWithAReproducerAndThenKnowIt) {
  const std::string flags =
      planted(R"(sed -i '/^void test/,/^}/s/ % / \/ /' "$2")") + "--cases 30 ";
  const Finished run = check(flags + "--corpus found");
  ASSERT_EQ(run.status, 1) << run.out;
  const Json failure = first_failure(run);
  EXPECT_LE(failure["size"], 5);
  EXPECT_EQ(side(failure, "version"), "planted 1.0");
  EXPECT_THAT(side(failure, "confirmed by"), HasSubstr("-fsanitize=undefined"));
  EXPECT_NE(side(failure, "actual"), side(failure, "expected"));
  EXPECT_EQ(reproduced(failure), side(failure, "actual") + "\n");
  EXPECT_EQ(sh(failure["repeat"].get<std::string>()).status, 1);
  EXPECT_EQ(check("--target cc --tool tcc found/*.imp").status, 0);
  EXPECT_THAT(check("--target cc --tool tcc --cases 20 --known found").out,
              HasSubstr("no longer fails"));
}

TEST_F(Targets, SlowTellEachWayOfFailing) {
  write("p.imp", "y := 1; x := y * 77; y := 2");
  for (const auto& [action, how] : std::vector<std::pair<std::string, std::string_view>>{
           {"exit 1", kToolRefuses},
           {"kill -SEGV $$", kToolCrashes},
           {R"(sed -i '/ 77;/s/$/ *(volatile int *)0 = 1;/' "$2")", kProgramCrashes}}) {
    const Finished run =
        check(planted("grep -q '[*] 77;' \"$2\" && " + action) + "--cases 2 p.imp");
    ASSERT_EQ(run.status, 1) << run.out;
    EXPECT_EQ(first_failure(run)["how"], how);
    EXPECT_LE(first_failure(run)["size"], 4);
  }
}

TEST_F(Targets, SlowReportAProgramThatNeverEnds) {
  write("c.imp",
        "// impcheck case, format 1\n// property: compiler.terminating\n// model: --ints checked32 "
        "--unset zero --division trunc\n// store: x = 0\nx := 77\n// end of case\n");
  const Finished run =
      check(planted(R"(sed -i 's/x = 77;/pause();/' "$2")") + "--timeout 300ms c.imp");
  EXPECT_EQ(first_failure(run)["how"], kProgramHangs);
}

TEST_F(Targets, SendNothingThatTheLanguageLeavesUndefined) {
  for (const char* text :
       {"y := -2147483648; z := -1; x := y % z", "x := 2147483647; x := x + 1",
        "if 1 < 0 then x := 1 / (2 - 2) end", "if 1 < 0 then x := 2147483648 end"}) {
    write("p.imp", text);
    const Finished run = check("--target cc --tool tcc --cases 4 p.imp");
    EXPECT_EQ(run.status, 3) << text;
    EXPECT_EQ(run.json()["properties"][0]["decided"], 0) << text;
  }
}

TEST_F(Targets, WriteAwkwardNamesAndValues) {
  write("p.imp", "x' := -2147483648; out := x' / 2; test := 0 * -1; def := -7 % 2; v0 := 1 - -1");
  for (const char* target : {"cc --tool tcc", "lua", "luajit", "node", "python"})
    EXPECT_EQ(check(fmt::format("--target {} --cases 2 p.imp", target)).status, 0) << target;
}

TEST_F(Targets, SlowPassWhereTheToolIsRight) {
  for (const char* target :
       {"cc --tool 'gcc -O2' --cases 60", "cc --tool tcc --cases 400", "lua --cases 400",
        "luajit --cases 100", "node --cases 60", "python --cases 100"}) {
    const Finished run = check(fmt::format("--target {}", target));
    EXPECT_EQ(run.status, 0) << target << '\n' << run.out;
    const Json result = run.json()["properties"][0];
    EXPECT_GE(result["decided"].get<double>(), 0.7 * result["cases"].get<double>()) << target;
  }
}

TEST_F(Targets, RunManyCasesInAFileOnASimulator) {
  write("p.imp", "x := y + 300 - z");
  for (const char* target : {"cc65", "sdcc"}) {
    const Finished run = check(fmt::format("--target {} --cases 7 p.imp", target));
    EXPECT_EQ(run.status, 0) << run.out;
    EXPECT_GE(run.json()["properties"][0]["decided"], 4) << target;
  }
}

TEST_F(Targets, GiveAWitnessAgainstAFalseClaim) {
  write("liar.sh", R"(cppcheck "$@"; sed -i 's/intvalue="5"/intvalue="6"/' "$6.dump")");
  write("p.imp", "x := 2 + 3");
  const Json failure =
      first_failure(check("--target cppcheck --tool 'sh liar.sh' --cases 1 p.imp"));
  EXPECT_THAT(side(failure, "the analyser says"), HasSubstr("always = 6"));
  write("witness.c", side(failure, "witness"));
  EXPECT_EQ(sh("tcc -run witness.c").out, "=> 5\n");
}

TEST_F(Targets, PassEva) {
  if (missing_program(find_target("eva"))) GTEST_SKIP() << "frama-c-base is not installed";
  EXPECT_EQ(check("--target eva --cases 15").status, 0);
}

/// A folder of corpus/targets, the flags that it is for, and the version that has its faults.
struct Faulty {
  const char* folder;
  const char* target;
  const char* flags;
  const char* version;
};

void PrintTo(const Faulty& faulty, std::ostream* out) { *out << faulty.folder; }

class TargetsWithFaults : public Targets, public testing::WithParamInterface<Faulty> {};

TEST_P(TargetsWithFaults, FailTheirSavedCasesAsTheReproducersShow) {
  const auto [folder, target, flags, version] = GetParam();
  const std::string files = fmt::format("corpus/targets/{}/*.imp", folder);
  EXPECT_EQ(check(files).status, 0) << "the reference must pass them";
  const Finished run = check(fmt::format("--target {} {} {}", target, flags, files));
  if (run.out.find("is not installed") != std::string::npos) GTEST_SKIP() << run.err;
  ASSERT_LE(run.status, 1) << run.err;
  if (run.out.find(version) == std::string::npos)
    GTEST_SKIP() << "the faults are those of " << version;
  Json result = run.json()["properties"][0];
  result["other_counterexamples"].push_back(result["counterexample"]);
  EXPECT_EQ(result["other_counterexamples"].size(), result["cases"]);
  for (const Json& failure : result["other_counterexamples"]) {
    ASSERT_TRUE(failure.is_object());
    if (side(failure, "file") == "case.c") {
      EXPECT_THAT(side(failure, "confirmed by"), HasSubstr("-fsanitize=undefined"));
    }
    if (failure["how"] != "the tool's result is wrong") continue;
    EXPECT_THAT(reproduced(failure), HasSubstr(side(failure, "actual") + "\n"));
  }
}

INSTANTIATE_TEST_SUITE_P(Targets, TargetsWithFaults,
                         testing::Values(Faulty{"pcc", "cc", "--tool 'pcc -O'", "20220331"},
                                         Faulty{"cc65", "cc65", "", "2.19-1"},
                                         Faulty{"gcc", "cc", "--tool 'gcc -O2'", "12.2.0"},
                                         Faulty{"clang", "cc", "--tool 'clang-19 -O2'", "19.1.7"},
                                         Faulty{"tcc", "cc", "--tool tcc", "0.9.27"},
                                         Faulty{"fpc", "fpc", "", "3.2.2"},
                                         Faulty{"sdcc", "sdcc", "", "4.2.0"},
                                         Faulty{"cppcheck", "cppcheck", "", "Cppcheck 2.10"}));

}  // namespace
}  // namespace imp
