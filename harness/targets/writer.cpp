#include "harness/targets/writer.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

bool is_literal(Term t, std::int64_t n) { return t.is(Op::num) && t.value() == n; }

bool does_nothing(Com c) {
  return std::ranges::all_of(nodes_where(c, is_command),
                             [](Term t) { return t.is(Op::skip) || t.is(Op::seq); });
}

}  // namespace

std::string target_name(const Names& names, Var x) {
  std::string name = names[x];
  return name.size() == 1 && name[0] >= 'a' && name[0] <= 'z' ? name : fmt::format("v{}", index(x));
}

std::string_view file_extension(Language language) {
  switch (language) {
    case Language::c: return ".c";
    case Language::lua: return ".lua";
    case Language::javascript: return ".js";
    case Language::python: return ".py";
  }
  no_such_case();
}

void TargetWriter::put(std::string_view text) {
  listing_.text += text;
  for (const char c : text)
    place_ = c == '\n' ? Place{place_.first + 1, 1} : Place{place_.first, place_.second + 1};
}

void TargetWriter::line(std::string_view text, std::size_t depth) {
  put(fmt::format("{:{}}{}\n", "", 2 * depth, text));
}

void TargetWriter::body(const TargetTrial& trial) {
  trial_ = &trial;
  statement(trial.program.body(), 1);
}

std::string TargetWriter::literal(const Int& n) const {
  // The digits of the least value are too large for its type.
  if (target_.model.is_bounded() && n == target_.model.least_word())
    return fmt::format("({} - 1)", literal(n + 1));
  return n.str() + target_.suffix;
}

std::string TargetWriter::arguments(const TargetTrial& trial, const Call& call) const {
  std::vector<std::string> values;
  for (const Var x : trial.arguments()) values.push_back(literal(call.start[x]));
  return joined(values, ", ");
}

std::string_view TargetWriter::symbol(Op op) const {
  const Language language = target_.language;
  if (op == Op::eq) return language == Language::javascript ? "===" : "==";
  if (op == Op::ne && language == Language::javascript) return "!==";
  if (op == Op::ne && language == Language::lua) return "~=";
  if (op == Op::div && !has_braces() && target_.quotient.empty()) return "//";
  if (op == Op::true_ && language == Language::c) return "1";
  if (op == Op::false_ && language == Language::c) return "0";
  if (op == Op::true_ && language == Language::python) return "True";
  if (op == Op::false_ && language == Language::python) return "False";
  if (op == Op::and_ && has_braces()) return "&&";
  if (op == Op::or_ && has_braces()) return "||";
  if (op == Op::not_) return has_braces() ? "!" : "not ";
  return spelling(op);
}

void TargetWriter::mark(Term t, std::string_view text) {
  listing_.terms.emplace(place_, t);
  put(text);
}

void TargetWriter::term(Term t) {
  const bool is_watched = watched && t.id() == watched.id();
  if (is_watched) put("seen(");
  if (!trial_->has_idioms || !idiom(t)) bare_term(t);
  if (is_watched) put(")");
}

void TargetWriter::bare_term(Term t) {
  if (t.is(Op::num)) {
    mark(t, literal(t.value()));
  } else if (t.is(Op::var)) {
    mark(t, target_name(trial_->program.names, t.var()));
  } else if (!is_binary(t.op())) {
    mark(t, symbol(t.op()));
    if (t.is(Op::not_)) operand(t.child(0), level::kAtom);
  } else {
    const bool is_rounded = t.is(Op::div) && !target_.quotient.empty();
    if (is_rounded) put(target_.quotient + "(");
    operand(t.left(), level_of(t.op()));
    put(" ");
    mark(t, symbol(t.op()));
    put(" ");
    operand(t.right(), level_of(t.op()) + 1);
    if (is_rounded) put(")");
  }
}

void TargetWriter::operand(Term t, Level least) {
  const bool is_bracketed = level_of(t.op()) < least || (t.is(Op::num) && t.value() < 0 &&
                                                         t.value() != target_.model.least_word());
  if (is_bracketed) put("(");
  term(t);
  if (is_bracketed) put(")");
}

/// `-e` for `0 - e`, and where numbers are truth values, `e` for `e != 0` and `!e` for `e = 0`.
bool TargetWriter::idiom(Term t) {
  if (t.is(Op::sub) && is_literal(t.left(), 0)) {
    put("-");
    operand(t.right(), level::kAtom);
    return true;
  }
  if (!has_braces() || !(t.is(Op::eq) || t.is(Op::ne)) || !is_literal(t.right(), 0)) return false;
  if (t.is(Op::eq)) put("!");
  operand(t.left(), t.is(Op::eq) ? level::kAtom : level::kSum);
  return true;
}

void TargetWriter::assignment(Com c) {
  const Aexp e = c.expression();
  const std::string x = target_name(trial_->program.names, c.var());
  const bool is_update = trial_->has_idioms && target_.language != Language::lua &&
                         is_arithmetic(e.op()) && e.left().is(Op::var) &&
                         e.left().var() == c.var() && (!e.is(Op::div) || target_.quotient.empty());
  if (is_update && has_braces() && level_of(e.op()) == level::kSum && is_literal(e.right(), 1)) {
    put(fmt::format("{0}{1}{1}", x, symbol(e.op())));
  } else {
    put(fmt::format("{} {}= ", x, is_update ? symbol(e.op()) : ""));
    term(is_update ? e.right() : e);
  }
  put(has_braces() ? ";\n" : "\n");
}

void TargetWriter::heading(Com c) {
  put(c.is(Op::if_) ? "if " : "while ");
  if (has_braces()) put("(");
  term(c.guard());
  if (target_.language == Language::lua) {
    line(c.is(Op::if_) ? " then" : " do");
  } else {
    line(has_braces() ? ") {" : ":");
  }
}

void TargetWriter::block(Com c, std::size_t depth) {
  if (target_.language == Language::python && does_nothing(c)) line("pass", depth);
  statement(c, depth);
}

void TargetWriter::statement(Com c, std::size_t depth) {
  const std::string margin(2 * depth, ' ');
  switch (c.kind()) {
    case ComKind::skip:
    case ComKind::assert_: break;
    case ComKind::print:
      put(fmt::format("{}{}(", margin, probe));
      term(c.expression());
      line(");");
      break;
    case ComKind::assign:
      put(margin);
      assignment(c);
      break;
    case ComKind::seq:
      for (const Com part : Statements{c}) statement(part, depth);
      break;
    case ComKind::if_:
    case ComKind::while_:
      put(margin);
      heading(c);
      block(c.is(Op::if_) ? c.then_branch() : c.body(), depth + 1);
      if (c.is(Op::if_) && !does_nothing(c.else_branch())) {
        const std::string_view word = target_.language == Language::lua ? "else" : "else:";
        line(has_braces() ? "} else {" : word, depth);
        block(c.else_branch(), depth + 1);
      }
      if (target_.language != Language::python) line(has_braces() ? "}" : "end", depth);
      break;
  }
}

}  // namespace imp
