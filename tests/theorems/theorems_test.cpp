// Every property as a GoogleTest case, through RapidCheck.

#include <algorithm>
#include <cstdlib>
#include <set>
#include <string>
#include <vector>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "harness/check/check.hpp"
#include "harness/check/reference.hpp"
#include "tests/theorems/arbitrary_case.hpp"

namespace imp {
namespace {

class Theorem : public testing::TestWithParam<const Property*> {};

TEST_P(Theorem, HoldsAndIsMostlyDecided) {
  const Property& property = *GetParam();
  // NOLINTNEXTLINE(concurrency-mt-unsafe): RapidCheck has no other way in, and no thread runs yet
  setenv("RC_PARAMS", property.is_slow() ? "seed=1 max_success=30" : "seed=1 max_success=300", 0);
  const Toolchain tools;
  const rc::Gen<Case> cases = arbitrary_case(CaseGenerator({}, property.inputs));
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

std::vector<const Property*> properties_with(bool whole_proofs) {
  std::vector<const Property*> all;
  for (const Property& property : properties()) {
    if ((property.cost == Cost::proof) == whole_proofs) all.push_back(&property);
  }
  return all;
}

std::string name_of(const testing::TestParamInfo<const Property*>& parameter) {
  std::string name = parameter.param->id;
  std::ranges::replace(name, '.', '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(All, Theorem, testing::ValuesIn(properties_with(false)), name_of);
INSTANTIATE_TEST_SUITE_P(Slow, Theorem, testing::ValuesIn(properties_with(true)), name_of);

TEST(Theorems, HaveDistinctIds) {
  std::set<std::string> ids;
  for (const Property& property : properties())
    EXPECT_TRUE(ids.insert(property.id).second) << property.id;
}

TEST(Theorems, AreThoseThatCiteThePapers) {
  for (const Property& property : properties()) {
    EXPECT_EQ(property.kind == PropertyKind::theorem, !citation_of(property).empty())
        << property.id;
    EXPECT_TRUE(property.kind == PropertyKind::self || !property.inputs.is_seed_only)
        << property.id;
  }
}

TEST(Theorems, SlowHoldInEachPreset) {
  for (const char* name : {"leroy09", "leroy19", "bertot", "lean"}) {
    CheckRequest request{.options = {.cases = 300}, .patterns = {"*"}};
    request.constraints.fix(find_preset(name).model);
    request.constraints.allowed = find_preset(name).constructs;
    Reference reference;
    const Report report = run_check(reference, request);
    EXPECT_EQ(report.status(), Status::pass) << name;
    EXPECT_GE(report.count(Status::pass), 55U) << name;
  }
}

TEST(Errata, EachFalseClaimIsRefuted) {
  Reference reference(claims());
  EXPECT_EQ(run_check(reference, {.options = {.seed = 1, .cases = 1'000'000}}).count(Status::fail),
            claims().size());
}

}  // namespace
}  // namespace imp
