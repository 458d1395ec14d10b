#pragma once

// The Mann-Whitney U test, two-sided. It assumes nothing of how times are distributed, and one
// wild repetition counts for no more than any other.

#include <cstddef>
#include <span>

namespace imp::track {

/// The chance of ranks at least this lopsided, if both samples came from one distribution. Exact,
/// ties included, for up to 60 values in all; by the normal approximation beyond. Neither is empty.
double u_test(std::span<const double> a, std::span<const double> b);

/// The least that `u_test` can give for samples of these sizes.
double least_p_value(std::size_t a, std::size_t b);

}  // namespace imp::track
