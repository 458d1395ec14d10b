#pragma once

// Where a proof says less than it seems to.

#include <optional>
#include <string>
#include <vector>

#include "src/support/source.hpp"
#include "verifier/equiv.hpp"
#include "verifier/verify.hpp"

namespace imp {

/// One for each literal in an annotation that is another number in the model.
std::vector<std::string> wrapped_literals(const Source& source, const Program& program,
                                          Model model);

/// If the program, as it was written, has no postcondition, no `assert` and no invariant.
std::optional<std::string> empty_claim(const Program& program, Correctness correctness);

/// If a proof compared nothing, or no run counts.
std::optional<std::string> empty_comparison(const ProgramPair& pair, const VarSet& observed,
                                            const Equivalence& result);

}  // namespace imp
