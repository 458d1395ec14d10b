#pragma once

// What `track` found, for a terminal and for programs.

#include <array>

#include "src/support/json.hpp"
#include "track/tracker.hpp"

namespace imp::track {

/// The figures of a difference, as every table shows them.
using Figures = std::array<std::string, 5>;
constexpr std::array<std::string_view, 5> kFigureTitles = {"change", "baseline", "now", "p",
                                                           "repetitions"};
Figures figures_of(const Difference& difference);

/// Each time, and after it the benchmark's counters that are gated or have changed.
std::vector<Difference> rows_of(const Request& request, const Tracked& tracked);
std::vector<std::string> notices_of(const Tracked& tracked);

std::string summary_text(const Request& request, const Tracked& tracked);
Json summary_json(const Request& request, const Tracked& tracked);

}  // namespace imp::track
