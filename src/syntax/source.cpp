#include "src/syntax/source.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fmt/core.h>
#include <utf8proc.h>

#include "src/syntax/text.hpp"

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

std::string diagnostic(const Source& source, std::size_t offset, std::string_view message) {
  constexpr std::size_t kContext = 100;
  const std::string_view text = source.text;
  const std::size_t line = line_start(text, offset);
  std::size_t from = std::max(line, offset - std::min(offset, kContext));
  while (from < offset && !begins_character(text[from])) ++from;
  const std::string before =
      (from > line ? "..." : "") + printable(text.substr(from, offset - from));
  const std::string_view rest = text.substr(offset, text.find('\n', offset) - offset);
  const Position position = position_of(text, offset);
  return fmt::format("{}:{}:{}: error: {}\n  {}{}\n  {}^", source.name, position.line,
                     position.column, printable(message), before,
                     printable(abbreviated(rest, kContext)), blanks_under(before));
}

InputError too_large(std::string_view name, std::size_t limit) {
  return InputError{fmt::format("{}: larger than the limit of {} MiB", name, limit >> 20U)};
}

}  // namespace

Source make_source(std::string name, std::string_view bytes) {
  if (bytes.size() > kMaxFileBytes) throw too_large(name, kMaxFileBytes);
  std::string text;
  try {
    text = decode(bytes);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
  return {std::move(name), std::move(text)};
}

std::string read_bytes(const std::string& path, std::size_t limit) {
  const auto unreadable = [&] {
    return InputError(
        fmt::format("cannot read {}: {}", path, std::generic_category().message(errno)));
  };
  const auto close = [](std::FILE* file) {
    if (file != stdin) std::fclose(file);
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  if (!file) throw unreadable();
  std::string bytes;
  std::array<char, 1U << 14U> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > limit) throw too_large(path, limit);
  }
  if (std::ferror(file.get()) != 0) throw unreadable();
  return bytes;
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

SyntaxError::SyntaxError(const Source& source, std::size_t offset, std::string_view message)
    : InputError(diagnostic(source, offset, message)), offset_(offset) {}

}  // namespace imp
