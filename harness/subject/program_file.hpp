#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "generators/text/dialect.hpp"
#include "src/core/program.hpp"
#include "src/semantics/store.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

/// In alphabetical order, so that bare numbers read alike whether they come sorted or as assigned.
std::vector<Var> with_values(const Store& store, const Names& names);

/// The file below in parts: the program after its leading assignments, and the text round it.
Frame frame_of(const Notation& notation, const Program& program, const Store& store,
               std::span<const Var> shown);

/// The whole file for an interpreter: the store as leading assignments, the program, and whatever
/// prints the `shown` variables. Those that have a value, or are shown, are declared. A syntax with
/// a `result` prints only the last.
std::string program_file(const Notation& notation, const Program& program, const Store& store,
                         std::span<const Var> shown);

std::string upper_case(std::string_view text);

}  // namespace imp
