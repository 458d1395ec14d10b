// `values.texts`: users' text stays text on a terminal and in a shell command.

#include "src/support/text.hpp"

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "src/support/files.hpp"
#include "src/support/process.hpp"

namespace imp {
namespace {

struct Character {
  std::string_view bytes;
  std::string_view shown = bytes;
  std::string_view lower = bytes;
};

// Each range of control characters, with its neighbours.
// clang-format off
constexpr auto kCharacters = std::to_array<Character>({
    {"Z", "Z", "z"}, {"A", "A", "a"},
    {"a"}, {"@"}, {"["}, {" "}, {"\n"}, {"\t"}, {"'"}, {"\""}, {"\\"}, {"$"}, {";"},
    {"*"}, {"~"}, {"\x1B", "\\x1b"}, {"\x1F", "\\x1f"}, {"\x7F", "\\x7f"}, {"\xFF", "\\xff"},
    {"\u009F", "\\u009f"}, {"\u00A0"}, {"\u2029"}, {"\xE2\x80\xAA\xE2\x80\xAC", "\\u202a\\u202c"},
    {"\xE2\x80\xAE\xE2\x80\xAC", "\\u202e\\u202c"}, {"\u202F"}, {"\u2065"},
    {"\xE2\x81\xA6\xE2\x81\xA9", "\\u2066\\u2069"}, {"\u206A"}, {"\uFFFD"}, {"\uFFFE", "\\ufffe"},
    {"\uFFFF", "\\uffff"}, {"\U0001F600"}});
// clang-format on

/// The one word that a shell makes of `text`, or nothing if it would split or expand it.
std::optional<std::string> shell_word(std::string_view text) {
  std::string word;
  char quote = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == quote || (quote == 0 && (c == '\'' || c == '"'))) {
      quote = quote == 0 ? c : '\0';
    } else if (c == '\\' && quote != '\'') {
      word += text.substr(++i, 1);
    } else if (std::string_view(quote == 0 ? " \t\n$;*[~" : "$").find(c) != std::string::npos &&
               quote != '\'') {
      return std::nullopt;
    } else {
      word += c;
    }
  }
  return quote == 0 && !text.empty() ? std::optional(word) : std::nullopt;
}

Verdict text_stays_text(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  std::string text;
  std::string shown;
  std::string lower;
  std::string quoted;
  for (std::size_t count = rng.below(6); count > 0; --count) {
    const Character& character = rng.pick(kCharacters);
    if (text.empty() || text.back() == '\n') quoted += "> ";
    text += character.bytes;
    quoted += character.bytes;
    shown += character.shown;
    lower += character.lower;
  }
  if (!text.empty() && text.back() != '\n') quoted += '\n';

  Findings findings;
  findings.expect(printable(text) == shown, "how control characters are shown");
  findings.expect(lower_case(text) == lower, "lower case");
  // Windows-1252 is Latin-1, but for the signs below 0xA0, such as the euro.
  const auto byte = char32_t(rng.between(0x80, 0xFF));
  const std::string decoded = decode(std::string(1, char(byte)));
  const CodePoint point = first_code_point(decoded);
  findings.expect(
      point.length == decoded.size() && (byte < 0xA0 ? point.value > 0xFF : point.value == byte),
      "a byte of Windows-1252");
  findings.expect(indented(text, "> ") == quoted, "indenting");
  findings.expect(shell_word(shell_quoted(text)) == text, "quoting for the shell");
  findings.expect(shell_word(with_file(R"({}'{}\'"{}\"'"\'{})", text)) ==
                      fmt::format(R"({0}{0}\{0}"''{0})", text),
                  "a path in a command");
  findings.expect(abbreviated(text, text.size()) == text &&
                      abbreviated(text + "€", text.size() + rng.below(3)) == text + "...",
                  "abbreviating");
  return findings.verdict("a text is changed on its way");
}

}  // namespace

Properties text_properties() {
  return {
      {.id = "values.texts",
       .statement =
           "Any text is shown without its control characters, and is one word in a shell command.",
       .parts = {Part::values},
       .inputs = kSeedOnly,
       .check = text_stays_text}};
}

}  // namespace imp
