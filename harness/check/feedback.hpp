#pragma once

#include <cstdint>
#include <unordered_set>
#include <vector>

#include "harness/check/case_source.hpp"

namespace imp {

/// Learns from a subject's answers: a case that drew a new kind of answer is kept, and later cases
/// may be variations of it. It learns within one block of cases only, so a case depends on nothing
/// but the seed and the earlier answers in its block, whichever job or shard runs it.
class Feedback {
 public:
  /// Blocks start here. The first cases need none, so that all jobs can share a short search.
  static constexpr std::uint64_t kFirstCase = 512;
  static constexpr std::uint64_t kBlock = 256;

  /// Cases that share a file are made before any is answered, so they learn nothing.
  Feedback(const CaseSource& source, std::size_t batch_size)
      : source_(source),
        learns_(batch_size == 1 && source.generator.is_guided() &&
                source.generator.parameters().idioms) {}

  /// The first case that this one can depend on.
  [[nodiscard]] std::uint64_t block_start(std::uint64_t number) const {
    return !learns_ || number < kFirstCase ? number : number - (number % kBlock);
  }
  /// How many cases to take from `begin`, if `count` are wanted: blocks are taken whole.
  [[nodiscard]] std::uint64_t range_length(std::uint64_t begin, std::uint64_t count) const;

  /// Cases are asked for in order, from the start of a block.
  Case draw(std::uint64_t number);
  void learn(const Case& c, const Verdict& verdict);

 private:
  const CaseSource& source_;
  bool learns_;
  std::unordered_set<std::uint64_t> seen_;
  std::vector<Case> kept_;
};

}  // namespace imp
