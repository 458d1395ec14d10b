#pragma once

#include <gtest/gtest.h>
#include <impcheck/check.hpp>

namespace impcheck {

/// For `EXPECT_TRUE(passes(check(...)))`, which then shows the shrunk counterexample.
inline testing::AssertionResult passes(const Result& result) {
  return testing::AssertionResult(result.status == Status::pass) << '\n' << result.report;
}

}  // namespace impcheck
