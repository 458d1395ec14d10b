#pragma once

// A run that falsifies an `assume` shows nothing about its program.

#include <cstdint>

#include "src/semantics/run.hpp"
#include "verifier/passes.hpp"

namespace imp {

bool has_assumptions(Com c);

enum class Assumptions : std::uint8_t { kept, broken, unknown };

/// `unknown` where the run outlasts the setting's budget.
Assumptions follow_assumptions(const VerifierPasses& passes, const Setting& setting, Com c,
                               Store store);

}  // namespace imp
