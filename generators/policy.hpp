#pragma once

// The distributions that decide what kind of case is made. A weight counts against the others of
// its list, and a chance is in percent. The choices within one statement or idiom stand where they
// are drawn.

#include <cstddef>
#include <cstdint>

namespace imp::policy {

// Programs past a limit.
constexpr std::uint64_t kCasesForAnOversized = 160;
constexpr std::size_t kOversizedForAHuge = 64;  // Past 2^16, where a property can take that.

// Learning from answers.
constexpr std::uint64_t kCasesForAChild = 2;
constexpr std::size_t kLargestParent = 120;  // Any large program draws some rare answer.
constexpr std::size_t kPruneChance = 40;

/// The next child goes to the kept case for which this is least. A small one is cheaper to try all
/// hazards on, and what it showed is likelier to come from one transformation.
constexpr std::uint64_t price_of_a_child(std::uint64_t sightings, std::size_t nodes,
                                         std::size_t children) {
  return (sightings + 1) * (nodes + 20) * (children + 2);
}

// Inputs.
constexpr std::size_t kStraddlingRangesChance = 30;
constexpr std::size_t kOtherStores = 7;

}  // namespace imp::policy
