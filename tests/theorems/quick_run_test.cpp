#include "src/semantics/quick_run.hpp"

#include <cstdint>
#include <tuple>

#include <gtest/gtest.h>

#include "generators/generate.hpp"
#include "src/semantics/big_step.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

TEST(QuickRun, GivesWhatBigStepGivesOnAnyBudget) {
  const Evaluator eval;
  const auto all_of = [](const imp::Run& run) {
    return std::tie(run.stop, run.steps, run.iterations, run.store);
  };
  for (const Generation generation : kEvery<Generation>) {
    const CaseGenerator generator({.generation = generation}, {});
    for (std::uint64_t i = 0; i < 5000; ++i) {
      Rng rng = Rng::for_case(1, "quick", i);
      const Case c = generator.generate(rng, i);
      const Setting setting{c.model, {.steps = rng.coin() ? rng.below(100) : 5000, .bits = 512}};
      ASSERT_TRUE(all_of(quick_run(setting, c.body(), c.store)) ==
                  all_of(BigStep().run({eval, setting}, c.body(), c.store)))
          << to_line(c.program) << " from " << show(c.store, c.names()) << ' ' << to_flags(c.model);
    }
  }
}

}  // namespace
}  // namespace imp
