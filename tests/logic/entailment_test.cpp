#include "src/logic/entailment.hpp"

#include <array>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "src/logic/assertion.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

Validity by_entailment(const std::string& hypothesis, const std::string& goal, Model model = {}) {
  const Program program = parse("{ " + hypothesis + " } skip { " + goal + " }");
  z3::context z3;
  Allowance allowance{1'000'000};
  return Entailment(z3, model, program.names, std::array<Term, 2>{program.pre(), program.post()})
      .check({0}, {1}, allowance)
      .validity;
}

TEST(Entailments, FollowByAlgebraAndSignsButNotWithAHypothesisLess) {
  for (const auto& [enough, too_little, goal] : std::vector<std::array<std::string, 3>>{
           {"s * (x - 1) = a * (p - 1)", "s * (x - 1) = p - 1",
            "(s * x + a) * (x - 1) = a * (p * x - 1)"},
           {"y % 2 = 1", "y % 2 >= 0", "x + 2 * x * (y / 2) = x * y"},
           {"i <= n and i >= n", "i <= n + 1 and i >= n", "i * i * i = n * n * n"},
           {"i < n and m > 0", "i < n", "i * m + m <= n * m"},
           {"x * y = 1 and y * z = 1", "x * y = 0 and y * z = 0", "x = z"},
           {"a = b", "a <= b", "100 / a = 100 / b"}}) {
    EXPECT_EQ(by_entailment(enough, goal), Validity::valid) << goal;
    EXPECT_NE(by_entailment(too_little, goal), Validity::valid) << goal;
  }
}

TEST(Entailments, ThatOutlastZ3sLimitAreUnknown) {
  // False, but only at two primes of nine digits.
  EXPECT_EQ(by_entailment("1 < x and x < 2000000000 and 1 < y and y < 2000000000",
                          "x * y != 999999937 * 715827883", {.ints = Ints::wrap64}),
            Validity::unknown);
}

}  // namespace
}  // namespace imp
