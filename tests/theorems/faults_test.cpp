#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "harness/mutation/mutation_run.hpp"

namespace imp {
namespace {

TEST(Faults, EachFailsOnItsSmallestKnownCaseWhereTheReferenceDoesNot) {
  for (const Fault& fault : faults()) {
    const std::optional<SavedCase> known = fault.smallest_known();
    if (!known) FAIL() << "properties/faults/smallest has no file for " << fault.id;
    const Property* const property = find_property(known->property);
    ASSERT_NE(property, nullptr) << fault.id;
    EXPECT_TRUE(property->judge(fault.toolchain(), known->c).failed()) << fault.id;
    EXPECT_FALSE(property->judge(Toolchain(), known->c).failed()) << fault.id;
  }
}

TEST(Faults, AreManyAndDeep) {
  EXPECT_GE(faults().size(), 60U);
  EXPECT_GE(std::ranges::count_if(faults(),
                                  [](const Fault& fault) { return fault.depth != Depth::shallow; }),
            15);
}

TEST(Faults, TheMisprintedLoopRuleIsFoundAndShrunk) {
  for (const std::uint64_t seed : {1U, 2U, 3U}) {
    const MutantResult result =
        mutation_run({.options = {.seed = seed}}, {find_fault("dce.misprinted_loop_rule")})
            .faults.at(0);
    EXPECT_LE(result.counterexample.value_or(Counterexample()).size, 8U);
    EXPECT_TRUE(result.counterexample.has_value());
  }
}

TEST(Faults, OneThatNoPropertyReachesSurvives) {
  const KillMatrix matrix =
      mutation_run({.options = {.cases = 50}, .patterns = {"dce.eval_expr_agree"}},
                   {find_fault("live.no_back_edge")});
  EXPECT_EQ(matrix.killed(), 0U);
  EXPECT_EQ(matrix.idle_properties(), std::vector<std::string>{"dce.eval_expr_agree"});
}

}  // namespace
}  // namespace imp
