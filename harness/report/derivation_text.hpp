#pragma once

#include <string>

#include "src/core/program.hpp"
#include "src/semantics/derivation.hpp"

namespace imp {

/// A numbered judgement a line, with its premises indented below it.
std::string derivation_as_text(const Derivation& d, const Program& program);
/// A `prooftree` of the package bussproofs.
std::string derivation_as_latex(const Derivation& d, const Program& program);

}  // namespace imp
