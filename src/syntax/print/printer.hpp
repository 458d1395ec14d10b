#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "src/core/program.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

enum class Layout : std::uint8_t { indented, one_line };

enum class Side : std::uint8_t { left, right };

struct Style {
  const Notation* notation = &canonical_notation();
  Layout layout = Layout::indented;
  Brackets brackets = Brackets::fewest;
};

/// Prints so that reading the text gives the same tree. The indented layout keeps comments.
class Printer {
 public:
  virtual ~Printer() = default;

  [[nodiscard]] std::string print(const Program& program, Style style = {}) const;
  /// A term over the variables and predicates of `program`.
  [[nodiscard]] std::string print(Term t, const Program& program, Style style) const;

  /// The pattern that a node is written by.
  [[nodiscard]] virtual const std::string& pattern_for(Term t, const Notation& notation) const;
  [[nodiscard]] virtual bool needs_brackets(Op parent, Op child, Side side) const;
  /// Whether a statement must be grouped to stay one statement of its sequence.
  [[nodiscard]] virtual bool needs_group(Term statement) const { return statement.is(Op::seq); }
};

/// The canonical text.
std::string to_text(const Program& program);
/// The canonical text on one line, without comments.
std::string to_line(const Program& program);
std::string to_line(Term t, const Program& program);
/// Likewise, with `...` for most of a large term. Its time does not grow with the term.
std::string to_short_line(Term t, const Program& program);
/// The names in `set`, in alphabetical order.
std::vector<std::string> spell(const VarSet& set, const Names& names);
/// `{a, b}`
std::string show(const VarSet& set, const Names& names);

/// `pattern` with `text` in each hole `$hole`.
std::string fill(std::string_view pattern, std::string_view hole, std::string_view text);

}  // namespace imp
