#include "src/syntax/print/printer.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/false_comments.hpp"

namespace imp {
namespace {

/// Deeper nesting is not indented further, which keeps the text linear in the tree.
constexpr std::size_t kMaxIndent = 80;

bool fits(Term t, std::size_t& nodes) {
  if (!t) return true;
  if (nodes == 0) return false;
  --nodes;
  for (std::size_t i = 0; i < kMaxChildren; ++i) {
    if (!fits(t.child(i), nodes)) return false;
  }
  return true;
}

/// Whether a pattern lies in one pair of brackets of its own, as `($left + $right)` does.
bool is_bracketed(std::string_view pattern) {
  int depth = 0;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    depth += int(pattern[i] == '(') - int(pattern[i] == ')');
    if (depth == 0) return i > 0 && i + 1 == pattern.size();
  }
  return false;
}

class Writer {
 public:
  Writer(const Printer& rules, const Program& program, Style style)
      : rules_(rules), program_(program), style_(style), notation_(*style.notation) {}

  std::string whole_program() {
    if (style_.layout == Layout::indented) comments_ = program_.comments;
    for (const Predicate& predicate : program_.predicates) definition(predicate);
    if (const Term pre = program_.pre()) braced(pre);
    if (program_.declared != VarSet()) {
      start_line(first_statement(program_.body()));
      out_ += "int " + joined(spell(program_.declared, program_.names), ", ") + ";";
    }
    start_line(first_statement(program_.body()));
    term(program_.body());
    if (const Term post = program_.post()) braced(post);
    comments_before(UINT32_MAX);
    return std::move(out_);
  }

  std::string single(Term t) {
    term(t);
    return std::move(out_);
  }

 private:
  static Term first_statement(Term c) {
    while (c.is(Op::seq)) c = c.left();
    return c;
  }

  void newline() {
    line_has_comment_ = false;
    if (out_.empty()) return;
    if (style_.layout == Layout::one_line) {
      out_ += ' ';
    } else {
      out_.append(1, '\n').append(std::min(indent_, kMaxIndent), ' ');
    }
  }

  void comments_before(std::uint32_t offset) {
    for (; !comments_.empty() && comments_.front().offset < offset;
         comments_ = comments_.subspan(1)) {
      // After an expression, `// 2` would be taken for a division.
      if (comments_.front().follows_code && !line_has_comment_ && !out_.empty() &&
          (out_.ends_with(';') || !continues_expression(comments_.front().text, program_.names))) {
        out_ += "  ";
      } else {
        newline();
      }
      out_ += notation_.comment + comments_.front().text;
      line_has_comment_ = true;
    }
  }

  void start_line(Term next) {
    comments_before(program_.span(next.id()).begin);
    newline();
  }

  void braced(Term assertion) {
    start_line(assertion);
    out_ += "{ ";
    term(assertion);
    out_ += " }";
  }

  void definition(const Predicate& predicate) {
    start_line(program_.tree[predicate.body]);
    out_ += "predicate " + predicate.name + "(" + joined(predicate.parameters, ", ") + ") := ";
    parameters_ = predicate.parameters;
    term(program_.tree[predicate.body]);
    out_ += ';';
  }

  [[nodiscard]] std::string name(Var x) const {
    if (index(x) < Predicate::kFirstParameter) return program_.names[x];
    return parameters_[index(x) - Predicate::kFirstParameter];
  }

  void term(Term t) {
    if (t.is(Op::seq)) {
      sequence(t);
    } else if (t.is(Op::call)) {
      call(Bexp(t));
    } else if (t.is(Op::assert_) && Com(t).is_assumption()) {
      assumption(t);
    } else {
      expand(pattern_for(t), t);
    }
  }

  [[nodiscard]] const std::string& pattern_for(Term t) const {
    return rules_.pattern_for(t, notation_);
  }

  /// It is written as the notation writes `assert`.
  void assumption(Term c) {
    std::string_view pattern = notation_[Op::assert_];
    expand(take_prefix(pattern, "assert") ? "assume" + std::string(pattern) : "assume $value", c);
  }

  void sequence(Term c) {
    bool is_first = true;
    for (const Term statement : Statements{Com(c)}) {
      if (!std::exchange(is_first, false)) {
        out_ += notation_[Op::seq];
        start_line(first_statement(statement));
      }
      if (rules_.needs_group(statement)) {
        expand(notation_.group, statement);
      } else {
        term(statement);
      }
    }
  }

  void call(Bexp t) {
    if (t.node().payload >= program_.predicates.size()) {
      bracketed(t.expansion());
      return;
    }
    out_ += program_.predicates[t.node().payload].name + "(";
    for (Term cell = t.arguments(); cell; cell = cell.right()) {
      term(cell.left());
      if (cell.right()) out_ += ", ";
    }
    out_ += ')';
  }

  void expand(std::string_view pattern, Term t) {
    const std::size_t margin = indent_;
    while (!pattern.empty()) {
      if (take_prefix(pattern, "\n")) {
        break_line(pattern, t, margin);
      } else if (!take_prefix(pattern, "$") || pattern.starts_with('$')) {
        out_ += pattern[0];
        pattern.remove_prefix(1);
      } else {
        hole(pattern, t);
      }
    }
    indent_ = margin;
  }

  /// The command that fills the hole named at the start of `pattern`, if that is a hole for one.
  static Term command_for(std::string_view pattern, Term t) {
    if (pattern.starts_with("body")) return t.is(Op::seq) ? t : Com(t).body();
    if (pattern.starts_with("then")) return t.child(1);  // Of `if`, or of a choice between values.
    return pattern.starts_with("else") ? t.child(2) : Term();
  }

  void break_line(std::string_view& pattern, Term t, std::size_t margin) {
    const std::size_t blanks = std::min(pattern.find_first_not_of(' '), pattern.size());
    pattern.remove_prefix(blanks);
    if (const Term next = pattern.starts_with('$') ? command_for(pattern.substr(1), t) : Term()) {
      indent_ = margin + blanks;
      start_line(first_statement(next));
      return;
    }
    if (pattern.find('$') == std::string_view::npos) {
      comments_before(program_.span(t.id()).end);
    } else if (t.is(Op::if_) && !comments_.empty() && comments_.front().follows_code) {
      // A remark on the last line of the first branch stays on that line.
      const std::uint32_t other_branch =
          program_.span(first_statement(Com(t).else_branch()).id()).begin;
      comments_before(std::min(other_branch, comments_.front().offset + 1));
    }
    indent_ = margin + blanks;
    newline();
  }

  void hole(std::string_view& pattern, Term t) {
    if (const Term inner = command_for(pattern, t)) {
      pattern.remove_prefix(4);
      if (t.is(Op::seq) && out_.ends_with('(')) ++indent_;
      term(inner);
    } else if (take_prefix(pattern, "name")) {
      out_ += name(t.var());
    } else if (take_prefix(pattern, "digits")) {
      out_ += abs(t.value()).str();
    } else if (take_prefix(pattern, "left")) {
      operand(t, t.left(), Side::left, pattern);
    } else if (take_prefix(pattern, "right")) {
      operand(t, t.right(), Side::right, pattern);
    } else if (take_prefix(pattern, "operand")) {
      operand(t, Bexp(t).operand(), Side::right, pattern);
    } else if (take_prefix(pattern, "value") || take_prefix(pattern, "test")) {
      term(t.child(0));
    } else if (take_prefix(pattern, "annotations")) {
      annotation(" invariant ", Com(t).invariant());
      annotation(" variant ", Com(t).variant());
    }
  }

  void annotation(std::string_view keyword, Term t) {
    if (!t) return;
    out_ += keyword;
    term(t);
  }

  void operand(Term parent, Term child, Side side, std::string_view after) {
    const bool is_enclosed = (out_.ends_with('(') || out_.ends_with(", ")) &&
                             (after.starts_with(')') || after.starts_with(','));
    const bool is_compound =
        level_of(child.op()) != level::kAtom || (child.is(Op::num) && child.value() < 0);
    const bool wanted = style_.brackets == Brackets::all
                            ? is_compound
                            : rules_.needs_brackets(parent.op(), child.op(), side);
    if (wanted && !is_enclosed && !is_bracketed(pattern_for(child))) {
      bracketed(child);
    } else {
      term(child);
    }
  }

  void bracketed(Term t) {
    out_ += '(';
    term(t);
    out_ += ')';
  }

  const Printer& rules_;
  const Program& program_;
  Style style_;
  const Notation& notation_;
  std::span<const Comment> comments_;  // Those not yet written.
  std::span<const std::string> parameters_;
  std::string out_;
  std::size_t indent_ = 0;
  bool line_has_comment_ = false;
};

}  // namespace

std::string Printer::print(const Program& program, Style style) const {
  return Writer(*this, program, style).whole_program();
}

std::string Printer::print(Term t, const Program& program, Style style) const {
  return Writer(*this, program, style).single(t);
}

const std::string& Printer::pattern_for(Term t, const Notation& notation) const {
  if (t.is(Op::num) && t.value() < 0) return notation.negative;
  const bool is_minus = t.is(Op::sub) && !notation.minus.empty() && t.left().is(Op::num) &&
                        t.left().value() == 0 && t.right().is(Op::var);
  return is_minus ? notation.minus : notation[t.op()];
}

bool Printer::needs_brackets(Op parent, Op child, Side side) const {
  if (level_of(child) != level_of(parent)) return level_of(child) < level_of(parent);
  const bool groups_right = parent == Op::implies || parent == Op::not_;
  return side == (groups_right ? Side::left : Side::right);
}

std::string to_text(const Program& program) { return Printer().print(program); }

std::string to_line(const Program& program) {
  return Printer().print(program, {.layout = Layout::one_line});
}

std::string to_line(Term t, const Program& program) {
  return Printer().print(t, program, {.layout = Layout::one_line});
}

std::string to_short_line(Term t, const Program& program) {
  if (std::size_t nodes = 48; fits(t, nodes)) return to_line(t, program);
  if (!is_command(t.op())) return "...";
  const auto part = [&](Term child) { return to_short_line(child, program); };
  switch (const Com c(t); c.kind()) {
    case ComKind::seq: return c.first().is(Op::seq) ? "(...); ..." : part(c.first()) + "; ...";
    case ComKind::if_: return "if " + part(c.guard()) + " then ... end";
    case ComKind::while_: return "while " + part(c.guard()) + " do ... done";
    case ComKind::assign: return program.names[c.var()] + " := ...";
    case ComKind::skip:
    case ComKind::assert_:
    case ComKind::print: break;
  }
  return "...";
}

std::vector<std::string> spell(const VarSet& set, const Names& names) {
  std::vector<std::string> result;
  for (const Var x : set.elements()) result.push_back(names[x]);
  std::ranges::sort(result);
  return result;
}

std::string show(const VarSet& set, const Names& names) {
  return "{" + joined(spell(set, names), ", ") + "}";
}

std::string fill(std::string_view pattern, std::string_view hole, std::string_view text) {
  std::string result;
  while (!pattern.empty()) {
    if (take_prefix(pattern, "$") && take_prefix(pattern, hole)) {
      result += text;
    } else if (!pattern.empty()) {
      result += pattern[0];
      pattern.remove_prefix(1);
    }
  }
  return result;
}

}  // namespace imp
