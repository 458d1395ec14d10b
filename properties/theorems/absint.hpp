#pragma once

#include "properties/property.hpp"

namespace imp {

/// That the analysis of the case's store lies within that of its ranges, which contain it.
Verdict wider_in_wider_out(const Toolchain& tools, const Case& c, Strategy strategy);

}  // namespace imp
