// The self-checks, which a default `check` leaves out, each with its whole default number of cases.

#include <algorithm>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "harness/check/check.hpp"
#include "harness/check/reference.hpp"
#include "harness/report/text_report.hpp"

namespace imp {
namespace {

class SelfCheck : public testing::TestWithParam<std::string> {};

TEST_P(SelfCheck, SlowPasses) {
  Reference reference;
  const Report report = run_check(reference, {.options = {.seed = 7}, .patterns = {GetParam()}});
  EXPECT_EQ(report.status(), Status::pass)
      << result_line(report.results.at(0)) << closing_text(report);
}

std::vector<std::string> self_checks() {
  std::vector<std::string> ids;
  for (const Property& property : properties()) {
    if (property.kind == PropertyKind::self) ids.push_back(property.id);
  }
  return ids;
}

INSTANTIATE_TEST_SUITE_P(All, SelfCheck, testing::ValuesIn(self_checks()),
                         [](const auto& parameter) {
                           std::string name = parameter.param;
                           std::ranges::replace(name, '.', '_');
                           return name;
                         });

}  // namespace
}  // namespace imp
