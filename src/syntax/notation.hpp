#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "src/core/op.hpp"
#include "src/support/source.hpp"
#include "src/syntax/reading.hpp"

namespace imp {

enum class Brackets : std::uint8_t { fewest, all };
/// How a whole file is laid out. `per_statement` suits a prompt that reads each line on its own.
enum class Lines : std::uint8_t { indented, one, per_statement };
enum class Spacing : std::uint8_t { usual, everywhere };
enum class Letters : std::uint8_t { lower, upper };

constexpr std::string_view name(Brackets brackets) {
  switch (brackets) {
    case Brackets::fewest: return "fewest";
    case Brackets::all: return "all";
  }
  return {};
}

constexpr std::string_view name(Lines lines) {
  switch (lines) {
    case Lines::indented: return "indented";
    case Lines::one: return "one";
    case Lines::per_statement: return "per-statement";
  }
  return {};
}

constexpr std::string_view name(Spacing spacing) {
  switch (spacing) {
    case Spacing::usual: return "usual";
    case Spacing::everywhere: return "everywhere";
  }
  return {};
}

constexpr std::string_view name(Letters letters) {
  switch (letters) {
    case Letters::lower: return "lower";
    case Letters::upper: return "upper";
  }
  return {};
}

/// A concrete syntax to print in: one pattern for each construct, with holes such as `$test`.
/// Blanks that follow a newline in a pattern indent what fills the holes on that line.
struct Notation {
  std::string name;
  Reading reading;
  EnumMap<Op, std::string, kOps.size()> patterns;  // That of `seq` separates statements.
  std::string negative = "-$digits";
  std::string minus;  // For `0 - x`, where the syntax has a unary minus.
  std::string group = "($body)";
  std::string comment = "//";

  // For a whole file that another interpreter runs.
  std::string prologue;
  std::string declare;  // Once for each variable, before the program.
  std::string opening;  // After the declarations.
  std::string show;     // Once for each variable, after the program.
  std::string result;   // In its place, where a run can show one variable only.
  std::string epilogue;
  std::string extension = ".imp";
  std::string output;  // How a value is printed, where that is no usual form.
  Lines lines = Lines::indented;
  Spacing spacing = Spacing::usual;
  Letters letters = Letters::lower;
  Brackets brackets = Brackets::fewest;

  std::string& operator[](Op op) { return patterns[op]; }
  const std::string& operator[](Op op) const { return patterns[op]; }
};

/// The canonical syntax comes first.
std::span<const Notation> builtin_notations();
const Notation& canonical_notation();
/// Reads a template: lines of `key = pattern`. Throws SyntaxError.
Notation read_notation(const Source& source);
/// One pattern, which is a part of the source's text and may have these holes. Throws SyntaxError.
std::string read_pattern(const Source& source, std::string_view value, std::string_view holes);
/// The template that reads as `notation`.
std::string to_template(Notation notation);
/// The built-in syntax of this name, or else the template in this file. Throws InputError.
Notation find_notation(const std::string& name_or_path);

}  // namespace imp
