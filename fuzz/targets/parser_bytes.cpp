// Any bytes give an error with a place in the input, or a tree that prints and reads back.

#include <algorithm>

#include <fmt/core.h>

#include "fuzz/targets/reading.hpp"
#include "src/syntax/text.hpp"

namespace imp {
namespace {

FuzzFinding check_error(const Source& source, const SyntaxError& error) {
  const std::string_view message = error.what();
  if (error.offset() > source.text.size())
    return fmt::format("an error is past the end: {}", message);
  const std::string_view before = std::string_view(source.text).substr(0, error.offset());
  const std::string place =
      fmt::format("{}:{}:", source.name, 1 + std::ranges::count(before, '\n'));
  if (!message.starts_with(place) || !message.ends_with('^')) {
    return fmt::format("an error at {} does not show its place: {}", place, message);
  }
  if (printable(message) != message) return "an error is not safe to show: " + printable(message);
  return std::nullopt;
}

}  // namespace

FuzzFinding fuzz_parser_bytes(const Toolchain& tools, std::string_view bytes) {
  Source source;
  try {
    source = make_source("input", bytes);
    const Program program =
        parse(source, std::nullopt, tools.rules<Lexer>(), tools.rules<Grammar>());
    return check_round_trip(tools, program,
                            builtin_notations()[bytes.size() % builtin_notations().size()]);
  } catch (const SyntaxError& error) {
    return check_error(source, error);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    if (message.find("malformed at byte") != std::string_view::npos) return std::nullopt;
    return fmt::format("an error has no place: {}", message);
  }
}

}  // namespace imp
