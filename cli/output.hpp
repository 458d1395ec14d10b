#pragma once

#include <string>
#include <string_view>

#include "src/syntax/json.hpp"

namespace imp {

/// To standard output. On a terminal, control characters are spelled out.
void print_text(std::string_view text);
void print_line(std::string_view text);
/// A line on standard error.
void print_notice(std::string_view text);
void print_json(const Json& object);
/// With `program`, the tree of the body, as its last key.
void print_json(const Json& object, const Program& program);

}  // namespace imp
