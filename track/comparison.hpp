#pragma once

// Whether a run is worse than an earlier one.

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "track/gate.hpp"

namespace imp::track {

/// Each outranks those before it.
enum class Decision : std::uint8_t { pass, inconclusive, fail };

constexpr std::string_view name(Decision decision) {
  switch (decision) {
    case Decision::pass: return "pass";
    case Decision::fail: return "fail";
    case Decision::inconclusive: return "inconclusive";
  }
  return {};
}

struct Comparison {
  Decision decision = Decision::inconclusive;
  std::string reason;
  std::vector<std::string> notices = {};
  std::vector<Difference> differences = {};  // Of the times.
  std::vector<Difference> counters = {};

  /// Takes the decision of `other` into account too.
  void add(const Comparison& other);
};

/// Those of the two runs, or what the user wants them taken for.
enum class Machines : std::uint8_t { same, different };

/// Gives the differences their decision and its reason.
Comparison decide(std::vector<Difference> times, std::vector<Difference> counters, const Gate& gate,
                  Machines machines);
/// `counted` is a later run of another machine, which serves better for counters that never vary.
Comparison compare(const Results& baseline, const Results& current, const Gate& gate,
                   const Results* counted = nullptr);

}  // namespace imp::track
