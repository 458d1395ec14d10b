#pragma once

#include "src/logic/unroll.hpp"
#include "verifier/rules.hpp"

namespace imp {

/// Holds of the starting stores from which two unrolled programs are seen to differ: in what they
/// print, in how they end, or in an `observed` variable. Throws FormulaTooLarge.
Term difference(const VerifierRules& rules, Unroller& unroller, const VarSet& observed,
                const Unrolled& a, const Unrolled& b);

}  // namespace imp
