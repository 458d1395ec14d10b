#pragma once

// A file that a command is given: C by the strict reader, and all else as a dialect of IMP.

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "cli/common.hpp"
#include "src/c/reader.hpp"

namespace imp {

struct Input {
  ParsedFile file;
  Model model;
  /// If it is C, all but the program, which is in `file`.
  std::optional<c::Lowered> c = {};

  /// Without the variables that lowering C brought in.
  [[nodiscard]] Store visible(Store store) const;
};

/// `given` are the variables whose starting values the user sets. Throws InputError.
Input read_input(const Common& common, const Source& source, c::Purpose purpose,
                 const std::set<std::string>& given = {});
/// For a command that runs or translates the program. It shows the reader's warnings.
Input read_input(const Common& common, const std::string& path,
                 const std::vector<std::string>& settings = {});
Input read_input(const Common& common, const Source& source,
                 const std::vector<std::string>& settings = {});

struct InputPair {
  std::array<Input, 2> sides;
  Model model;
  /// What is compared, if not every variable.
  std::optional<std::set<std::string>> results = {};
  /// The name that the second file has for each parameter of the first.
  std::map<std::string, std::string> second_names = {};
};

/// Two C functions get the same names for their parameters. Throws InputError.
InputPair read_pair(const Common& common, const std::array<Source, 2>& sources);

}  // namespace imp
