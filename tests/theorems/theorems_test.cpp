// Every property as a GoogleTest case, through RapidCheck.

#include <algorithm>
#include <cstdlib>
#include <set>
#include <string>
#include <vector>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "generators/rapidcheck.hpp"
#include "harness/check/runner.hpp"

namespace imp {
namespace {

class Theorem : public testing::TestWithParam<const Property*> {};

TEST_P(Theorem, HoldsAndIsMostlyDecided) {
  const Property& property = *GetParam();
  // NOLINTNEXTLINE(concurrency-mt-unsafe): RapidCheck has no other way in, and no thread runs yet
  setenv("RC_PARAMS", property.is_dear() ? "seed=1 max_success=30" : "seed=1 max_success=300", 0);
  const Toolchain tools;
  const rc::Gen<Case> cases = arbitrary_case(CaseGenerator({}, property.demand));
  std::size_t all = 0;
  std::size_t decided = 0;
  rc::detail::checkGTest([&] {
    const Verdict verdict = property.judge(tools, *cases);
    ++all;
    RC_PRE(verdict.is_decided());
    ++decided;
    RC_ASSERT_FALSE(verdict.failed());
  });
  EXPECT_GE(100 * decided, 70 * all);
  EXPECT_GT(decided, 0U);
}

std::vector<const Property*> every_property() {
  std::vector<const Property*> all;
  for (const Property& property : properties()) all.push_back(&property);
  return all;
}

INSTANTIATE_TEST_SUITE_P(All, Theorem, testing::ValuesIn(every_property()),
                         [](const auto& parameter) {
                           std::string name = parameter.param->id;
                           std::ranges::replace(name, '.', '_');
                           return name;
                         });

TEST(Theorems, HaveDistinctIds) {
  std::set<std::string> ids;
  for (const Property& property : properties())
    EXPECT_TRUE(ids.insert(property.id).second) << property.id;
}

TEST(Theorems, HoldInEachPreset) {
  for (const char* name : {"leroy09", "leroy19", "bertot", "lean"}) {
    Plan plan;
    plan.properties = properties();
    plan.space.fix(find_preset(name).model);
    plan.space.allowed = find_preset(name).constructs;
    plan.cases = 300;
    const Report report = run_check(plan);
    EXPECT_EQ(report.status(), Status::pass) << name;
    EXPECT_GE(report.count(Status::pass), 55U) << name;
  }
}

TEST(Errata, EachFalseClaimIsRefuted) {
  Plan plan;
  plan.properties = claims();
  plan.cases = 1'000'000;
  plan.seed = 1;
  EXPECT_EQ(run_check(plan).count(Status::fail), claims().size());
}

}  // namespace
}  // namespace imp
