#include "src/syntax/read/unsupported.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

struct Feature {
  std::string_view words;
  std::string_view refusal;
};

constexpr auto kFeatures = std::to_array<Feature>({
    {"proc procedure function func fun fn def void call return method",
     "procedures are not supported"},
    {"read input scanf readln", "input by 'read' is not supported; give values with --set"},
    {"write writeln output printf println", "the only output is 'print e'"},
    {"array new", "arrays are not supported"},
    {"for repeat until loop", "loops other than 'while' are not supported"},
    {"break continue goto exit halt abort throw raise try", "jumps are not supported"},
    {"switch case match", "choices other than 'if' are not supported"},
    {"havoc choose par spawn", "nondeterminism is not supported"},
    {"let local newvar", "local variables are not supported"},
    {"bool boolean float string char double", "types other than integers are not supported"},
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

}  // namespace

void refuse_feature(const Cursor& in, const Token& word) {
  const std::string_view refusal = refusal_of(in.text(word));
  if (!refusal.empty())
    Cursor::fail(word, fmt::format("found '{}', but {}", in.text(word), refusal));
}

void refuse_suffix(const Cursor& in, const Token& name) {
  if (in.at(Tok::open_square)) Cursor::fail(in.peek(), "arrays are not supported");
  if (in.at(Tok::open_paren)) Cursor::fail(name, "procedures are not supported");
}

void refuse_statement(const Cursor& in, const Token& first) {
  refuse_feature(in, first);
  refuse_suffix(in, first);
  if (in.at(Tok::comma)) Cursor::fail(in.peek(), "simultaneous assignment is not supported");
  constexpr std::array<std::string_view, 7> kUpdates = {"++", "--", "+=", "-=", "*=", "/=", "%="};
  const std::string_view update = in.text_after(first).substr(0, 2);
  if (std::ranges::count(kUpdates, update) > 0) {
    Cursor::fail(first, fmt::format("'{0}' is not supported; write '{1} := {1} {2} ...'", update,
                                    abbreviated(in.text(first), 40), update[0]));
  }
}

void refuse_dashes_before_word(const Cursor& in) {
  const auto is_dash = [&](std::size_t i) {
    return in.text(in.peek(i)) == "-" && in.peek(i).touches(in.peek(i + 1));
  };
  if (!is_dash(0) || !is_dash(1) || !in.peek(2).is_word()) return;
  Cursor::fail(in.peek(),
               "a comment needs a blank after '--', two minus signs need one between them, and "
               "decrementing with '--' is not supported");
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
