#include "harness/targets/writer.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Below that of any operator.
constexpr Level kNegativeLiteral = level::kImplication;

bool does_nothing(Com c) {
  return std::ranges::all_of(nodes_where(c, is_command),
                             [](Term t) { return t.is(Op::skip) || t.is(Op::seq); });
}

/// A pattern that stands for just this text.
std::string as_pattern(std::string_view text) {
  std::string pattern;
  for (const char c : text) pattern.append(c == '$' ? 2 : 1, c);
  return pattern;
}

/// `least`, unless the pattern has brackets of its own round the hole.
Level needed_in(std::string_view pattern, std::string_view hole, Level least) {
  return pattern.find(fmt::format("(${})", hole)) == std::string_view::npos ? least : 0;
}

bool is_least(const Target& target, const Int& n) {
  return target.model.is_bounded() && n == target.model.least_word();
}

}  // namespace

std::string target_name(const Names& names, Var x) {
  std::string name = names[x];
  return name.size() == 1 && name[0] >= 'a' && name[0] <= 'z' ? name : fmt::format("v{}", index(x));
}

std::string literal_text(const Target& target, const Int& n) {
  const Notation& notation = target.language.notation;
  // The digits of the least value are too large for its type.
  if (is_least(target, n))
    return "(" +
           with_holes(notation[Op::sub],
                      {{"left", literal_text(target, n + 1)},
                       {"right", with_holes(notation[Op::num], {{"digits", "1"}})}}) +
           ")";
  return with_holes(n < 0 ? notation.negative : notation[Op::num],
                    {{"digits", abs(n).str() + target.suffix}, {"$", "$"}});
}

std::string arguments_text(const Target& target, const TargetTrial& trial, const Call& call) {
  std::vector<std::string> values;
  for (const Var x : trial.arguments()) values.push_back(literal_text(target, call.start[x]));
  return joined(values, target.language.comma + " ");
}

const std::string& type_text(const Target& target, IntegerType type) {
  return type == IntegerType::plain ? target.type : target.types.spelling(type);
}

std::string without_blank_lines(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    if (!trimmed(line).empty()) result.append(line).append("\n");
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
  return result;
}

TrialWriter::TrialWriter(const Target& target, const TargetTrial& trial)
    : target_(target),
      trial_(trial),
      language_(target.language),
      patterns_(trial.program.tree.size()) {
  for (const Var x : trial.program.names.all())
    accesses_.push_back(target_name(trial.program.names, x));
}

std::string TrialWriter::body() {
  spell(trial_.program.body());
  return print(trial_.program.body(), trial_.program, {.notation = &language_.notation});
}

std::string TrialWriter::argument_name(Var x) const {
  return target_name(trial_.program.names, x) + (trial_[x].is_parameter() ? "" : "_in");
}

std::string TrialWriter::first_value(Var x) const {
  if (trial_[x].is_constant) return literal_text(target_, trial_.calls[0].start[x]);
  return with_holes(language_.notation[Op::var], {{"name", argument_name(x)}, {"$", "$"}});
}

const std::string& TrialWriter::pattern_for(Term t, const Notation& /*notation*/) const {
  return patterns_[index(t.id())];
}

std::string TrialWriter::plain_text(Term t) {
  patterns_[index(t.id())] = plain(t).pattern;
  return print(t, trial_.program, {.notation = &language_.notation});
}

std::string TrialWriter::inlined(Term t) {
  spell(t);
  return as_pattern(print(t, trial_.program, {.notation = &language_.notation}));
}

Level TrialWriter::spell(Term t, Level least) {
  if (t.is(Op::seq)) {
    for (const Com part : Statements{Com(t)}) spell(part);
    return level::kAtom;
  }
  const NodeForm form = trial_.rendering.forms[index(t.id())];
  Spelt spelt = form == NodeForm() ? plain(t) : formed(t, form);
  if (trial_.rendering.is_widened[index(t.id())]) spelt = converted(spelt, {Form::cast});
  if (spelt.level < least) spelt = {"(" + spelt.pattern + ")"};
  patterns_[index(t.id())] = std::move(spelt.pattern);
  return spelt.level;
}

TrialWriter::Spelt TrialWriter::plain(Term t) {
  Spelt spelt{language_.notation[t.op()], level_of(t.op())};
  if (t.is(Op::num)) {
    spelt.pattern = as_pattern(literal_text(target_, t.value()));
    if (t.value() < 0 && !is_least(target_, t.value())) spelt.level = kNegativeLiteral;
  } else if (is_binary(t.op())) {
    spell(t.left(), needed_in(spelt.pattern, "left", spelt.level));
    spell(t.right(), needed_in(spelt.pattern, "right", spelt.level + 1));
  } else if (t.is(Op::not_)) {
    spell(t.child(0), needed_in(spelt.pattern, "operand", level::kAtom));
  } else {
    for (std::size_t i = 0; i < kMaxChildren && t.child(i); ++i) spell(t.child(i));
  }
  if (t.is(Op::if_) && !language_.if_then.empty() && does_nothing(Com(t).else_branch()))
    spelt.pattern = language_.if_then;
  if (t.is(Op::var) || t.is(Op::assign))
    spelt.pattern = with_holes(spelt.pattern, {{"name", accesses_[index(t.var())]}});
  spelt.pattern = decorated(t, std::move(spelt.pattern));
  return spelt;
}

TrialWriter::Spelt TrialWriter::converted(const Spelt& value, NodeForm form) const {
  const std::string& pattern = language_.forms[form.form];
  const bool is_loose = value.level < needed_in(pattern, "value", level::kAtom);
  const Int modulus =
      form.form == Form::wrap ? Int::power_of_two(target_.types.width(form.type)) : 0;
  return {with_holes(pattern, {{"type", type_text(target_, form.type)},
                               {"value", is_loose ? "(" + value.pattern + ")" : value.pattern},
                               {"modulus", literal_text(target_, modulus)}})};
}

TrialWriter::Spelt TrialWriter::formed(Term t, NodeForm form) {
  const std::string& pattern = language_.forms[form.form];
  if (form.form == Form::outline) return {with_holes(pattern, {{"call", outlined(t)}})};
  if (takes_type(form.form)) return converted(plain(t), form);
  if (is_command(t.op())) return formed_statement(Com(t), form.form);
  if (form.form == Form::nonzero) return {pattern, spell(t.left(), level::kSum)};
  spell(t.left(), level::kAtom);
  spell(t.right(), level::kAtom);
  if (form.form == Form::minus) return {pattern, level::kSum};
  if (!is_arithmetic(t.op())) return {pattern};
  const Int& power = t.right().value();
  return {with_holes(pattern, {{"bits", std::to_string(power.bits() - 1)},
                               {"mask", literal_text(target_, power - 1)}})};
}

TrialWriter::Spelt TrialWriter::formed_statement(Com c, Form form) {
  const std::string& pattern = language_.forms[form];
  if (c.is(Op::assign))
    return {with_holes(pattern,
                       {{"name", accesses_[index(c.var())]},
                        {"operator", infix_symbol(language_.notation, c.expression().op())},
                        {"value", form == Form::update ? inlined(c.expression().right()) : ""}})};
  if (form == Form::choice || form == Form::truth || form == Form::count) {
    const Com yes = c.then_branch();
    const Com no = c.else_branch();
    const std::string& x = accesses_[index(yes.var())];
    spell(c.guard());
    if (form != Form::choice) return {with_holes(pattern, {{"name", x}})};
    const std::string if_true = inlined(yes.expression());
    const std::string if_false = no.is(Op::assign)
                                     ? inlined(no.expression())
                                     : with_holes(language_.notation[Op::var], {{"name", x}});
    return {with_holes(pattern, {{"name", x}, {"then", if_true}, {"else", if_false}})};
  }
  if (c.is(Op::if_)) {
    spell(c.then_branch());
    spell(c.else_branch());
  }
  if (form == Form::case_)
    return {with_holes(pattern, {{"value", inlined(c.guard().lhs())},
                                 {"key", literal_text(target_, c.guard().rhs().value())}})};
  spell(c.guard());
  if (form != Form::for_) {
    if (c.is(Op::while_)) spell(c.body());
    return {with_holes(pattern, {{"label", std::to_string(index(c.id()))}})};
  }
  std::vector<Com> parts = statement_list(c.body());
  const Com last = parts.back();
  parts.pop_back();
  for (const Com part : parts) spell(part);
  std::string step = inlined(last);
  if (step.ends_with(';')) step.pop_back();
  patterns_[index(last.id())] = language_.notation[Op::skip];
  return {with_holes(pattern, {{"step", step}})};
}

}  // namespace imp
