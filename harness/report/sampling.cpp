#include "harness/report/sampling.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "generators/constructs.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

// The lower ends of the classes.
constexpr auto kSizeClasses =
    std::to_array<std::uint64_t>({1, 4, 8, 16, 32, 64, 128, 256, 512, 1024});
constexpr auto kDepthClasses = std::to_array<std::uint64_t>({0, 1, 2, 3, 4});
constexpr auto kIterationClasses = std::to_array<std::uint64_t>({0, 1, 3, 10, 30, 100, 300, 1000});

/// One case, in the class that `value` falls in.
Distribution in_classes(std::string name, std::span<const std::uint64_t> ends,
                        std::uint64_t value) {
  Distribution distribution{std::move(name), {}};
  for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
    distribution.bars.push_back({ends[i] + 1 == ends[i + 1]
                                     ? std::to_string(ends[i])
                                     : fmt::format("{} to {}", ends[i], ends[i + 1] - 1)});
  }
  distribution.bars.push_back({fmt::format("{} or more", ends.back())});
  distribution.bars[std::size_t(std::ranges::upper_bound(ends, value) - ends.begin()) - 1].cases =
      1;
  return distribution;
}

/// One case, under each name that it `has`.
template <class Enum, class Has>
Distribution by_name(std::string title, const Has& has) {
  Distribution distribution{std::move(title), {}};
  for (const Enum e : kEvery<Enum>)
    distribution.bars.push_back({std::string(name(e)), has(e) ? 1U : 0U});
  return distribution;
}

}  // namespace

void sample(const Case& c, Statistics& statistics) {
  EnumMap<Reduction, std::uint64_t, kEvery<Reduction>.size()> uses;
  const auto observe = [&](const Configuration& k, std::optional<Reduction> rule) {
    if (rule) ++uses[*rule];
    if (!k.context.empty() && !k.at_skip()) ++uses[Reduction::red_seq_left];
  };
  const Run run = reference_trace(setting_of(c), c.body(), c.store, observe);
  const Constructs used = constructs_of(c.program, c.store, c.model);
  const std::size_t nodes = size(c.body());
  statistics.add(
      {1,
       nodes,
       {in_classes("size", kSizeClasses, nodes),
        in_classes("depth of loops", kDepthClasses, loop_depth(c.body())),
        in_classes("iterations", kIterationClasses, uses[Reduction::red_while_true]),
        by_name<Outcome>("outcomes", [&](Outcome outcome) { return outcome == run.outcome(); }),
        by_name<Construct>("constructs", [&](Construct construct) { return used.has(construct); }),
        by_name<Reduction>("rules", [&](Reduction rule) { return uses[rule] > 0; })}});
}

}  // namespace imp
