#pragma once

// What `run` says on standard error about a program that it can run, but that is likely mistaken.

#include "src/core/program.hpp"
#include "src/semantics/store.hpp"
#include "src/support/source.hpp"

namespace imp {

/// Warns of each variable that is read, never given a value, and one slip away from the name of
/// one that is. `given` are those of `--set`.
void warn_of_misspelt_variables(const Source& source, const Program& program, VarSet given);

void warn_of_false_assertion(const Source& source, const Program& program, Com assertion,
                             const Store& store);

}  // namespace imp
