#pragma once

#include <span>
#include <string>
#include <vector>

#include "src/logic/horn.hpp"
#include "verifier/infer/guesses.hpp"

namespace imp {

/// The invariants that Z3's Horn engine finds, given facts that are known to be inductive. They
/// are guesses like any other. There are none where it fails, or the arithmetic is not linear.
std::vector<Fact> ask_spacer(Program& program, Model model, const HornSystem& system,
                             std::span<const Fact> known);

/// The program's clauses as an SMT-LIB script, which is satisfiable if there are invariants.
/// Throws FormulaTooLarge.
std::string horn_script(Program& program, Model model);

}  // namespace imp
