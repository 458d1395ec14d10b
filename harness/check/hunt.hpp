#pragma once

#include <cstdint>

#include "harness/check/plan.hpp"
#include "harness/report/kill_matrix.hpp"
#include "properties/faults/fault.hpp"

namespace imp {

constexpr std::uint64_t kDefaultHuntCases = 50'000;

/// Hunts each fault with the plan's properties that involve its part, all abreast, until one fails
/// or each has had `plan.cases`. No clock bounds it, so a seed always gives the same matrix.
KillMatrix hunt(const Plan& plan, const Faults& quarry);

}  // namespace imp
