#pragma once

// How `run` and `derive` report the end of a run.

#include <string>

#include "cli/command.hpp"
#include "src/core/program.hpp"
#include "src/semantics/run.hpp"
#include "src/syntax/json.hpp"

namespace imp {

Exit exit_of(const Run& run);
Json outcome_json(const Run& run, const Names& names);

/// A run, and the program and the store that it began with.
struct FinishedRun {
  const Setting& setting;
  const Program& program;
  const Store& start;
  const Run& result;
};

/// For a run that went wrong, with its `line` and its `expression`.
Json outcome_json(const FinishedRun& run);
/// For a run that does not terminate: why, and which flag would let it go on.
std::string explain_stop(const FinishedRun& finished);

}  // namespace imp
