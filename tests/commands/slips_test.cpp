// Inputs on which a slip of one line once gave a wrong result that nothing noticed.

#include <algorithm>
#include <string>
#include <string_view>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "properties/common/planted.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

class Slips : public ShellTest {
 protected:
  [[nodiscard]] std::string verified(const std::string& text, const std::string& flags = "") const {
    return sh("impcheck verify - --json --cases 50 " + flags, text).json().value("verdict", "");
  }
  /// `$N` is a test that random stores never falsify.
  [[nodiscard]] std::string compared(std::string_view a, std::string_view b,
                                     const std::string& flags = "") const {
    constexpr std::string_view kNearlyAlways = "7*x + 3*z != 1234567 or x - z != 11111";
    write("a.imp", filled(a, "N", kNearlyAlways));
    write("b.imp", filled(b, "N", kNearlyAlways));
    return sh("impcheck equiv a.imp b.imp --json --cases 50 " + flags).json().value("verdict", "");
  }
};

TEST_F(Slips, SlowWhatTheSolverCannotDecideIsNotProved) {
  EXPECT_EQ(verified("{true} skip {x*x*x + y*y*y + z*z*z != 33}"), "unproved");
  EXPECT_EQ(verified("{true} y := x {y = " + std::string(11'000, '9') + "}"), "refuted");
}

TEST_F(Slips, GoingWrongRefutes) {
  EXPECT_EQ(verified("{y != 0} z := x / y {true}", "--ints checked8"), "refuted");
  EXPECT_EQ(verified("{c = c} while c > 0 do x := 1; c := 0 done; y := x", "--unset read-error"),
            "refuted");
}

TEST_F(Slips, TrueTriplesAreNotRefuted) {
  EXPECT_EQ(verified("x := 1; while y > 0 do skip done {x = 1}"), "unproved");
  EXPECT_EQ(verified("{x > 0 => x > 5} assert true {true}", "--infer"), "proved");
}

TEST_F(Slips, OneVariableAmongManyIsCompared) {
  std::string many;
  for (int i = 1; i <= 70; ++i) many += fmt::format("v{} := 0; ", i);
  for (int i = 31; i <= 37; i += 2)
    EXPECT_EQ(compared(many + "if $N then skip end",
                       many + fmt::format("if $N then skip else v{} := 1 end", i)),
              "differ");
}

TEST_F(Slips, AnElseBranchThatFewStoresReachIsCompared) {
  EXPECT_EQ(compared("if $N then y := 1 else y := 2 end", "if $N then y := 1 else y := 3 end"),
            "differ");
  EXPECT_EQ(compared("if $N then skip else y := 1 end", "if $N then skip else w := 1 end"),
            "differ");
  EXPECT_EQ(compared("if $N then skip else while y < 3 do y := y + 1 done end",
                     "if $N then skip else while y < 3 do y := y + 5 done end"),
            "differ");
  EXPECT_EQ(compared("if $N then skip else w := y end", "int y; if $N then skip else w := y end",
                     "--unset read-error --observe w"),
            "differ");
}

TEST_F(Slips, ALongBoundIsLoosenedOutward) {
  const Json report = sh("impcheck analyze - --json", "x := 0 - " + std::string(1300, '9')).json();
  EXPECT_TRUE(report.at("ranges").at("x").at(0).is_null());
}

TEST_F(Slips, NothingIsWrittenAfterGoingWrong) {
  for (const std::string engine :
       {"big-step", "small-step", "fuel", "denotational", "vm", "fast-vm"})
    EXPECT_EQ(sh("impcheck run - --json --set x=5 --engine " + engine, "x := 1 / 0")
                  .json()
                  .at("store")
                  .at("x"),
              "5")
        << engine;
}

TEST_F(Slips, AnElifMayFollowTheEndOfAnInnerChain) {
  const Finished result =
      sh("impcheck run - --json",
         "if false then if true then skip elif true then skip end elif true then x := 1 end");
  EXPECT_EQ(result.json().at("store").at("x"), "1");
}

TEST_F(Slips, FailFastStopsAtTheFirstFailingCase) {
  const Finished result =
      sh("impcheck check --fault live.no_back_edge --seed 1 --jobs 1 --fail-fast --json --property "
         "'dce.*,values.*'");
  EXPECT_EQ(result.status, 1);
  const Json results = result.json().at("properties");
  EXPECT_EQ(std::ranges::count_if(results, [](const Json& r) { return r.at("status") == "fail"; }),
            1);
  EXPECT_EQ(results.back().at("cases"), 0);
  EXPECT_EQ(results.back().at("status"), "inconclusive");
}

TEST_F(Slips, AFallInTheDecidedShareIsAFailure) {
  const auto gate = [&](int decided) {
    return sh("scripts/decided_shares.py",
              fmt::format(
                  R"({{"properties": [{{"id": "values.lassos", "cases": 10000, "decided": {}}}]}})",
                  decided));
  };
  EXPECT_EQ(gate(9950).status, 0);
  EXPECT_EQ(gate(9500).status, 1);
  EXPECT_THAT(gate(9500).out, testing::HasSubstr("values.lassos"));
  EXPECT_EQ(sh("scripts/decided_shares.py", R"({"properties": []})").status, 2);
}

}  // namespace
}  // namespace imp
