#pragma once

#include <string>

#include "src/semantics/derivation.hpp"
#include "src/syntax/program.hpp"

namespace imp {

/// A numbered judgement a line, with its premises indented below it.
std::string derivation_as_text(const Derivation& d, const Program& program);
/// A `prooftree` of the package bussproofs.
std::string derivation_as_latex(const Derivation& d, const Program& program);

}  // namespace imp
