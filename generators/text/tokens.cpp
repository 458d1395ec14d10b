#include "generators/text/tokens.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

bool stands_alone(char c) { return std::string_view("(){}[],;").find(c) != std::string_view::npos; }

/// As `($left + $right)` is, and `($left) + ($right)` is not.
bool has_own_brackets(std::string_view pattern) {
  std::size_t open = 0;
  for (const char& c : pattern) {
    if (c == '(') ++open;
    if (c == ')' && open == 1) return &c == &pattern.back();
    if (c == ')' && open > 1) --open;
    if (open == 0) return false;
  }
  return false;
}

class TokenWriter {
 public:
  TokenWriter(const Program& program, const Dialect& dialect, TextStyle& style)
      : program_(program), notation_(dialect.notation), style_(style) {}

  TextTokens write() {
    if (notation_.lines == Lines::per_statement) {
      line_by_line(program_.body());
    } else {
      sequence(program_.body());
    }
    return std::move(tokens_);
  }

 private:
  // The tokens of a pattern are numbered by their offsets, and those of each wrapper after them.
  static constexpr std::size_t kSlots = 1000;

  [[nodiscard]] Gap line_gap() const {
    return notation_.lines == Lines::indented ? Gap::line : Gap::blank;
  }

  void line_by_line(Com c) {
    for (const Com s : Statements{c}) {
      gap_ = Gap::line;
      if (s.is(Op::seq)) {
        line_by_line(s);
      } else {
        statement(s);
      }
    }
  }

  void sequence(Com c) {
    bool is_first = true;
    for (const Com s : Statements{c}) {
      if (!std::exchange(is_first, false)) {
        expand(notation_[Op::seq], s, kSlots / 2, [] {});
        gap_ = line_gap();
      }
      statement(s);
    }
  }

  void statement(Com s) {
    const std::size_t blocks = extra(Variation::blocks, s, spelling(s.op()));
    wrapped(notation_.group, s, blocks + (s.is(Op::seq) ? 1 : 0), [&] {
      if (s.is(Op::seq)) {
        sequence(s);
      } else {
        expand(notation_[s.op()], s, 0, [&] { sequence(s.body()); });
      }
    });
  }

  void expression(Term t, Term parent, std::size_t needed) {
    const std::string context = std::string(spelling(parent.op())).append(spelling(t.op())) +
                                (parent.child(0).id() == t.id() ? "<" : ">");
    const Variation kind = is_expression(t.op()) ? Variation::brackets : Variation::test_brackets;
    wrapped("($body)", t, needed + extra(kind, t, context),
            [&] { expand(pattern_of(t), t, 0, [] {}); });
  }

  /// How many redundant pairs of brackets `t` gets.
  std::size_t extra(Variation kind, Term t, std::string_view context) {
    if (!style_.uses(kind, {t.id()}, context)) return 0;
    if (is_deep_ || style_.depth == 0) return 1;
    is_deep_ = style_.uses(Variation::deep_brackets, {t.id()}, context);
    return is_deep_ ? style_.depth : 1;
  }

  void wrapped(std::string_view pattern, Term t, std::size_t times,
               const std::function<void()>& inside) {
    if (times == 0) {
      inside();
    } else {
      expand(pattern, t, times * kSlots, [&] { wrapped(pattern, t, times - 1, inside); });
    }
  }

  [[nodiscard]] const std::string& pattern_of(Term t) const {
    if (t.is(Op::num) && t.value() < 0) return notation_.negative;
    const bool is_negation =
        t.is(Op::sub) && t.left().is(Op::num) && t.left().value() == 0 && t.right().is(Op::var);
    return is_negation && !notation_.minus.empty() ? notation_.minus : notation_[t.op()];
  }

  /// Binary operators group to the left, and each level binds tighter than the one before.
  void operand(Term child, Term parent, std::string_view rest) {
    const Level own = level_of(child.op());
    const Level outer = level_of(parent.op());
    const bool is_right = is_binary(parent.op()) && parent.left().id() != child.id();
    bool is_needed = own < outer || (own == outer && is_right);
    if (notation_.brackets == Brackets::all)
      is_needed = own != level::kAtom || (child.is(Op::num) && child.value() < 0);
    const bool is_enclosed = !tokens_.empty() &&
                             (tokens_.back().text == "(" || tokens_.back().text == ",") &&
                             (rest.starts_with(')') || rest.starts_with(','));
    expression(child, parent,
               is_needed && !is_enclosed && !has_own_brackets(pattern_of(child)) ? 1 : 0);
  }

  void expand(std::string_view pattern, Term t, std::size_t first_slot,
              const std::function<void()>& body) {
    const std::size_t margin = indent_;
    const std::size_t last_slot = first_slot + pattern.size();
    while (!pattern.empty()) {
      const Spot spot{t.id(), last_slot - pattern.size()};
      if (take_prefix(pattern, "\n")) {
        gap_ = line_gap();
        for (indent_ = margin; take_prefix(pattern, " ");) ++indent_;
      } else if (take_prefix(pattern, " ")) {
        gap_ = std::max(gap_, Gap::blank);
      } else if (!take_prefix(pattern, "$") || pattern.starts_with('$')) {
        const std::string_view piece = pattern.substr(0, piece_length(pattern));
        pattern.remove_prefix(piece.size());
        put(piece, first_slot == 0 ? role_of(piece, t, pattern) : TokenRole::other, spot);
      } else if (take_prefix(pattern, "body")) {
        body();
      } else {
        hole(pattern, t, spot);
      }
    }
    indent_ = margin;
  }

  void hole(std::string_view& pattern, Term t, Spot spot) {
    if (take_prefix(pattern, "name")) {
      put(program_.names[t.var()], t.is(Op::var) ? TokenRole::operand : TokenRole::target, spot);
    } else if (take_prefix(pattern, "digits")) {
      put(abs(t.value()).str(), TokenRole::operand, spot);
    } else if (take_prefix(pattern, "left") || take_prefix(pattern, "operand")) {
      operand(t.left(), t, pattern);
    } else if (take_prefix(pattern, "right")) {
      operand(t.right(), t, pattern);
    } else if (take_prefix(pattern, "value") || take_prefix(pattern, "test")) {
      expression(t.child(0), t, 0);
    } else if (take_prefix(pattern, "then")) {
      sequence(Com(t).then_branch());
    } else if (take_prefix(pattern, "else")) {
      sequence(Com(t).else_branch());
    } else {
      take_prefix(pattern, "annotations");
    }
  }

  [[nodiscard]] TokenRole role_of(std::string_view piece, Term t, std::string_view rest) const {
    if (t.is(Op::true_) || t.is(Op::false_))
      return piece == notation_[t.op()] ? TokenRole::operand : TokenRole::other;
    if (stands_alone(piece[0])) return TokenRole::other;
    if (t.is(Op::add) || t.is(Op::sub) || t.is(Op::num)) return TokenRole::sign;
    return has_guard(t.op()) && rest.empty() ? TokenRole::closer : TokenRole::other;
  }

  /// What a pattern writes with nothing in between stays one token, as `-5`, `$x` and `((` do.
  static bool continues(const TextToken& last, std::string_view text, Spot spot) {
    const bool is_next = last.spot.node == spot.node && last.spot.slot + 1 == spot.slot;
    return (!stands_alone(text[0]) && !stands_alone(last.text.back())) ||
           last.text.ends_with('$') || (is_next && last.text.ends_with(text));
  }

  void put(std::string_view text, TokenRole role, Spot spot) {
    const Gap gap = std::exchange(gap_, Gap::none);
    if (gap == Gap::none && !tokens_.empty() && continues(tokens_.back(), text, spot)) {
      TextToken& last = tokens_.back();
      last.text += text;
      const NodeId owner = std::exchange(last.spot, spot).node;
      last.role = owner == spot.node ? role : TokenRole::other;
      return;
    }
    const bool is_spaced = gap == Gap::none && notation_.spacing == Spacing::everywhere;
    tokens_.push_back({std::string(text), role, is_spaced ? Gap::blank : gap, indent_, spot});
  }

  const Program& program_;
  const Notation& notation_;
  TextStyle& style_;
  TextTokens tokens_;
  Gap gap_ = Gap::none;
  std::size_t indent_ = 0;
  bool is_deep_ = false;
};

}  // namespace

std::string TextToken::kind() const {
  if (role != TokenRole::operand && role != TokenRole::target) return text;
  if (text == "true" || text == "false" || !is_word_character(text[0])) return text.substr(0, 1);
  return text[0] >= '0' && text[0] <= '9' ? "0" : "x";
}

TextTokens tokens_of(const Program& program, const Dialect& dialect, TextStyle& style) {
  return TokenWriter(program, dialect, style).write();
}

}  // namespace imp
