#pragma once

#include "generators/rng.hpp"
#include "src/logic/hoare_checker.hpp"

namespace imp {

/// Hides the false implications of `proof` inside its other rules, as a careless prover would. A
/// checker is tested only by derivations that are wrong in each place where they can be.
Proof forged(Rng& rng, Tree& tree, const HoareChecker::Oracle& valid, Proof proof);

}  // namespace imp
