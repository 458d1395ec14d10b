#include "folder.hpp"

#include <impcheck/gtest.hpp>

namespace folder {
namespace {

using impcheck::check;
using impcheck::passes;
using impcheck::Term;

// A pass, held to the theorem of an optimiser.
TEST(Folder, KeepsBehaviour) {
  const auto optimize = [](const Term& program, const impcheck::Variables&) {
    return fold(program);
  };
  EXPECT_TRUE(passes(check({.optimize = optimize})));
}

// A property of our own.
TEST(Folder, LeavesNothingToFold) {
  EXPECT_TRUE(passes(check([](const impcheck::Case& c) {
    const Term once = fold(c.program);
    return fold(once) == once ? impcheck::Verdict::holds : impcheck::Verdict::fails;
  })));
}

// And a fault: exact constants are wrong for naturals, where (0 - 1) + 1 is 1.
TEST(Folder, IsWrongForNaturals) {
  const auto optimize = [](const Term& program, const impcheck::Variables&) {
    return fold(program);
  };
  const impcheck::Result result =
      check({.optimize = optimize}, {.model = {.ints = impcheck::Ints::nat}});
  EXPECT_EQ(result.status, impcheck::Status::fail) << result.report;
}

}  // namespace
}  // namespace folder
