#pragma once

#include <cstdint>
#include <functional>
#include <unordered_set>
#include <vector>

#include "generators/generate.hpp"
#include "harness/check/plan.hpp"
#include "properties/property.hpp"

namespace imp {

/// Learns from an implementation's answers: cases that drew something new from it are kept, and
/// later ones may be their offspring. It learns within one block of cases only, so a case depends
/// on nothing but the seed and the answers earlier in its block, whichever job or shard runs it.
class Feedback {
 public:
  /// Blocks start here. The first cases need none, so that all jobs can share a short search.
  static constexpr std::uint64_t kFirstCase = 512;
  static constexpr std::uint64_t kBlock = 256;

  /// The first case that this one can depend on.
  static std::uint64_t block_start(std::uint64_t number) {
    return number < kFirstCase ? number : number - (number % kBlock);
  }
  /// How many cases to take from `begin`: at most `count` before the blocks, and then a whole one.
  static std::uint64_t stretch_length(std::uint64_t begin, std::uint64_t count);

  /// Whether the plan's cases of this property can learn from answers.
  static bool applies(const Plan& plan, const Property& property);

  Feedback(const CaseGenerator& generator, const Property& property, std::uint64_t seed)
      : generator_(generator), property_(property), seed_(seed) {}

  /// Silently judges the cases of the block that come before this one. False if it was stopped.
  bool catch_up(const Workbench& bench, std::uint64_t number,
                const std::function<bool()>& must_stop);
  /// Cases are asked for in order.
  Case draw(std::uint64_t number);
  void learn(const Case& c, const Verdict& verdict);

 private:
  const CaseGenerator& generator_;
  const Property& property_;
  std::uint64_t seed_;
  std::unordered_set<std::uint64_t> seen_;
  std::vector<Case> kept_;
};

}  // namespace imp
