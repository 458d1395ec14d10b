#include <gtest/gtest.h>

#include "properties/toolchain.hpp"
#include "src/core/walk.hpp"
#include "src/syntax/read/parser.hpp"
#include "verifier/product/proof.hpp"

namespace imp {
namespace {

struct TooLargeAtFirst final : ProductRules {
  [[nodiscard]] bool must_end(LoopRole role) const override {
    if (calls++ == 0) throw FormulaTooLarge();
    return ProductRules::must_end(role);
  }
  mutable int calls = 0;
};

TEST(Product, AnAttemptThatIsTooLargeLeavesTheOthers) {
  const ProgramPair pair(parse("while i > 0 do i := i - 1 done"),
                         parse("while 0 < i do i := i - 1 done"));
  const Toolchain tools;
  const VerifierPasses usual = tools.verifier();
  const TooLargeAtFirst rules;
  const VerifierPasses passes{usual.rules,    usual.evaluator,  usual.big_step, usual.small_step,
                              usual.compiler, usual.translator, usual.backend,  usual.conditions,
                              usual.analyser, usual.intervals,  rules};
  EXPECT_TRUE(
      prove_by_product(passes, pair, named_variables(pair.joint()), Model(), 1, Diligence::quick)
          .is_proved);
  EXPECT_GT(rules.calls, 1);
}

}  // namespace
}  // namespace imp
