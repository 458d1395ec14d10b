#pragma once

// The figures that a benchmark reports beside its time, such as the size of some code.

#include <optional>
#include <string>
#include <vector>

#include "track/gate.hpp"

namespace imp::track {

/// `NAME`, `NAME:lower` or `NAME:higher`. Throws InputError.
CounterGate read_counter_gate(const std::string& text);

/// Whether the counter is the same in every run of the same code, on any machine.
bool is_exact(const Benchmark& benchmark, const std::string& counter);

/// In a counter that one of the two has, or without one, in the time. `before` is null where the
/// baseline lacks the benchmark.
Difference difference_in(const std::optional<std::string>& counter, const Benchmark* before,
                         const Benchmark& after, const Gate& gate);

/// For each counter that either has.
std::vector<Difference> counter_differences(const Benchmark* before, const Benchmark& after,
                                            const Gate& gate);

}  // namespace imp::track
