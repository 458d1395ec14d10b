#pragma once

// What a parser is given: the syntax, and the ways in which a text may be laid out in it.

#include <bitset>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "generators/case.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

/// A departure from the plain layout that leaves the tree as it is.
enum class Variation : std::uint8_t {
  blanks,
  tabs,
  tight,        // `x:=y+1`
  tight_minus,  // `x-1`, which some languages read as a name, or as two operands.
  joined_lines,
  line_breaks,
  blank_lines,
  crlf,
  bare_end,  // No line end after the last line.
  comments,  // Where a line ends anyway.
  inner_comments,
  tight_comments,  // With no blank before the marker.
  comment_runs,    // One comment after another.
  accents,         // In comments.
  brackets,
  test_brackets,
  blocks,
  deep_brackets,
  keyword_names,
  digits,
  underscores,
  capitals,
  very_long_names,
};

constexpr std::string_view name(Variation variation) {
  switch (variation) {
    case Variation::blanks: return "extra blanks";
    case Variation::tabs: return "tabs";
    case Variation::tight: return "no blanks round symbols";
    case Variation::tight_minus: return "no blanks round a minus";
    case Variation::joined_lines: return "joined lines";
    case Variation::line_breaks: return "line breaks anywhere";
    case Variation::blank_lines: return "blank lines";
    case Variation::crlf: return "CRLF";
    case Variation::bare_end: return "no final line end";
    case Variation::comments: return "comments";
    case Variation::inner_comments: return "comments inside statements";
    case Variation::tight_comments: return "no blank before a comment";
    case Variation::comment_runs: return "several comments in a row";
    case Variation::accents: return "comments that are not ASCII";
    case Variation::brackets: return "redundant brackets";
    case Variation::test_brackets: return "redundant brackets round tests";
    case Variation::blocks: return "redundant blocks";
    case Variation::deep_brackets: return "deep brackets";
    case Variation::keyword_names: return "names like keywords";
    case Variation::digits: return "digits in names";
    case Variation::underscores: return "underscores in names";
    case Variation::capitals: return "capitals in names";
    case Variation::very_long_names: return "very long names";
  }
  return {};
}

class Variations {
 public:
  Variations() = default;
  Variations(std::initializer_list<Variation> list) {
    for (const Variation variation : list) add(variation);
  }
  static Variations all() { return Variations().flipped(); }

  void add(Variation variation) { bits_.set(std::size_t(variation)); }
  [[nodiscard]] bool has(Variation variation) const { return bits_[std::size_t(variation)]; }
  friend Variations operator-(Variations a, Variations b) {
    a.bits_ &= ~b.bits_;
    return a;
  }

 private:
  Variations flipped() {
    bits_.flip();
    return *this;
  }

  std::bitset<kEvery<Variation>.size()> bits_;
};

/// A program, and the fixed text that stands round it in a file.
struct Frame {
  Program program;
  std::string before = {};
  std::string after = {};
};

/// Whether a channel takes any bytes, or only UTF-8.
enum class Channel : std::uint8_t { utf8, bytes };

struct Dialect {
  /// With every variation that the syntax leaves room for.
  Dialect(Notation syntax, Channel channel);

  Notation notation;
  Channel encoding;
  /// Tells the texts of two dialects apart in saved cases.
  std::string id;
  /// Those of the syntax, in alphabetical order.
  std::vector<std::string> words = {};
  std::vector<std::string> symbols = {};
  std::vector<std::string> avoided_names = {};
  /// Whether marks end its statements, so that the ends of lines mean nothing.
  bool is_free_form;
  Variations variations = Variations::all();
  /// Well inside what a parser by recursive descent has stack for.
  std::size_t max_depth = 70;
  std::function<Frame(const Case&)> frame = [](const Case& c) { return Frame{c.program}; };

  /// Whether a variable can be called so here, and in a saved case.
  [[nodiscard]] bool allows_name(std::string_view word) const;
};

/// For a parser that is given the program alone. Its plain layout is one line, where it can be.
Dialect parser_dialect(const Notation& syntax, Channel channel);
/// That of impcheck's own reader.
const Dialect& own_dialect();

constexpr bool is_word_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

/// How long the word, the bracket or the run of other marks is with which a pattern begins.
std::size_t piece_length(std::string_view pattern);

}  // namespace imp
