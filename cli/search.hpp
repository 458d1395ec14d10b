#pragma once

// What `verify` and `equiv` share: both search for a store.

#include <span>
#include <string>
#include <utility>

#include "cli/common.hpp"
#include "cli/input.hpp"
#include "verifier/store_search.hpp"

namespace imp {

void declare_sampling(Flags& flags, Sampling& sampling);
/// The command that runs `file` from `start`.
std::string run_command_line(const std::string& file,
                             std::span<const std::pair<std::string, Int>> start, const Input& input,
                             Model model, const Common& common);

bool is_folder(const std::string& path);

}  // namespace imp
