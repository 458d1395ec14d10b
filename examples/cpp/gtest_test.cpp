#include <impcheck/gtest.hpp>

#include "implementation.hpp"

TEST(Front, MeetsItsTheorems) {
  EXPECT_TRUE(impcheck::passes(impcheck::check(implementation(), {.isolate = true})));
}

IMPCHECK_TEST(Optimiser, IsIdempotent, const impcheck::Case& c) {
  ASSERT_EQ(front::optimise(front::optimise(c.program)), front::optimise(c.program));
}
