#pragma once

// Trees and integers in JSON. Readers throw InputError.

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

#include "src/core/program.hpp"

namespace imp {

using Json = nlohmann::ordered_json;

/// Like `Json::parse`, but an integer too large for a word is kept whole, as a decimal string.
Json parse_json(std::string_view text);
/// One line of valid UTF-8, whatever bytes the strings hold.
std::string dump(const Json& value);
/// The start of `value`, to quote in an error.
std::string excerpt(const Json& value);

/// The tree as nested arrays, with predicates expanded. It is written directly, since a long
/// sequence nests as deeply as it is long.
std::string to_json_text(Term t, const Names& names);
Json to_json(Term t, const Names& names);

Int read_int(const Json& value);
Var read_variable(std::string_view name, Names& names);
Term read_command(const Json& value, Program& into);
Term read_assertion(const Json& value, Program& into);

}  // namespace imp
