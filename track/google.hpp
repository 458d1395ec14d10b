#pragma once

#include "src/support/source.hpp"
#include "track/results.hpp"

namespace imp::track {

/// Reads what Google Benchmark writes with `--benchmark_out`. Several reports, one after another,
/// are the repetitions of one run. Throws InputError.
Results read_google_benchmark(const Source& source);

}  // namespace imp::track
