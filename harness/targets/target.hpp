#pragma once
// A production compiler, interpreter or analyser, as its data file describes it
// (docs/target-files.md).

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/targets/language.hpp"
#include "src/semantics/model.hpp"
#include "src/support/source.hpp"

namespace imp {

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
  Language language;
  IntegerTypes types;  // For C they are assumed, until the tool has been asked.
  Model model{Ints::checked32, Unset::zero, Division::trunc};
  std::optional<ClaimReader> reader;  // Only an analyser has one.

  // Shell commands, with the holes `$tool`, `$file` and `$out`.
  std::string tool;
  std::string version = "$tool --version";
  std::string build;
  std::string run;
  /// By key, the commands to try where the first does not work, as with another version.
  std::map<std::string, std::vector<std::string>, std::less<>> alternatives;
  /// A tool that says one of these has foreseen an error that no run reaches.
  std::vector<std::string> refusals = {"by zero", "value zero"};

  // How programs are written.
  std::string type = "int";
  std::string suffix;  // Of a literal.
  std::optional<std::string> format;
  std::string quotient;  // A function that rounds `a / b`, where that is a fraction.
  std::string prelude;
  std::string flush;
  std::string finish;
  bool inlines = false;    // It may see a caller's arguments in the function that is called.
  std::size_t rounds = 1;  // How often each call is made, to warm up a JIT compiler.

  std::size_t batch = 100;           // The most cases in a file.
  std::size_t nodes = 2000;          // The largest program that it is given.
  std::size_t turns = 0;             // Of the longest loop, where it may have long ones.
  std::vector<std::string> without;  // The names of forms, types and kinds of storage.

  [[nodiscard]] bool has(Form form) const;
  [[nodiscard]] bool has(Storage storage) const;
  /// Itself first, and then with each choice among its alternatives.
  [[nodiscard]] std::vector<Target> variants() const;
  /// Gives it these types, less those that it is to do without.
  void use(IntegerTypes offered);
};

std::vector<Source> builtin_target_files();

/// Reads lines of `key = value`. Throws SyntaxError.
Target read_target(const Source& source);

/// The built-in target of this name, or else the one in this file. Throws InputError.
Target find_target(const std::string& name_or_path);

}  // namespace imp
