// Languages as data files, richer C on real compilers, and campaigns.

#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.hpp"
#include "tests/targets/cases.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

class Languages : public ShellTest {
 protected:
  [[nodiscard]] Finished check(const std::string& flags) const {
    return sh("impcheck check --seed 1 --jobs 1 --timeout 60s " + flags);
  }

  void expect_pass(const std::string& flags) const {
    const Finished run = check(flags + " --json");
    ASSERT_EQ(run.status, 0) << flags << '\n' << run.out;
    const Json result = run.json()["properties"][0];
    EXPECT_GE(result["decided"].get<double>(), 0.9 * result["cases"].get<double>()) << flags;
  }

  static constexpr const char* kAwk = R"(extension = .awk
div = int($left / $right)
eq = ==
and = &&
or = ||
not = !$operand
true = 1
false = 0
skip = ;
assign = $name = $value;
separator =
if = if ($test) {\n  $then\n} else {\n  $else\n}
while = while ($test) {\n  $body\n}
start = $name = $value;
report = printf " %.0f", $name + 0;
call = $function($arguments);
function =
| function $function($parameters) {
|   $starts
|   $body
|   printf "=>";
|   $reports
|   print "";
| }
footer =
| BEGIN {
|   $calls
| }
)";
};

TEST_F(Languages, SlowThatAreBuiltInAreWrittenRightly) {
  for (const char* target : {"perl", "tcl", "mujs", "duktape"})
    expect_pass(fmt::format("--target {} --cases 400", target));
  expect_pass("--target fpc --cases 150 --known corpus/targets/fpc");
}

TEST_F(Languages, CanBeAddedWithNoCode) {
  ASSERT_EQ(sh("mkdir awk").status, 0);
  write("awk/awk.language", kAwk);
  write("awk/awk.target",
        "language = awk.language\nints = checked32\ntool = awk\nversion =\nrun = $tool -f $file\n");
  expect_pass("--target awk/awk.target --cases 100");
}

TEST_F(Languages, ThatAreWrongAreRefusedByLine) {
  write("t.target", "base = lua\nlanguage = my.language\n");
  const std::string lua = sh("impcheck targets --show lua.language").out;
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"| stray\n" + lua, "my.language:1:1"},
           {"whlie = x\n" + lua, "unknown key"},
           {"cast = $typo($value)\n" + lua, "no such hole"},
           {"types = byte\n" + lua, "'unsigned char: byte'"},
           {lua + "start = again\n", "given twice"},
           {"eq = ==\n", "needs the keys"}}) {
    write("my.language", text);
    const Finished run = check("--target t.target");
    EXPECT_EQ(run.status, 2) << message;
    EXPECT_THAT(run.err, HasSubstr(message));
  }
}

TEST_F(Languages, SlowRicherCHasNothingUndefined) {
  for (const char* target : {"cc", "cc64"})
    expect_pass(
        fmt::format("--target {} --cases 400 --tool 'gcc -O0 -std=gnu89 -fsanitize=undefined "
                    "-fno-sanitize-recover=all'",
                    target));
}

TEST_F(Languages, SlowCTakesTheWidthsOfItsCompiler) {
  write("long.target", "base = cc65\ntype = long\nints = checked32\n");
  write("cube.imp", saved_text("store: x = 100, y = 0\n// declared-as: x = signed char",
                               "y := x * x * x + 300 * 300"));
  expect_pass("--target long.target cube.imp");
  for (const char* base : {"cc", "cc65"}) {
    write("exact.target", fmt::format("base = {}\ntype = int32_t\nints = checked32\n", base));
    expect_pass("--target exact.target cube.imp");
  }
  write("narrow.target", "base = cc65\nints = checked32\n");
  EXPECT_THAT(check("--target narrow.target").err, HasSubstr("has 16 bits"));
}

TEST_F(Languages, SlowALongLoopIsJudgedWhereTheTargetCanTakeIt) {
  write("long.imp",
        saved_text("store: x = 0, y = 0", "while x < 3000000 do y := y + 77; x := x + 1 done"));
  write("slip.sh",
        R"([ "$1" != --version ] && sed -i 's/y + 77/y + 77 + (x == 2999999)/' "$2" && tcc "$@")");
  write("board.target", "base = cc\ntool = tcc\nrun = $out\n");
  expect_pass("--target cc --tool tcc long.imp");
  EXPECT_EQ(check("--target cc --tool 'sh slip.sh' long.imp").status, 1);
  EXPECT_EQ(check("--target board.target long.imp").status, 3);
}

TEST_F(Languages, ARefusalIsNoFaultWhereTheFileListsIt) {
  write("p.imp", saved_text("store: x = 0", "x := 77"));
  write("picky.sh", R"(grep -q '= 77' "$2" && echo 'Too Many Sevens' && exit 1; exec tcc "$@")");
  write("t.target", "base = cc\ntool = sh picky.sh\nversion =\n");
  EXPECT_EQ(check("--target t.target p.imp").status, 1);
  write("t.target", read("t.target") + "refusal = many sevens\n");
  EXPECT_EQ(check("--target t.target p.imp").status, 3);
}

TEST_F(Languages, SlowACampaignSaysWhichToolsAgree) {
  write("p.imp", "x := y * 77");
  write("slip.sh", R"([ "$1" != --version ] && sed -i 's/\* 77/* 78/' "$2" && tcc "$@")");
  expect_pass("--target cc --tool tcc --tool 'tcc -g' --cases 8 p.imp");
  const Finished run =
      check("--target cc --tool tcc --tool 'sh slip.sh' --tool 'tcc -g' --cases 8 p.imp");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, testing::AllOf(HasSubstr("as expected, by 'tcc', 'tcc -g'"),
                                      HasSubstr(", by 'sh slip.sh'"),
                                      HasSubstr("--tool tcc --tool 'sh slip.sh' --tool 'tcc -g'")));
}

TEST_F(Languages, SlowGenerationAloneFindsWrongCodeInGcc12) {
  if (sh("gcc -dumpfullversion").out != "12.2.0\n")
    GTEST_SKIP() << "the faults are those of GCC 12.2";
  const Finished run =
      sh("impcheck check --seed 1 --target cc --tool 'gcc -O2' --cases 4000 --fail-fast");
  EXPECT_EQ(run.status, 1);
  if (sh("command -v clang || command -v clang-19").status == 0) {
    EXPECT_THAT(run.out, HasSubstr("confirmed by: clang"));
  }
}

}  // namespace
}  // namespace imp
