#pragma once

#include <optional>
#include <string>

#include "src/core/program.hpp"
#include "src/semantics/model.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

struct Reducer {
  /// Exits 0 on the files that are wanted. `{}` is the file. Without it, the command is run as
  /// C-Reduce runs one: in a new directory, which holds the file under its first name.
  std::string command;
  Notation notation;
  Model model = {};
  double timeout_seconds = 10;
  double seconds = 600;
};

struct Reduced {
  std::string text;                // The very bytes that the command was given.
  std::optional<Program> program;  // If it was shrunk as a tree.
  std::size_t tests = 0;
};

/// The smallest file on which the command still exits 0. `program` is what `bytes` are read as, if
/// they are a program. Throws InputError if the command refuses the first file, or takes any.
Reduced reduce(const Reducer& reducer, const std::string& path, const std::string& bytes,
               const std::optional<Program>& program);

}  // namespace imp
