// What is read into an analyser's output, and what is not.

#include <string>
#include <variant>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/targets/claims.hpp"
#include "harness/targets/tool.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

TargetTrial analysed_trial(const Target& target, const std::string& text) {
  Case c;
  c.model = target.model;
  c.program = parse(text);
  c.store = Store(c.names().size(), Unset::zero);
  return std::get<TargetTrial>(trial_of(target, c, Calls::own_store));
}

TEST(TargetsReader, TakesTheUnionOfEvasMessagesAndSilenceAsDeadCode) {
  const Target eva = find_target("eva");
  const TargetTrial trial = analysed_trial(eva, "x := y");
  const Listing listing = c_for_analyser(eva, {&trial, 1});
  const std::string messages =
      "[eva] /a b/case.c:4: Frama_C_show_each: {-5; -3}\n[eva] case.c:4: \n  Frama_C_show_each:\n  "
      "[1..10],1%3\n";
  EXPECT_FALSE(eva_claims(messages, listing)) << "the analysis has not finished";
  const Claims claims = eva_claims(messages + "[eva] done for function main\n", listing).value();
  ASSERT_EQ(claims.size(), 2);
  std::vector<int> admitted;
  for (int n = -20; n < 20; ++n) {
    if (claims[0].admits(n)) admitted.push_back(n);
    EXPECT_FALSE(claims[1].admits(n));
  }
  EXPECT_THAT(admitted, testing::ElementsAre(-5, -3, 1, 4, 7, 10));
}

/// The texts of the real Cppcheck's claims about the operators of a program.
std::vector<std::string> cppcheck_says(const std::string& text) {
  const Target cppcheck = find_target("cppcheck");
  const TargetTrial trial = analysed_trial(cppcheck, text);
  const Listing listing = c_for_analyser(cppcheck, {&trial, 1});
  const Claims claims =
      cppcheck_claims(run_tool(cppcheck, listing.text, {60, 60}).output, listing).value();
  std::vector<std::string> texts;
  for (const Claim& claim : claims) {
    if (is_binary(listing.terms.at(claim.place).op()) || claim.how == kFalseWarning)
      texts.push_back(claim.text);
  }
  return texts;
}

TEST(TargetsReader, TakesOnlyCppchecksClaimsAboutEveryPathOfOurOwnTerms) {
  using testing::Contains, testing::HasSubstr, testing::Not;
  EXPECT_THAT(cppcheck_says("x := 2; y := x + 3"), Contains(HasSubstr("always = 5")));
  EXPECT_THAT(cppcheck_says("x := 2; if x < 3 then y := 1 end"),
              Contains(HasSubstr("'x<3' is always true")));
  // It reads this as `5 + 1 * x`, whose product is not ours.
  EXPECT_THAT(cppcheck_says("x := 2; y := 5 - -1 * x"), Not(Contains(HasSubstr("always = 2"))));
  EXPECT_THAT(cppcheck_says("if y = 1 then x := 0; y := 5 / x end"),
              Contains(HasSubstr("zerodiv")));
  EXPECT_THAT(cppcheck_says("x := 0; if y = 0 then x := 1 end; y := 5 / x"),
              Not(Contains(HasSubstr("zerodiv"))));
}

}  // namespace
}  // namespace imp
