#pragma once

// Forward simulation: a program's compiled or optimised form behaves as the program does.

#include "properties/common/behaviour.hpp"

namespace imp {

/// The case's run by the big-step semantics.
Behaviour source_run(const Toolchain& tools, const Case& c);
/// The whole compiled program on the machine, with enough steps to end as `source` does.
Behaviour compiled_run(const Toolchain& tools, const Case& c, const Run& source);

/// The check that compilation preserves the behaviour of sources that end with `outcome`.
Check preserves(Outcome outcome);

/// That `optimised`, from `start`, gives the live variables the values that `source` does.
Verdict simulates(const Toolchain& tools, const Case& c, Behaviour source, Program optimised,
                  Store start, Strictness strictness);

}  // namespace imp
