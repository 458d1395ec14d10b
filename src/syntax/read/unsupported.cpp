#include "src/syntax/read/unsupported.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/slips.hpp"

namespace imp {
namespace {

struct Feature {
  std::string_view words;
  std::string_view refusal;
};

constexpr auto kFeatures = std::to_array<Feature>({
    {"proc procedure function func fun fn def void call method extern",
     "procedures are not supported"},
    {"read input scanf readln readint read_int getchar cin",
     "input by 'read' is not supported; give values with --set"},
    {"write writeln output printf println puts cout", "the only output is 'print e'"},
    {"array new", "arrays are not supported"},
    {"foreach repeat until loop", "loops other than 'while' and 'for' are not supported"},
    {"break continue goto exit halt abort throw raise try", "jumps are not supported"},
    {"switch case match", "choices other than 'if' are not supported"},
    {"havoc rand random randint unknown nondet choose par spawn",
     "nondeterminism is not supported"},
    {"let local newvar", "local variables are not supported"},
    {"bool boolean",
     "Boolean values, like all types other than integers, are not supported; use 1 and 0"},
    {"float string char double", "types other than integers are not supported"},
    {"long short unsigned signed const", "the only type is 'int'; --ints chooses its range"},
    {"forall exists", "quantifiers are not supported"},
    {"requires ensures", "a condition is written '{ P }' or 'assert P'"},
});

std::string_view refusal_of(std::string_view word) {
  const std::string lower = lower_case(word);
  for (const Feature& feature : kFeatures) {
    if (std::ranges::count(split(feature.words, ' '), lower) > 0) return feature.refusal;
  }
  return "";
}

/// What `x := name` would mean elsewhere.
std::string_view refusal_of_value(const std::string& name) {
  const std::string lower = lower_case(name);
  if (lower == "true" || lower == "false") return refusal_of("bool");
  return lower == "read" ? refusal_of(lower) : "";
}

[[noreturn]] void refuse_as(const Token& place, std::string_view found, std::string_view word) {
  Cursor::fail(place, fmt::format("found '{}', but {}", abbreviated(found, 40), refusal_of(word)));
}

[[noreturn]] void refuse_step(std::size_t offset, std::string_view step) {
  throw Mismatch{
      offset,
      fmt::format("'{}' is not supported inside an expression; make it a statement of its own",
                  step)};
}

/// Whether `[a, b]` is next, which analysers write for any value of that range.
bool at_range(const Cursor& in) {
  std::size_t separators = 0;
  for (std::size_t i = 1;
       in.peek(i).kind != Tok::close_square && in.peek(i).kind != Tok::end_of_file; ++i) {
    const Token& token = in.peek(i);
    const bool is_dots = token.kind == Tok::period && in.peek(i + 1).kind == Tok::period;
    if (token.kind == Tok::comma || token.kind == Tok::semicolon || is_dots) ++separators;
  }
  return separators == 1;
}

void suggest_keyword(const Cursor& in, const Token& word) {
  const std::string_view keyword = intended_keyword(in.text(word));
  // `foo(x)` is no misspelt `for`.
  const bool is_call = in.at(Tok::open_paren) && word.touches(in.peek()) && keyword.size() < 4;
  if (keyword.empty() || is_call || in.at(Tok::binary) || in.at(Tok::colon)) return;
  Cursor::fail(word,
               fmt::format("'{}' begins no statement; did you mean '{}'?", in.text(word), keyword));
}

}  // namespace

void refuse_call(const Cursor& in, const Token& name) {
  const std::string lower = lower_case(in.text(name));
  if (lower.starts_with("unknown") || lower.starts_with("rand") ||
      lower.find("nondet") != std::string::npos)
    refuse_as(name, in.text(name), "havoc");
  if (name.kind == Tok::int_) refuse_feature(in, in.peek(1));  // `int(input())`
  refuse_feature(in, name);
}

void refuse_value(const Cursor& in) {
  const Token& first = in.peek();
  const Token& next = in.peek(1);
  if (in.at(Tok::open_square) && at_range(in))
    Cursor::fail(first,
                 "this chooses any value of a range, but nondeterminism is not supported; give the "
                 "value with --set");
  if (in.at(Tok::open_square) || (in.at(Tok::open_brace) && !first.starts_line))
    Cursor::fail(first, "arrays are not supported");
  if (first.starts_line && first.is_word() && in.at_assigner(1)) in.missing("an expression");
  if (first.is_word() && (in.text(next) == "=" || next.kind == Tok::becomes) &&
      in.text(in.previous()) == in.text(next)) {
    Cursor::fail(next, "assignments do not chain; write one for each variable");
  }
  if ((next.kind == Tok::name || next.kind == Tok::int_) && !next.starts_line &&
      !in.at_word("to", 1) && !in.at_word("downto", 1))
    refuse_feature(in, first);
}

void refuse_boolean(const Token& first) {
  Cursor::fail(first, fmt::format("a variable cannot hold true or false: {}", refusal_of("bool")));
}

void refuse_operand(const Cursor& in) {
  if (in.at(Tok::string))
    Cursor::fail(in.peek(), "strings are supported only as whole arguments of 'print'");
  if (in.at(Tok::step)) refuse_step(in.peek().offset, in.text(in.peek()));
  if (!in.peek().is(Op::mul)) return;
  if (in.previous().is(Op::mul)) Cursor::fail(in.previous(), "powers are not supported");
  const Token& next = in.peek(1);
  if (next.ends_statement() || next.kind == Tok::then || next.kind == Tok::do_)
    refuse_as(in.peek(), "*", "havoc");
}

void refuse_after_operand(const Cursor& in) {
  const Token& last = in.previous();
  const Token& next = in.peek();
  if (next.starts_line) return;
  if (next.kind == Tok::step && last.is_word()) refuse_step(in.peek().offset, in.text(in.peek()));
  if (!last.touches(next) || last.is_word() ||
      (next.kind != Tok::name && next.kind != Tok::open_paren))
    return;
  const std::string_view rest = in.text(next);
  const bool is_other_base =
      in.text(last) == "0" && rest.size() > 1 && rest.find_first_of("xXb") == 0;
  const bool has_more_digits =
      rest.find_first_of("eE_") == 0 && rest.find_first_of("0123456789") == 1;
  if (last.kind == Tok::number && (is_other_base || has_more_digits))
    Cursor::fail(last, "a number is written in decimal digits alone");
  Cursor::fail(next, fmt::format("a product needs its '*': did you mean '{} * {}'?",
                                 abbreviated(in.text(last), 40), abbreviated(rest, 40)));
}

void refuse_feature(const Cursor& in, const Token& word) {
  const std::string_view refusal = refusal_of(in.text(word));
  if (!refusal.empty())
    Cursor::fail(word, fmt::format("found '{}', but {}", in.text(word), refusal));
}

void refuse_suffix(const Cursor& in, const Token& name) {
  if (in.at(Tok::open_square)) Cursor::fail(in.peek(), "arrays are not supported");
  if (!in.at(Tok::open_paren)) return;
  refuse_call(in, name);
  Cursor::fail(name, "procedures are not supported");
}

void refuse_statement(const Cursor& in, const Token& first) {
  refuse_feature(in, first);
  if (!in.at(Tok::open_square)) suggest_keyword(in, first);
  refuse_suffix(in, first);
  if (in.at(Tok::comma)) Cursor::fail(in.peek(), "simultaneous assignment is not supported");
  if (in.text_after(first).starts_with("//="))
    Cursor::fail(first, "'//' begins a comment; write '/=' to divide");
}

void refuse_dashes_before_word(const Cursor& in) {
  const auto is_dash = [&](std::size_t i) {
    return in.text(in.peek(i)) == "-" && in.peek(i).touches(in.peek(i + 1));
  };
  if (!is_dash(0) || !is_dash(1) || !in.peek(2).is_word()) return;
  Cursor::fail(in.peek(),
               "a comment needs a blank after '--', two minus signs need one between them, and "
               "decrementing with '--' is a statement of its own");
}

void refuse_decrement_before_minus(const Cursor& in) {
  if (in.uses_becomes() || !in.assigns_with_equals()) return;
  const std::size_t end = in.previous().offset + in.previous().length;
  const std::string_view after = in.whole_text().substr(end);
  if (after.starts_with("---") && !after.starts_with("----")) refuse_step(end, "--");
}

void refuse_grouped_digits(const Cursor& in) {
  const std::string_view digits = in.text(in.peek(1));
  if (in.at(Tok::comma) && in.previous().kind == Tok::number && in.peek().touches(in.peek(1)) &&
      digits.size() == 3 && digits[0] == '0')
    Cursor::fail(in.peek(), "a number is written in decimal digits alone");
}

void refuse_false_variables(const Source& source, const Program& program) {
  VarSet suspects;
  for (const Var x : program.names.all()) {
    if (!program.declared.contains(x) && !refusal_of_value(program.names[x]).empty())
      suspects.insert(x);
  }
  if (suspects == VarSet()) return;
  const std::vector<Com> assignments = nodes_of<Com>(program.body(), Op::assign);
  for (const Com c : assignments) suspects.erase(c.var());
  for (const Com c : assignments) {
    if (!c.expression().is(Op::var) || !suspects.contains(c.expression().var())) continue;
    const std::string name = program.names[c.expression().var()];
    throw SyntaxError(
        source, program.span(c.expression().id()).begin,
        fmt::format("found '{0}', but {1} (for a variable of that name, declare 'int {0};')", name,
                    refusal_of_value(name)));
  }
}

}  // namespace imp
