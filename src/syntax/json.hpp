#pragma once

// Trees and integers in JSON. Readers throw InputError.

#include <string>
#include <string_view>

#include "src/core/program.hpp"
#include "src/support/json.hpp"

namespace imp {

/// The tree as nested arrays, with predicates expanded. It is written directly, since a long
/// sequence nests as deeply as it is long.
std::string to_json_text(Term t, const Names& names);
Json to_json(Term t, const Names& names);

Int read_int(const Json& value);
Var read_variable(std::string_view name, Names& names);
Term read_command(const Json& value, Program& into);
Term read_assertion(const Json& value, Program& into);

}  // namespace imp
