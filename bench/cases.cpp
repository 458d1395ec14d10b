// Generating and shrinking cases.

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "bench/suite.hpp"
#include "generators/generate.hpp"
#include "generators/shrink/shrinker.hpp"
#include "src/core/walk.hpp"

namespace imp::bench {
namespace {

/// Every repetition meets the same cases, however many iterations it has.
constexpr std::uint64_t kBatch = 4000;

Case nth_case(const CaseGenerator& generator, std::uint64_t number) {
  Rng rng = Rng::for_case(1, "bench", number);
  return generator.generate(rng, number);
}

void add_generation(const std::string& name, const GeneratorParameters& parameters) {
  add("generate/" + name, [parameters](benchmark::State& state) {
    const CaseGenerator generator({}, parameters);
    std::size_t nodes = 0;
    while (state.KeepRunningBatch(kBatch)) {
      for (std::uint64_t i = 0; i < kBatch; ++i) nodes += size(nth_case(generator, i).body());
    }
    state.counters["cases"] = rate(1);
    state.counters["nodes"] = mean(nodes);
  });
}

/// Stands for a fault that takes a loop to show: it has a product, and turns at least twice.
bool fails_in_a_loop(const Case& c) {
  const Run run = reference_run(setting_of(c), c.body(), c.store);
  return run.terminates() && run.iterations >= 2 && !nodes_of(c.body(), Op::mul).empty();
}

void time_shrinking(benchmark::State& state) {
  constexpr std::size_t kFailures = 8;
  const CaseGenerator generator({},
                                {.outcome = ExpectedOutcome::terminates, .shape = Shape::has_loop});
  std::vector<Case> failures;
  for (std::uint64_t i = 0; failures.size() < kFailures; ++i) {
    if (Case c = nth_case(generator, i); fails_in_a_loop(c)) failures.push_back(std::move(c));
  }
  std::size_t before = 0;
  std::size_t after = 0;
  while (state.KeepRunningBatch(kFailures)) {
    for (const Case& failure : failures) {
      before += size(failure.body());
      after += size(shrink(failure, {fails_in_a_loop}).smallest.body());
    }
  }
  require(after < before, "nothing shrank");
  state.counters["nodes_before"] = mean(before);
  state.counters["nodes_after"] = mean(after);
}

}  // namespace

void add_cases() {
  add_generation("terminating", {.outcome = ExpectedOutcome::terminates});
  add_generation("diverging", {.outcome = ExpectedOutcome::diverges});
  add_generation("going-wrong", {.outcome = ExpectedOutcome::goes_wrong});
  add_generation("annotated", {.outcome = ExpectedOutcome::terminates,
                               .scale = Scale::tiny,
                               .annotations = Annotations::valid});
  add("shrink/loop", time_shrinking);
}

}  // namespace imp::bench
