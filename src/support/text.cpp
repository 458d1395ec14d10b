#include "src/support/text.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include <fmt/format.h>
#include <fnmatch.h>
#include <iconv.h>
#include <utf8proc.h>

#include "src/support/error.hpp"

namespace imp {
namespace {

using namespace std::string_view_literals;

struct CloseConverter {
  void operator()(iconv_t converter) const { iconv_close(converter); }
};
using Converter = std::unique_ptr<std::remove_pointer_t<iconv_t>, CloseConverter>;

/// Converts as much as is valid, and leaves the rest in `bytes`.
std::string to_utf8(std::string_view& bytes, const char* encoding) {
  // Opening a converter loads a shared library, and closing it unloads that, so they stay open.
  static std::mutex mutex;
  static std::map<std::string, Converter> converters;
  const std::scoped_lock lock(mutex);
  Converter& converter = converters[encoding];
  if (!converter) {
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (std::bit_cast<std::intptr_t>(opened) == -1) return {};
    converter.reset(opened);
  }
  std::string input(bytes);
  std::string output(3 * input.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  iconv(converter.get(), &from, &unread, &to, &room);
  bytes.remove_prefix(bytes.size() - unread);
  output.resize(output.size() - room);
  return output;
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // With no mark, UTF-16 shows in the zero halves of its ASCII characters.
  const std::string_view head = bytes.substr(0, 256);
  std::size_t even = 0;
  std::size_t odd = 0;
  for (std::size_t i = 0; i < head.size(); ++i) (i % 2 == 0 ? even : odd) += head[i] == 0 ? 1U : 0U;
  if (odd > even && 5 * (odd - even) > head.size()) return "UTF-16LE";
  if (even > odd && 5 * (even - odd) > head.size()) return "UTF-16BE";
  return nullptr;
}

const std::string& from_windows_1252(char byte) {
  static const std::vector<std::string> table = [] {
    std::vector<std::string> upper_half;
    for (int code = 128; code < 256; ++code) {
      const char c = char(code);
      std::string_view one(&c, 1);
      const std::string text = to_utf8(one, "CP1252");
      upper_half.push_back(text.empty() ? "\uFFFD" : text);
    }
    return upper_half;
  }();
  return table[static_cast<unsigned char>(byte) - 128U];
}

std::string normalise(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  if (bytes.starts_with("\uFEFF")) bytes.remove_prefix(3);
  if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);  // The end-of-file mark of DOS.
  while (!bytes.empty()) {
    std::size_t length = 1;
    if (bytes[0] == '\r') {
      text += '\n';
      length = bytes.starts_with("\r\n") ? 2 : 1;
    } else if (static_cast<unsigned char>(bytes[0]) < 128) {
      text += bytes[0];
    } else if (const CodePoint c = first_code_point(bytes); c.length > 0) {
      const bool breaks_line = c.value == 0x85 || c.value == 0x2028 || c.value == 0x2029;
      text += breaks_line ? "\n" : bytes.substr(0, c.length);
      length = c.length;
    } else {
      text += from_windows_1252(bytes[0]);
    }
    bytes.remove_prefix(length);
  }
  return text;
}

bool is_control(char32_t c) {
  const bool reorders = (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  return (c < 32 && c != '\n' && c != '\t') || (c >= 127 && c < 160) || reorders || c == 0xFFFE ||
         c == 0xFFFF;
}

}  // namespace

std::string decode(std::string_view bytes) {
  const char* encoding = wide_encoding(bytes);
  if (encoding == nullptr) return normalise(bytes);
  std::string_view rest = bytes;
  const std::string text = to_utf8(rest, encoding);
  if (!rest.empty()) {
    throw InputError(fmt::format("the text looks like {}, but is malformed at byte {}", encoding,
                                 bytes.size() - rest.size()));
  }
  return normalise(text);
}

CodePoint first_code_point(std::string_view text) {
  utf8proc_int32_t value = 0;
  const utf8proc_ssize_t length = utf8proc_iterate(
      std::bit_cast<const utf8proc_uint8_t*>(text.data()), utf8proc_ssize_t(text.size()), &value);
  return {char32_t(value), length > 0 ? std::size_t(length) : 0};
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const CodePoint c = first_code_point(text);
    if (c.length == 0 || (is_control(c.value) && c.length == 1)) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else if (is_control(c.value)) {
      result += fmt::format("\\u{:04x}", std::uint32_t(c.value));
    } else {
      result += text.substr(0, c.length);
    }
    text.remove_prefix(std::max<std::size_t>(c.length, 1));
  }
  return result;
}

std::string as_literal(std::string_view bytes) {
  std::string text = "\"";
  for (const char c : bytes) {
    const bool is_plain = c >= ' ' && c <= '~' && c != '"' && c != '\\';
    text += is_plain ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
  }
  return text + '"';
}

std::string from_literal(std::string_view literal) {
  if (!take_prefix(literal, "\"") || !literal.ends_with('"'))
    throw InputError("expected a text in double quotes");
  literal.remove_suffix(1);
  std::string bytes;
  while (!literal.empty()) {
    if (literal[0] != '\\') {
      bytes += literal[0];
      literal.remove_prefix(1);
      continue;
    }
    unsigned char byte = 0;
    const std::string digits(take_prefix(literal, "\\x") ? literal.substr(0, 2) : "");
    if (digits.size() < 2 ||
        std::from_chars(digits.data(), digits.data() + 2, byte, 16).ptr != digits.data() + 2)
      throw InputError("expected x and two hexadecimal digits after a backslash");
    bytes += char(byte);
    literal.remove_prefix(2);
  }
  return bytes;
}

std::string abbreviated(std::string_view text, std::size_t limit) {
  if (text.size() <= limit) return std::string(text);
  while (limit > 0 && (static_cast<unsigned char>(text[limit]) & 0xC0U) == 0x80) --limit;
  return std::string(text.substr(0, limit)) + "...";
}

bool matches(const std::string& pattern, const std::string& text) {
  return fnmatch(pattern.c_str(), text.c_str(), 0) == 0;
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = char(c - 'A' + 'a');
  }
  return result;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (const std::string_view part = trimmed(text.substr(0, end)); !part.empty()) {
      parts.push_back(part);
    }
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string indented(std::string_view text, std::string_view prefix) {
  std::string result;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    result.append(prefix).append(text.substr(0, end)) += '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return result;
}

}  // namespace imp
