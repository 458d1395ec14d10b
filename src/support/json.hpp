#pragma once

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

namespace imp {

using Json = nlohmann::ordered_json;

/// Like `Json::parse`, but an integer too large for a word is kept whole, as a decimal string.
/// Throws InputError.
Json parse_json(std::string_view text);
/// One line of valid UTF-8, whatever bytes the strings hold.
std::string dump(const Json& value);
/// The start of `value`, to quote in an error.
std::string excerpt(const Json& value);

}  // namespace imp
