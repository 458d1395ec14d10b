#pragma once

#include "properties/property.hpp"

namespace imp {

/// The lattice laws, and the soundness of each operation and refinement, on the ranges of the case
/// and the values inside them. One suite serves both domains.
Verdict abstract_ops_sound(const Toolchain& tools, const Case& c);

}  // namespace imp
