#pragma once

#include <string>

namespace imp {

/// The start of the first line that a trusted shell command prints, trimmed. Empty if it is silent.
std::string first_line_from(const std::string& command);

}  // namespace imp
