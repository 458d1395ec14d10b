#pragma once

#include <cstdint>

#include "generators/case.hpp"
#include "generators/rng.hpp"

namespace imp {

/// Which way a mutation may change the size of the program.
enum class Drift : std::uint8_t { level, down, up };

/// One random change to the tree or to an input. It mostly reuses what the case already has.
Case mutated(Rng& rng, const Case& c, Drift drift);

/// `c` with a piece of the donor's program, in the place of one of its own or beside it.
Case crossed(Rng& rng, Case c, const Case& donor);

}  // namespace imp
