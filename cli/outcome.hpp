#pragma once

// How `run` and `derive` report the end of a run.

#include "cli/command.hpp"
#include "src/semantics/run.hpp"
#include "src/syntax/json.hpp"

namespace imp {

Exit exit_of(const Run& run);
Json outcome_json(const Run& run, const Names& names);
/// For a run that does not terminate: why, and which flag would let it go on.
std::string explain_stop(const Run& run, std::size_t max_bits = Budget().bits);

}  // namespace imp
