#include "fuzz/targets/reading.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "src/syntax/json.hpp"

namespace imp {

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
  for (const Term part : {program.pre(), program.body(), program.post()}) {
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
