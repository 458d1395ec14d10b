#pragma once

#include <array>
#include <span>
#include <string>

#include "src/core/op.hpp"
#include "src/syntax/reading.hpp"
#include "src/syntax/source.hpp"

namespace imp {

/// A concrete syntax to print in: one pattern for each construct, with holes such as `$test`.
/// Blanks that follow a newline in a pattern indent what fills the holes on that line.
struct Notation {
  std::string name;
  Reading reading;
  EnumMap<Op, std::string, kOps.size()> patterns;  // That of `seq` separates statements.
  std::string negative = "-$digits";
  std::string group = "($body)";
  std::string comment = "//";

  // For a whole file that another interpreter runs.
  std::string prologue;
  std::string declare;  // Once for each variable, before the program.
  std::string show;     // Once for each variable, after it.
  std::string epilogue;
  std::string extension = ".imp";

  std::string& operator[](Op op) { return patterns[op]; }
  const std::string& operator[](Op op) const { return patterns[op]; }
};

/// The canonical syntax comes first.
std::span<const Notation> builtin_notations();
const Notation& canonical_notation();
/// Reads a template: lines of `key = pattern`. Throws SyntaxError.
Notation read_notation(const Source& source);
/// The built-in syntax of this name, or else the template in this file. Throws InputError.
Notation find_notation(const std::string& name_or_path);

}  // namespace imp
