#include <string>
#include <string_view>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "src/semantics/model.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

class AnalyzeCommand : public ShellTest {
 protected:
  [[nodiscard]] Json analysis(std::string_view program, const std::string& flags = "") const {
    return sh("impcheck analyze - --json " + flags, program).json();
  }
  [[nodiscard]] std::string ranges(std::string_view program, const std::string& flags = "") const {
    return analysis(program, flags)["ranges"].dump();
  }
};

TEST_F(AnalyzeCommand, StartsFromTheGivenRanges) {
  EXPECT_EQ(ranges("y := x + 1", "--set x=0..10"), R"({"y":["1","11"],"x":["0","10"]})");
  EXPECT_EQ(ranges("x := 1 - x", "--set x=..5"), R"({"x":["-4",null]})");
  EXPECT_EQ(ranges("x := x", "--ints wrap8"), R"({"x":["-128","127"]})");
}

TEST_F(AnalyzeCommand, RefusesABadRange) {
  for (const char* flags : {"--set x=5..1", "--set x=a..b", "--set x=..-1 --ints nat"}) {
    const Finished result = sh(fmt::format("impcheck analyze - {}", flags), "skip");
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, testing::HasSubstr("--set x="));
  }
}

TEST_F(AnalyzeCommand, HasTwoStrategiesAndTwoDomains) {
  const char* const program = "x := 0; while x != 50 do x := x + 1 done";
  EXPECT_EQ(ranges(program), R"({"x":["50","50"]})");
  EXPECT_THAT(analysis(program).value("text", ""), testing::HasSubstr("x >= 0 and x <= 50 do"));
  EXPECT_THAT(analysis(program, "--strategy bertot").value("text", ""),
              testing::HasSubstr("invariant x >= 0 do"));
  EXPECT_EQ(ranges(program, "--domain signs"), R"({"x":["1",null]})");
}

TEST_F(AnalyzeCommand, MarksDeadCode) {
  const Json result =
      analysis("x := 1;\nif x < 0 then\n  y := 1\nend;\nwhile x > 0 do skip done;\nz := 1");
  EXPECT_EQ(result["dead_lines"].dump(), "[3,6]");
  EXPECT_TRUE(result["ranges"].is_null());
}

TEST_F(AnalyzeCommand, ItsOutputIsProvedInEveryModel) {
  write("p.imp",
        "i := 0; while i < 10 do j := i; while j > 0 do j := j - 1; k := m % 3 done;"
        "if i > 20 then j := 1 / 0 end; i := i + 1 done");
  for (std::size_t i = 0; i < kEvery<Ints>.size(); ++i) {
    const std::string flags = to_flags({Ints(i), Unset(i % 3), Division(i / 3 % 3)});
    const Finished result =
        sh(fmt::format("impcheck analyze p.imp {0} | impcheck verify - {0}", flags));
    EXPECT_EQ(result.status, 0) << flags << '\n' << result.out << result.err;
  }
}

// With time exponential in the nesting, this would not end.
TEST_F(AnalyzeCommand, BoundsSixtyNestedLoops) {
  std::string program = "skip";
  for (int i = 0; i < 60; ++i)
    program = fmt::format("i{0} := 0; while i{0} < 10 do {1}; i{0} := i{0} + 1 done", i, program);
  EXPECT_EQ(analysis(program)["ranges"]["i59"].dump(), R"(["10","10"])");
}

}  // namespace
}  // namespace imp
