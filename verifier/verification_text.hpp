#pragma once

// A verification, for people and for other tools.

#include <span>
#include <string>

#include "src/syntax/json.hpp"
#include "verifier/verify.hpp"

namespace imp {

/// A line for each condition, then the verdict and its reasons.
std::string to_text(const Verification& verification, const Program& program);
Json to_json(const Verification& verification, const Program& program);
/// `line 3: invariant x <= n`, and so on.
std::string to_text(std::span<const Inferred> inferred);
Json to_json(std::span<const Inferred> inferred);

/// One SMT-LIB script, which answers `unsat` once for each condition that is valid.
std::string conditions_as_smtlib(Program& program, Model model, Correctness correctness);

}  // namespace imp
