#pragma once

// The trend of a time or a counter, in SVG.

#include "track/gate.hpp"

namespace imp::track {

/// A benchmark in one run.
struct Point {
  const Results* run;
  const Benchmark* benchmark;
  std::size_t machine;  // Each has a line of its own.
  Difference step;      // From the last time that its machine measured it.
};

/// The class that gives a machine's colour to `--series`.
std::string series_class(std::size_t machine);
std::string_view chart_style();
/// Of at least one point, oldest first: the medians, in a band from the least value to the
/// greatest.
std::string chart(std::span<const Point> points);

}  // namespace imp::track
