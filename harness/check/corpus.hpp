#pragma once

// A directory of saved cases.

#include <filesystem>
#include <string>
#include <string_view>

#include "harness/check/plan.hpp"

namespace imp {

/// Throws InputError, also if the case names a property that does not exist.
Regression read_regression(const Source& source);
/// Has `plan` replay every `.imp` file in `directory`, which is made if it is missing, and save its
/// failures there. Throws InputError, which names each file that is damaged.
void use_corpus(Plan& plan, const std::filesystem::path& directory);
/// Has `plan` expect the cases in `directory` to fail. Throws InputError likewise.
void use_known(Plan& plan, const std::filesystem::path& directory);

/// Gives the file's path. Its name comes from its text, so runs that find one case write one file,
/// and no file that holds anything else is replaced.
std::string save_case(const std::filesystem::path& directory, std::string_view property,
                      const std::string& text);

}  // namespace imp
