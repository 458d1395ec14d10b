#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "generators/shrink/shrink_text.hpp"
#include "generators/text/spoil.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

using namespace std::string_view_literals;

/// Control characters, marks that open something, numbers in other forms, and characters that
/// libraries count as blanks, letters or digits.
constexpr auto kOddities = std::to_array<std::string_view>(
    {"\0"sv,   "\r",     "\f",     "\v",     "\x1a",   "\x1b",   "\x7f", "\\",
     "\\\n",   "\"",     "'",      "`",      "#",      "@",      "$",    "%s%n",
     "/*",     "(*",     "*/",     "/",      "-",      ":",      "!",    "&",
     "|",      ".",      ",",      "[",      "]",      "=",      "0x",   "09",
     "1e999",  "1.",     "1_",     "é",      "ß",      "²",      "٣",    "≤",
     "\u00a0", "\u0085", "\u0301", "\u2028", "\ufeff", "\uffff", "😀",   "99999999999999999999"});
constexpr auto kBadBytes = std::to_array<std::string_view>(
    {"\xff", "\x80", "\xc3", "\xe2\x82", "\xc0\x80", "\xed\xa0\x80", "\xf4\x90\x80\x80"});

/// Each kind of place is as likely as any other, however often the text has it.
std::size_t cut_point(std::string_view text, Rng& rng) {
  std::map<std::string_view, std::vector<std::size_t>> places;
  std::size_t offset = 0;
  for (const std::string_view token : rough_tokens(text)) {
    const std::string_view bare = trimmed(token);
    const bool is_like_others = bare.size() == 1 && is_word_character(bare[0]);
    for (std::size_t length = 1; length <= token.size(); ++length) {
      const std::size_t end = offset + length;
      if (end < text.size() && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) continue;
      if (length <= 2 || length >= bare.size())
        places[is_like_others ? "x" : token.substr(0, length)].push_back(end);
    }
    offset += token.size();
  }
  if (places.empty()) return 0;
  return rng.pick(std::next(places.begin(), std::ptrdiff_t(rng.below(places.size())))->second);
}

std::string own_piece(const Dialect& dialect, Rng& rng) {
  if (rng.percent(10)) return dialect.notation.comment;
  const std::vector<std::string>& pieces = rng.coin() ? dialect.words : dialect.symbols;
  return pieces.empty() ? "x" : rng.pick(pieces) + " ";
}

std::string oddity(const Dialect& dialect, Rng& rng) {
  const bool is_bad = dialect.encoding == Channel::bytes && rng.percent(20);
  return std::string(is_bad ? rng.pick(kBadBytes) : rng.pick(kOddities));
}

std::string repeated_piece(const Dialect& dialect, Rng& rng) {
  const std::string piece =
      rng.coin() ? rng.pick(std::array{"(", "(", "-", "9", "x", "\n"}) : own_piece(dialect, rng);
  std::string text;
  for (std::size_t i = rng.long_tailed(2, dialect.max_depth); i > 0; --i) text += piece;
  return text;
}

std::string with_tokens_changed(std::string_view text, Rng& rng) {
  std::vector<std::string_view> tokens = rough_tokens(text);
  if (tokens.empty()) return {};
  std::string_view& one = tokens[rng.below(tokens.size())];
  std::string_view& other = tokens[rng.below(tokens.size())];
  if (rng.coin()) {
    one = rng.coin() ? "" : other;
  } else {
    std::swap(one, other);
  }
  std::string result;
  for (const std::string_view token : tokens) result += token;
  return result;
}

}  // namespace

std::string damaged(std::string_view text, const Dialect& dialect, Rng& rng) {
  enum class Harm : std::uint8_t { cut, splice, tokens, odd, odd_end, own, repeat, nearly_empty };
  const auto harm = rng.choose<Harm>({{Harm::cut, 34},
                                      {Harm::splice, 8},
                                      {Harm::tokens, 12},
                                      {Harm::odd, 22},
                                      {Harm::odd_end, 8},
                                      {Harm::own, 6},
                                      {Harm::repeat, 5},
                                      {Harm::nearly_empty, 5}});
  const std::size_t cut = rng.percent(5) ? 0 : cut_point(text, rng);
  std::string head(text.substr(0, cut));
  const std::string tail(text.substr(cut));
  switch (harm) {
    case Harm::cut: return head;
    case Harm::splice: return head + std::string(text.substr(cut_point(text, rng)));
    case Harm::tokens: return with_tokens_changed(text, rng);
    case Harm::odd: return head + oddity(dialect, rng) + tail;
    case Harm::odd_end: return head + oddity(dialect, rng);
    case Harm::own: return head + own_piece(dialect, rng) + tail;
    case Harm::repeat: return head + repeated_piece(dialect, rng) + tail;
    case Harm::nearly_empty: break;
  }
  const std::string& marker = dialect.notation.comment;
  return rng.pick(
      std::array<std::string, 7>{"", "", " ", "\n", marker, marker + "\n", oddity(dialect, rng)});
}

}  // namespace imp
