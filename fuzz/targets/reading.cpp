#include "fuzz/targets/reading.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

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

FuzzFinding check_reader(std::string_view bytes,
                         const std::function<FuzzFinding(const Source&)>& read) {
  Source source;
  try {
    source = make_source("input", bytes);
    return read(source);
  } catch (const SyntaxError& error) {
    return check_error(source, error);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    if (message.find("malformed at byte") != std::string_view::npos) return std::nullopt;
    return fmt::format("an error has no place: {}", message);
  }
}

FuzzFinding check_no_exception(const Verdict& verdict) {
  if (verdict.reason().find("exception") == std::string_view::npos) return std::nullopt;
  return "judging it throws: " + verdict.sides().front().gave;
}

std::optional<Program> read_with(const Toolchain& tools, std::string_view text,
                                 std::optional<Reading> forced) {
  try {
    return parse({"text", std::string(text)}, forced, tools.rules<Lexer>(), tools.rules<Grammar>());
  } catch (const SyntaxError&) {
    return std::nullopt;
  }
}

std::string meaning_of(const Program& program) {
  std::string text = show(program.declared, program.names);
  for (const Term part : std::array<Term, 3>{program.pre(), program.body(), program.post()}) {
    text += ' ' + (part ? to_json_text(part, program.names) : "none");
  }
  return text;
}

FuzzFinding check_round_trip(const Toolchain& tools, const Program& program,
                             const Notation& other) {
  const std::string meaning = meaning_of(program);
  for (const Notation* notation : {&canonical_notation(), &other}) {
    const std::string text = tools.rules<Printer>().print(program, {notation});
    const std::optional<Program> again = read_with(
        tools, text,
        notation == &canonical_notation() ? std::nullopt : std::optional(notation->reading));
    if (!again) return fmt::format("this print of {} is refused:\n{}", meaning, text);
    if (meaning_of(*again) != meaning) {
      return fmt::format("this print of {} is read as {}:\n{}", meaning, meaning_of(*again), text);
    }
    if (!std::ranges::equal(program.comments, again->comments, {}, &Comment::text,
                            &Comment::text)) {
      return "this print does not keep the comments:\n" + text;
    }
  }
  return std::nullopt;
}

}  // namespace imp
