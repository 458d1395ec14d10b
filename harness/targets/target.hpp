#pragma once
// A production compiler, interpreter or analyser, as its data file describes it (docs/targets.md).

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/semantics/model.hpp"
#include "src/support/source.hpp"

namespace imp {

enum class Language : std::uint8_t { c, lua, javascript, python };
constexpr std::string_view name(Language language) {
  switch (language) {
    case Language::c: return "c";
    case Language::lua: return "lua";
    case Language::javascript: return "javascript";
    case Language::python: return "python";
  }
  return {};
}

/// The analysers whose output can be read.
enum class ClaimReader : std::uint8_t { cppcheck, eva };
constexpr std::string_view name(ClaimReader reader) {
  switch (reader) {
    case ClaimReader::cppcheck: return "cppcheck";
    case ClaimReader::eva: return "eva";
  }
  return {};
}

struct Target {
  std::string name;
  std::string about;
  std::string package;
  std::string needs;  // Programs besides the tool.
  Language language = Language::c;
  Model model{Ints::checked32, Unset::zero, Division::trunc};
  std::optional<ClaimReader> reader;  // Only an analyser has one.

  // Shell commands, with the holes `$tool`, `$file` and `$out`.
  std::string tool;
  std::string version = "$tool --version";
  std::string build;
  std::string run;

  // How programs are written.
  std::string type = "int";
  std::string suffix;  // Of a literal.
  std::string format = "%d";
  std::string quotient;  // A function that rounds `a / b`, where that is a fraction.
  std::string prelude;
  std::string flush;
  std::string finish;
  bool inlines = false;    // It may see a caller's arguments in the function that is called.
  std::size_t rounds = 1;  // How often each call is made, to warm up a JIT compiler.

  std::size_t batch = 100;   // The most cases in a file.
  std::size_t nodes = 2000;  // The largest program that it is given.
};

std::vector<Source> builtin_target_files();

/// Reads lines of `key = value`. Throws SyntaxError.
Target read_target(const Source& source);

/// The built-in target of this name, or else the one in this file. Throws InputError.
Target find_target(const std::string& name_or_path);

}  // namespace imp
