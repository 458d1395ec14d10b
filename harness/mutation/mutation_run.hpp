#pragma once

#include <cstdint>

#include "harness/check/check.hpp"
#include "harness/report/kill_matrix.hpp"
#include "properties/faults/fault.hpp"

namespace imp {

constexpr std::uint64_t kDefaultMutantCases = 50'000;

/// Tries on each fault the properties that involve its part, side by side, until one fails or each
/// has had its cases. No clock bounds it, so a seed always gives the same matrix.
KillMatrix mutation_run(const CheckRequest& request, const Faults& mutants,
                        const Listener& listener = {});

}  // namespace imp
