#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include <benchmark/benchmark.h>

namespace imp::bench {

/// Registers a benchmark. An exception from `body` becomes its error, and fails the program.
benchmark::internal::Benchmark* add(const std::string& name,
                                    const std::function<void(benchmark::State&)>& body);

/// The time of a wrong result is worth nothing.
inline void require(bool holds, const char* complaint) {
  if (!holds) throw std::runtime_error(complaint);
}

/// A counter that is shown as so many a second, given how many there are in one iteration.
template <class Count>
benchmark::Counter rate(Count in_one_iteration) {
  return {double(in_one_iteration), benchmark::Counter::kIsIterationInvariantRate};
}

/// A counter that is shown as a mean, given its sum over all iterations.
template <class Count>
benchmark::Counter mean(Count total) {
  return {double(total), benchmark::Counter::kAvgIterations};
}

// Each is in the file of its name. Those under `peer/` time other people's code, for comparison.
void add_engines();
void add_peers();
void add_growth();
void add_combinators();
void add_cases();
void add_checks();

}  // namespace imp::bench
