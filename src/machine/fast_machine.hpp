#pragma once

#include "src/machine/machine.hpp"
#include "src/machine/register_code.hpp"

namespace imp {

/// Runs any code as `Machine` does, and counts the same transitions. It looks for a repeated state
/// only now and then, so it may need more of them to show divergence.
Run run_fast(const Translator& translator, const Setting& setting, const Code& code, Store store);

}  // namespace imp
