#pragma once

// Shrinking a text that need not be a program, in any syntax.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace imp {

/// Words, numbers and single other characters, each with the white space that follows it.
/// Together they are the text.
std::vector<std::string_view> rough_tokens(std::string_view text);

/// Takes away statements, lines, blocks, tokens and characters for as long as `fails` holds. No
/// text is tried twice, and valid UTF-8 stays valid.
std::string shrink_text(std::string text, const std::function<bool(const std::string&)>& fails);

}  // namespace imp
