#include "generators/text/dialect.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "generators/rng.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/lexer.hpp"

namespace imp {
namespace {

std::set<std::string> pieces_of(const Notation& notation) {
  std::vector<std::string_view> patterns = {notation.negative, notation.minus, notation.group};
  for (const Op op : kOps) {
    const bool is_sent = op != Op::ite && op != Op::implies && op != Op::call &&
                         op != Op::argument && op != Op::assert_ && op != Op::print;
    if (is_sent) patterns.emplace_back(notation[op]);
  }
  std::set<std::string> pieces;
  for (std::string_view pattern : patterns) {
    while (!pattern.empty()) {
      const bool is_hole = take_prefix(pattern, "$") && !pattern.starts_with('$');
      const std::string_view piece = pattern.substr(0, piece_length(pattern));
      if (!is_hole && !trimmed(piece).empty()) pieces.emplace(piece);
      pattern.remove_prefix(piece.size());
    }
  }
  return pieces;
}

std::string id_of(const Notation& notation) {
  const std::string whole = to_template(notation);
  for (const Notation& builtin : builtin_notations()) {
    if (to_template(builtin) == whole) return builtin.name;
  }
  return fmt::format("{:08x}", std::uint32_t(Rng::for_case(0, whole, 0).next()));
}

}  // namespace

Dialect::Dialect(Notation syntax, Channel channel)
    : notation(std::move(syntax)),
      encoding(channel),
      id(id_of(notation)),
      is_free_form(notation.lines != Lines::per_statement &&
                   (!trimmed(notation[Op::seq]).empty() || notation[Op::assign].ends_with(';'))) {
  using enum Variation;
  for (const std::string& piece : pieces_of(notation))
    (is_word_character(piece[0]) ? words : symbols).push_back(piece);
  if (!is_free_form)
    variations = variations - Variations{joined_lines, line_breaks, inner_comments, blocks};
  if (notation.comment.empty()) variations = variations - Variations{comments, inner_comments};
  if (notation.letters == Letters::upper) variations = variations - Variations{capitals};
}

bool Dialect::allows_name(std::string_view word) const {
  const auto is_alike = [&](const std::string& own) { return lower_case(own) == lower_case(word); };
  return std::ranges::all_of(word, is_word_character) && is_name(word) &&
         std::ranges::none_of(words, is_alike) && std::ranges::count(avoided_names, word) == 0;
}

Dialect parser_dialect(const Notation& syntax, Channel channel) {
  Dialect dialect(syntax, channel);
  if (dialect.is_free_form) dialect.notation.lines = Lines::one;
  return dialect;
}

const Dialect& own_dialect() {
  static const Dialect dialect = [] {
    Dialect own(canonical_notation(), Channel::bytes);
    // It refuses a comment that may be meant as a division, such as `x // 2`.
    own.variations = own.variations - Variations{Variation::inner_comments};
    return own;
  }();
  return dialect;
}

std::size_t piece_length(std::string_view pattern) {
  const auto sort_of = [](char c) {
    if (is_word_character(c)) return 'a';
    return std::string_view("(){}[],;$ \n").find(c) == std::string_view::npos ? '+' : c;
  };
  if (pattern.empty()) return 0;
  const char sort = sort_of(pattern[0]);
  std::size_t length = 1;
  while ((sort == 'a' || sort == '+' || sort == ';') && length < pattern.size() &&
         sort_of(pattern[length]) == sort)
    ++length;
  return length;
}

}  // namespace imp
