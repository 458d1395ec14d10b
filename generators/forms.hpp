#pragma once

// How a case is written in a language that is richer than IMP. A form changes no result: it is a
// request, which the writer grants only where the runs show that it keeps the meaning.

#include <cstdint>
#include <string>
#include <string_view>

#include "src/core/tree.hpp"

namespace imp {

/// By C's names and in the order of its ranks. `plain` is the type of the model's values.
enum class IntegerType : std::uint8_t {
  plain,
  signed_char,
  unsigned_char,
  short_,
  unsigned_short,
  int_,
  unsigned_,
  long_,
  unsigned_long,
  long_long,
  unsigned_long_long,
};

constexpr std::string_view name(IntegerType type) {
  switch (type) {
    case IntegerType::plain: return "plain";
    case IntegerType::signed_char: return "signed char";
    case IntegerType::unsigned_char: return "unsigned char";
    case IntegerType::short_: return "short";
    case IntegerType::unsigned_short: return "unsigned short";
    case IntegerType::int_: return "int";
    case IntegerType::unsigned_: return "unsigned";
    case IntegerType::long_: return "long";
    case IntegerType::unsigned_long: return "unsigned long";
    case IntegerType::long_long: return "long long";
    case IntegerType::unsigned_long_long: return "unsigned long long";
  }
  return {};
}

constexpr bool is_unsigned(IntegerType type) { return name(type).starts_with("unsigned"); }

enum class Storage : std::uint8_t { local, static_, volatile_, global, array, bit_field, pointer };

constexpr std::string_view name(Storage storage) {
  switch (storage) {
    case Storage::local: return "local";
    case Storage::static_: return "static";
    case Storage::volatile_: return "volatile";
    case Storage::global: return "global";
    case Storage::array: return "array";
    case Storage::bit_field: return "bit-field";
    case Storage::pointer: return "pointer";
  }
  return {};
}

struct VariableForm {
  bool is_constant = false;  // Otherwise its first value is an argument.
  Storage storage = Storage::local;
  IntegerType type = IntegerType::plain;

  bool operator==(const VariableForm&) const = default;
};

enum class Form : std::uint8_t {
  plain,
  minus,        // -e
  zero,         // !e
  nonzero,      // e, as a test
  increment,    // x++
  decrement,    // x--
  update,       // x += e
  cast,         // (T)e
  wrap,         // (unsigned T)e - 2^n, of a negative e
  shift_left,   // e << k
  shift_right,  // e >> k
  mask,         // e & (2^k - 1)
  and_bits,     // b1 & b2
  or_bits,      // b1 | b2
  and_choice,   // b1 ? b2 : 0
  or_choice,    // b1 ? 1 : b2
  choice,       // x = b ? e1 : e2
  truth,        // x = b
  count,        // x += b
  case_,        // switch (e), for e = n
  switch_,      // switch (b)
  if_goto,
  for_,
  do_,
  break_,
  while_goto,
  outline,  // A function of its own.
};

struct FormFacts {
  std::string_view name;
  std::string_view holes = {};  // Of its pattern in a language's file.
};

constexpr FormFacts facts_of(Form form) {
  switch (form) {
    case Form::plain: return {"plain"};
    case Form::minus: return {"negation", "right"};
    case Form::zero: return {"zero", "left"};
    case Form::nonzero: return {"nonzero", "left"};
    case Form::increment: return {"increment", "name"};
    case Form::decrement: return {"decrement", "name"};
    case Form::update: return {"update", "name operator value"};
    case Form::cast: return {"cast", "type value"};
    case Form::wrap: return {"wrap", "type value modulus"};
    case Form::shift_left: return {"shift-left", "left bits"};
    case Form::shift_right: return {"shift-right", "left bits"};
    case Form::mask: return {"mask", "left mask"};
    case Form::and_bits: return {"and-bits", "left right"};
    case Form::or_bits: return {"or-bits", "left right"};
    case Form::and_choice: return {"and-choice", "left right"};
    case Form::or_choice: return {"or-choice", "left right"};
    case Form::choice: return {"choice", "name test then else"};
    case Form::truth: return {"truth", "name test"};
    case Form::count: return {"count", "name test"};
    case Form::case_: return {"case", "value key then else"};
    case Form::switch_: return {"switch", "test then else"};
    case Form::if_goto: return {"if-goto", "test then else label"};
    case Form::for_: return {"for", "test step body"};
    case Form::do_: return {"do", "test body"};
    case Form::break_: return {"break", "test body"};
    case Form::while_goto: return {"while-goto", "test body label"};
    case Form::outline: return {"outline", "call"};
  }
  return {};
}

constexpr std::string_view name(Form form) { return facts_of(form).name; }
constexpr bool is_idiom(Form form) { return form >= Form::minus && form <= Form::update; }
constexpr bool takes_type(Form form) { return form == Form::cast || form == Form::wrap; }

struct NodeForm {
  Form form = Form::plain;
  IntegerType type = IntegerType::plain;

  bool operator==(const NodeForm&) const = default;
};

/// A node keeps its form in its tag, and so takes it along while the program shrinks.
NodeForm form_of(Term t);
void set_form(Tree& tree, Term t, NodeForm form);

/// Whether the node has the shape that the form is for, whatever its values.
bool suits(Form form, Term t);

/// `cast unsigned char`, and `constant static short`. Reading throws InputError.
std::string to_text(NodeForm form);
std::string to_text(VariableForm form);
NodeForm read_node_form(std::string_view text);
VariableForm read_variable_form(std::string_view text);

}  // namespace imp
