// Each character of the input stands for a token, which is spelled in some dialect. Neither the
// spellings nor the layout may change the program that is read.

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "fuzz/targets/reading.hpp"
#include "generators/rng.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/spellings.hpp"

namespace imp {
namespace {

/// Pairs of a character and the usual spelling of its token.
constexpr std::string_view kTokenKeys =
    "xx yy zz pp 00 11 722222222222222222222 == ::= ;; ,, .. '<{ \"}> (( )) {{ }} [[ ]] ^->> "
    "++ -- ** // %% ?== #!= << l<= >> g>= !not &and |or @=> Ttrue Ffalse sskip iif tthen eelse "
    "Lelif Eend Ifi wwhile ddo Ddone bbegin ninvariant vvariant aassert Ppredicate oprint "
    "Nint Vvariables _in";

std::string upper_case(std::string_view word) {
  std::string upper(word);
  std::ranges::transform(upper, upper.begin(),
                         [](unsigned char c) { return char(std::toupper(c)); });
  return upper;
}

/// `usual` first, then the others of the same token. `=` also assigns, so it has none.
std::vector<std::string> spellings_like(std::string_view usual) {
  std::vector<Spelling> all;
  for (const auto table : {symbols(), canonical_words(), dialect_words()}) {
    all.insert(all.end(), table.begin(), table.end());
  }
  std::erase_if(all, [](const Spelling& s) { return s.text == "="; });
  std::vector<std::string> found = {std::string(usual)};
  const auto like = std::ranges::find(all, usual, &Spelling::text);
  for (const Spelling& s : all) {
    if (like == all.end() || s.kind != like->kind || s.op != like->op) continue;
    found.insert(found.end(), {std::string(s.text), upper_case(s.text)});
  }
  return found;
}

struct Spelled {
  std::string usual;    // On one line.
  std::string dialect;  // Likewise.
  std::string laid_out;
};

/// The first byte picks the spellings. Blanks and newlines are layout; other bytes are ignored.
Spelled spell_tokens(std::string_view bytes) {
  static const std::map<char, std::vector<std::string>> spellings = [] {
    std::map<char, std::vector<std::string>> table;
    for (const std::string_view key : split(kTokenKeys, ' '))
      table[key[0]] = spellings_like(key.substr(1));
    return table;
  }();
  Rng rng(static_cast<unsigned char>(bytes[0]));
  Spelled text;
  for (const char c : bytes.substr(1)) {
    if (c == ' ' || c == '\n') text.laid_out += c;
    const auto token = spellings.find(c);
    if (token == spellings.end()) continue;
    const std::string word = rng.pick(token->second) + ' ';
    text.usual += token->second.front() + ' ';
    text.dialect += word;
    text.laid_out += word;
  }
  return text;
}

/// A dialect's keyword is a name where one fits, and then its spelling matters.
bool has_keyword_for_name(const Program& program) {
  std::vector<std::string> names;
  for (const Var x : program.names.all()) names.push_back(program.names[x]);
  for (const Predicate& predicate : program.predicates) {
    names.push_back(predicate.name);
    names.insert(names.end(), predicate.parameters.begin(), predicate.parameters.end());
  }
  return std::ranges::any_of(
      names, [](const std::string& name) { return Lexer::keyword(name).has_value(); });
}

}  // namespace

FuzzFinding fuzz_parser_tokens(const Toolchain& tools, std::string_view bytes) {
  if (bytes.empty()) return std::nullopt;
  const Spelled text = spell_tokens(bytes);
  if (FuzzFinding finding = fuzz_parser_bytes(tools, text.laid_out)) return finding;
  const std::optional<Program> program = read_with(tools, text.dialect);
  if (!program) return std::nullopt;
  const std::string meaning = meaning_of(*program);
  if (const auto other = read_with(tools, text.laid_out); other && meaning_of(*other) != meaning) {
    return fmt::format("layout alone makes {} of {}:\n{}", meaning_of(*other), meaning,
                       text.laid_out);
  }
  if (has_keyword_for_name(*program)) return std::nullopt;
  if (const auto other = read_with(tools, text.usual); !other || meaning_of(*other) != meaning) {
    return fmt::format("these differ in spelling only, but are not read alike:\n{}\n{}",
                       text.dialect, text.usual);
  }
  return std::nullopt;
}

}  // namespace imp
