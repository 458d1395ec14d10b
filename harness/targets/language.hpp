#pragma once
// A target's language, as its data file describes it (docs/target-files.md).

#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/targets/integer_types.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

struct Language {
  std::string name;
  Notation notation;
  std::string if_then;  // For an `if` whose other branch does nothing.
  EnumMap<Form, std::string, kEvery<Form>.size()> forms;  // Empty for one that it lacks.
  IntegerTypes types;

  // The parts of a file.
  std::string header;
  std::string function;
  std::string footer;
  std::string parameter = "$name";
  std::string local;
  std::string start;
  std::string report;
  std::string call;
  std::string comma = ",";
  std::string parameter_separator;

  /// C has more ways to keep a variable than patterns can say, so code writes its files.
  [[nodiscard]] bool is_c() const { return name == "c"; }
};

std::vector<Source> builtin_language_files();

/// The built-in language of this name, or else the one in this file of `directory`. Throws
/// InputError.
Language find_language(const std::string& name_or_path, const std::filesystem::path& directory);

using Holes = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// `pattern` with these holes filled, and the others left open. A text of several lines is indented
/// as the line of its hole is. `$$` is the hole `$`.
std::string with_holes(std::string_view pattern, Holes holes);

}  // namespace imp
