#pragma once

// The parser of an interpreter. It gives no tree, so the result of a run stands in for one.

#include "generators/text/dialect.hpp"
#include "harness/subject/interpreter.hpp"
#include "harness/subject/limits.hpp"

namespace imp {

/// The interpreter's syntax, with the variations that it is seen to take. Adds a note on the rest.
Dialect probe_dialect(const ExecSetup& setup, const Limits& limits, Probes& probes,
                      Deadline cutoff);

/// The verdict on a case whose text is of this kind. The reference's run of it terminates.
Verdict check_text(OutsideInterpreter& interpreter, const Dialect& dialect, TextKind kind,
                   const Case& c, Timeout timeout);

}  // namespace imp
