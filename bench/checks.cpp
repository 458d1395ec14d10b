// Whole cases, generated and judged, as `check` does on each of its threads.

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "bench/suite.hpp"
#include "harness/check/case_source.hpp"
#include "src/core/walk.hpp"

namespace imp::bench {
namespace {

constexpr std::uint64_t kSeed = 1;

/// The same `cases` cases of each property in every iteration, or its share if it calls Z3.
void time_checks(benchmark::State& state, const Properties& chosen, std::uint64_t cases) {
  const Toolchain tools;
  std::vector<CaseGenerator> generators;
  std::vector<std::pair<std::size_t, std::uint64_t>> work;
  std::size_t nodes = 0;
  for (const Property& property : chosen) {
    const CaseGenerator& generator = generators.emplace_back(Constraints(), property.inputs);
    for (std::uint64_t number = 0; number < property.share_of(cases); ++number) {
      work.emplace_back(generators.size() - 1, number);
      nodes += size(case_of(generator, property, kSeed, number).body());
    }
  }
  std::size_t runs = 0;
  while (state.KeepRunning()) {
    runs = 0;
    for (const auto& [i, number] : work) {
      const Verdict verdict =
          chosen[i].judge(tools, case_of(generators[i], chosen[i], kSeed, number));
      require(!verdict.failed(), "a property fails");
      runs += verdict.is_decided() ? verdict.runs : 0;
    }
  }
  state.counters["runs"] = rate(runs);
  state.counters["cases"] = rate(work.size());
  state.counters["nodes"] = double(nodes) / double(work.size());
}

}  // namespace

void add_checks() {
  std::map<std::string, Properties> families;
  for (const Property& property : properties())
    families[std::string(property.family())].push_back(property);
  for (const auto& family : families) {
    add("family/" + family.first,
        [members = family.second](benchmark::State& state) { time_checks(state, members, 300); });
  }
  const Property& headline = *find_property("compiler.terminating");
  add("property/" + headline.id,
      [&headline](benchmark::State& state) { time_checks(state, {headline}, 20'000); });
}

}  // namespace imp::bench
