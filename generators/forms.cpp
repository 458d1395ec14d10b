#include "generators/forms.hpp"

#include <algorithm>
#include <vector>

#include "src/core/walk.hpp"

namespace imp {
namespace {

bool is_number(Term t, std::int64_t n) { return t.is(Op::num) && t.value() == n; }

bool has_power_of_two(Term t, Op op) {
  if (!t.is(op) || !t.right().is(Op::num)) return false;
  const Int& n = t.right().value();
  return n > 1 && n == Int::power_of_two(unsigned(n.bits() - 1));
}

/// `x := x op e`
bool is_update(Term t) {
  if (!t.is(Op::assign)) return false;
  const Term e = t.child(0);
  return is_arithmetic(e.op()) && e.left().is(Op::var) && e.left().var() == t.var();
}

bool is_step_of_one(Term t, Op op) {
  return is_update(t) && t.child(0).is(op) && is_number(t.child(0).right(), 1);
}

/// `if b then x := e1 else x := e2`, or with nothing else.
bool assigns_one_variable(Term t) {
  if (!t.is(Op::if_) || !t.child(1).is(Op::assign)) return false;
  return t.child(2).is(Op::skip) ||
         (t.child(2).is(Op::assign) && t.child(2).var() == t.child(1).var());
}

/// Then it is safe to evaluate where the run does not.
bool has_no_arithmetic(Term t) {
  return nodes_where(t, [](Op op) { return is_arithmetic(op); }).empty();
}

bool take_word(std::string_view& text, std::string_view word) {
  if (text.substr(0, text.find(' ')) != word) return false;
  text = trimmed(text.substr(word.size()));
  return true;
}

}  // namespace

NodeForm form_of(Term t) { return {Form(t.node().tag & 0xFFU), IntegerType(t.node().tag >> 8U)}; }

void set_form(Tree& tree, Term t, NodeForm form) {
  tree.set_tag(t.id(), std::uint16_t(unsigned(form.form) | (unsigned(form.type) << 8U)));
}

bool suits(Form form, Term t) {
  switch (form) {
    case Form::plain: return true;
    case Form::minus: return t.is(Op::sub) && is_number(t.left(), 0);
    case Form::zero: return t.is(Op::eq) && is_number(t.right(), 0);
    case Form::nonzero: return t.is(Op::ne) && is_number(t.right(), 0);
    case Form::increment: return is_step_of_one(t, Op::add);
    case Form::decrement: return is_step_of_one(t, Op::sub);
    case Form::update: return is_update(t);
    case Form::cast:
    case Form::wrap: return is_expression(t.op());
    case Form::shift_left: return has_power_of_two(t, Op::mul);
    case Form::shift_right: return has_power_of_two(t, Op::div);
    case Form::mask: return has_power_of_two(t, Op::mod);
    case Form::and_bits: return t.is(Op::and_) && has_no_arithmetic(t.right());
    case Form::or_bits: return t.is(Op::or_) && has_no_arithmetic(t.right());
    case Form::and_choice: return t.is(Op::and_);
    case Form::or_choice: return t.is(Op::or_);
    case Form::choice: return assigns_one_variable(t);
    case Form::truth:
      return assigns_one_variable(t) && t.child(2).is(Op::assign) &&
             is_number(t.child(1).child(0), 1) && is_number(t.child(2).child(0), 0);
    case Form::count:
      return t.is(Op::if_) && is_step_of_one(t.child(1), Op::add) && t.child(2).is(Op::skip);
    case Form::case_:
      return t.is(Op::if_) && t.child(0).is(Op::eq) && t.child(0).right().is(Op::num);
    case Form::switch_:
    case Form::if_goto: return t.is(Op::if_);
    case Form::for_: return t.is(Op::while_) && statement_list(Com(t).body()).back().is(Op::assign);
    case Form::do_:
    case Form::break_:
    case Form::while_goto: return t.is(Op::while_);
    case Form::outline: return is_arithmetic(t.op()) || t.is(Op::assign) || has_guard(t.op());
  }
  no_such_case();
}

std::string to_text(NodeForm form) {
  const std::string word(name(form.form));
  return takes_type(form.form) ? word + " " + std::string(name(form.type)) : word;
}

std::string to_text(VariableForm form) {
  std::vector<std::string> words;
  if (form.is_constant) words.emplace_back("constant");
  if (form.storage != Storage::local) words.emplace_back(name(form.storage));
  if (form.type != IntegerType::plain) words.emplace_back(name(form.type));
  return joined(words, " ");
}

NodeForm read_node_form(std::string_view text) {
  for (const Form form : kEvery<Form>) {
    if (takes_type(form) && take_word(text, name(form)))
      return {form, read_name<IntegerType>(text)};
  }
  return {read_name<Form>(text)};
}

VariableForm read_variable_form(std::string_view text) {
  VariableForm form{.is_constant = take_word(text, "constant")};
  for (const Storage storage : kEvery<Storage>) {
    if (form.storage == Storage::local && take_word(text, name(storage))) form.storage = storage;
  }
  if (!text.empty()) form.type = read_name<IntegerType>(text);
  return form;
}

}  // namespace imp
