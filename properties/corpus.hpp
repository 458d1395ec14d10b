#pragma once

// Directories of saved cases.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "properties/saved_case.hpp"

namespace imp {

/// A saved case, and the file that it came from.
struct Regression {
  std::string path;
  SavedCase saved;
  bool must_be_decided = true;  // Not if it was saved for another property.
};

/// Throws InputError, also if the case names a property that does not exist.
Regression read_regression(const Source& source);

/// The cases in `directory`, which is made if it is missing, whatever properties they name. Throws
/// an InputError that names each damaged file.
std::vector<Regression> read_corpus(const std::filesystem::path& directory);

/// The saved cases of a check.
struct SavedCases {
  std::vector<Regression> regressions;
  std::vector<Regression> known;  // Expected to fail.
  bool only_replays = false;      // No case is generated.
  std::optional<std::filesystem::path> corpus;
  std::optional<std::filesystem::path> known_directory;

  // Both read every `.imp` file there, and throw an InputError that names each damaged one.
  /// The directory is made if it is missing, and new failures are saved in it.
  void use_corpus(const std::filesystem::path& directory);
  void use_known(const std::filesystem::path& directory);
};

/// Gives the file's path. Its name comes from its text, so runs that find one case write one file,
/// and no file that holds anything else is replaced.
std::string save_case(const std::filesystem::path& directory, std::string_view stem,
                      const std::string& text, std::string_view extension = ".imp");

}  // namespace imp
