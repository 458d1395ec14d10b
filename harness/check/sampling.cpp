#include "harness/check/sampling.hpp"

#include <algorithm>
#include <span>

#include <fmt/core.h>

#include "generators/constructs.hpp"
#include "src/syntax/walk.hpp"

namespace imp {
namespace {

// The lower ends of the classes.
constexpr auto kSizeClasses =
    std::to_array<std::uint64_t>({1, 4, 8, 16, 32, 64, 128, 256, 512, 1024});
constexpr auto kDepthClasses = std::to_array<std::uint64_t>({0, 1, 2, 3, 4});
constexpr auto kIterationClasses = std::to_array<std::uint64_t>({0, 1, 3, 10, 30, 100, 300, 1000});

enum class Measured : std::uint8_t { size, depth, iterations, outcome, constructs, rules };

Distribution in_classes(std::string name, std::span<const std::uint64_t> ends) {
  Distribution distribution{std::move(name), {}};
  for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
    distribution.bars.push_back({ends[i] + 1 == ends[i + 1]
                                     ? std::to_string(ends[i])
                                     : fmt::format("{} to {}", ends[i], ends[i + 1] - 1)});
  }
  distribution.bars.push_back({fmt::format("{} or more", ends.back())});
  return distribution;
}

template <class Enum>
Distribution by_name(std::string title, std::size_t count) {
  Distribution distribution{std::move(title), {}};
  for (std::size_t i = 0; i < count; ++i) distribution.bars.push_back({std::string(name(Enum(i)))});
  return distribution;
}

std::size_t class_of(std::span<const std::uint64_t> ends, std::uint64_t value) {
  return std::size_t(std::ranges::upper_bound(ends, value) - ends.begin()) - 1;
}

}  // namespace

void sample(const Case& c, Statistics& statistics) {
  if (statistics.distributions.empty()) {
    statistics.distributions = {in_classes("size", kSizeClasses),
                                in_classes("depth of loops", kDepthClasses),
                                in_classes("iterations", kIterationClasses),
                                by_name<Outcome>("outcomes", std::size_t(Outcome::unknown) + 1),
                                by_name<Construct>("constructs", kConstructCount),
                                by_name<Reduction>("rules", kReductions.size())};
  }
  const auto count = [&](Measured what, std::size_t bar) {
    ++statistics.distributions[std::size_t(what)].bars[bar].cases;
  };
  std::array<std::uint64_t, kReductions.size()> uses{};
  const Run run = reference_trace(setting_of(c), c.body(), c.store,
                                  [&](const Configuration& k, std::optional<Reduction> rule) {
                                    if (rule) ++uses[std::size_t(*rule)];
                                    if (!k.context.empty() && !k.at_skip())
                                      ++uses[std::size_t(Reduction::red_seq_left)];
                                  });
  const std::size_t nodes = size(c.body());
  ++statistics.cases;
  statistics.nodes += nodes;
  count(Measured::size, class_of(kSizeClasses, nodes));
  count(Measured::depth, class_of(kDepthClasses, loop_depth(c.body())));
  count(Measured::iterations,
        class_of(kIterationClasses, uses[std::size_t(Reduction::red_while_true)]));
  count(Measured::outcome, std::size_t(run.outcome()));
  const Constructs used = constructs_of(c.program, c.store, c.model);
  for (std::size_t i = 0; i < kConstructCount; ++i) {
    if (used.has(Construct(i))) count(Measured::constructs, i);
  }
  for (std::size_t i = 0; i < uses.size(); ++i) {
    if (uses[i] > 0) count(Measured::rules, i);
  }
}

}  // namespace imp
