#pragma once

#include <string>

#include "src/core/program.hpp"
#include "src/semantics/model.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

struct Reducer {
  std::string command;  // Exits 0 on the programs that are wanted; `{}` is the file.
  Notation notation;
  double timeout_seconds = 10;
  double seconds = 600;
};

struct Reduced {
  Program program;
  std::size_t tests = 0;
};

/// The smallest program on which the command still exits 0. Throws InputError if it does not on
/// the first.
Reduced reduce(const Program& program, Model model, const Reducer& reducer);

}  // namespace imp
