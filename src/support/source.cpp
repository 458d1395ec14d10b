#include "src/support/source.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>
#include <utility>

#include <fmt/format.h>
#include <utf8proc.h>

#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

bool begins_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80; }

std::size_t line_start(std::string_view text, std::size_t offset) {
  return text.substr(0, offset).rfind('\n') + 1;
}

/// Blanks as wide as `text`.
std::string blanks_under(std::string_view text) {
  std::string blanks;
  for (CodePoint c{}; !text.empty(); text.remove_prefix(c.length)) {
    c = first_code_point(text);
    if (c.value == '\t') blanks += '\t';
    blanks.append(std::size_t(utf8proc_charwidth(utf8proc_int32_t(c.value))), ' ');
  }
  return blanks;
}

std::string diagnostic(const Source& source, std::size_t offset, std::string_view severity,
                       std::string_view message) {
  constexpr std::size_t kContext = 100;
  const std::string_view text = source.text;
  const std::size_t line = line_start(text, offset);
  std::size_t from = std::max(line, offset - std::min(offset, kContext));
  while (from < offset && !begins_character(text[from])) ++from;
  const std::string before =
      (from > line ? "..." : "") + printable(text.substr(from, offset - from));
  const std::string_view rest = text.substr(offset, text.find('\n', offset) - offset);
  const Position position = position_of(text, offset);
  return fmt::format("{}:{}:{}: {}: {}\n  {}{}\n  {}^", source.name, position.line, position.column,
                     severity, printable(message), before, printable(abbreviated(rest, kContext)),
                     blanks_under(before));
}

}  // namespace

Source make_source(std::string name, std::string_view bytes) {
  if (bytes.size() > kMaxFileBytes)
    throw InputError(
        fmt::format("{}: larger than the limit of {} MiB", name, kMaxFileBytes >> 20U));
  std::string text;
  try {
    text = decode(bytes);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
  return {std::move(name), std::move(text)};
}

Source read_source(const std::string& path) {
  return make_source(path == "-" ? "<stdin>" : path, read_bytes(path));
}

Position position_of(std::string_view text, std::size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(line_start(text, offset));
  return {1 + std::size_t(std::ranges::count(before, '\n')),
          1 + std::size_t(std::ranges::count_if(line, begins_character))};
}

std::string warning_at(const Source& source, std::size_t offset, std::string_view message) {
  return diagnostic(source, offset, "warning", message);
}

SyntaxError::SyntaxError(const Source& source, std::size_t offset, std::string_view message)
    : InputError(diagnostic(source, offset, "error", message)), offset_(offset) {}

}  // namespace imp
