#pragma once

// Bytes to text, and text to something that is safe to show.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace imp {

/// UTF-8 with `\n` line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends.
/// Throws InputError for UTF-16 or UTF-32 that is cut short or malformed.
std::string decode(std::string_view bytes);

struct CodePoint {
  char32_t value;
  std::size_t length;  // In bytes; 0 if the text does not begin with valid UTF-8.
};
CodePoint first_code_point(std::string_view text);

/// Valid UTF-8 in which control characters other than newline and tab are spelled out.
std::string printable(std::string_view text);
/// Any bytes in double quotes. All but printable ASCII, a quote and a backslash is written `\xNN`.
std::string as_literal(std::string_view bytes);
/// The reverse. Throws InputError.
std::string from_literal(std::string_view literal);
/// At most `limit` bytes of `text`, and `...` if there was more.
std::string abbreviated(std::string_view text, std::size_t limit);
/// By the shell's rules for `*`, `?` and `[...]`.
bool matches(const std::string& pattern, const std::string& text);
/// Removes `prefix` from the start of `text`, if it is there.
bool take_prefix(std::string_view& text, std::string_view prefix);
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);
/// The trimmed parts of `text` between separators, without the empty ones.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);
/// `text` with `prefix` before each line, and a newline after the last.
std::string indented(std::string_view text, std::string_view prefix);

}  // namespace imp
