#pragma once

#include "src/core/tree.hpp"
#include "src/semantics/run.hpp"

namespace imp {

/// Gives just what the unaltered `BigStep` gives, counts included. It is quicker because no rule of
/// it can be replaced, and because it evaluates on machine words wherever they are enough.
Run quick_run(const Setting& setting, Com c, Store store);

}  // namespace imp
