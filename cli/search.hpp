#pragma once

// What `verify` and `equiv` share: both search for a store.

#include <string>

#include "cli/common.hpp"
#include "verifier/store_search.hpp"

namespace imp {

void declare_sampling(Flags& flags, Sampling& sampling);
/// The command that runs `file` from `start`.
std::string run_command_line(const std::string& file, const Store& start, const Names& names,
                             const Common& common);

}  // namespace imp
