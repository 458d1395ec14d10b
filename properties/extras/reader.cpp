// Printing and parsing. The texts take syntax trees as given, so these have no theorem.

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/speller.hpp"
#include "src/core/walk.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

/// Whether `read` is `written`, though it may number its variables in another order.
bool is_same_program(const Program& written, const Program& read) {
  Program both = blank_like(written);
  const auto same_part = [&](Term a, Term b) {
    return same(transplant(a, written.names, both), transplant(b, read.names, both));
  };
  return same_part(written.pre(), read.pre()) && same_part(written.body(), read.body()) &&
         same_part(written.post(), read.post());
}

Verdict reads_back(const Toolchain& tools, const Program& program, Style style,
                   std::optional<Reading> forced) {
  const Source source{style.notation->name, tools.rules<Printer>().print(program, style)};
  std::string outcome;
  try {
    const Program read = parse(source, forced, tools.rules<Lexer>(), tools.rules<Grammar>());
    if (is_same_program(program, read)) return Verdict::holds();
    outcome = Printer().print(read, {.layout = Layout::one_line, .brackets = Brackets::all});
  } catch (const SyntaxError& error) {
    outcome = error.what();
  }
  return Verdict::fails("the text is not read as the tree that was printed",
                        {{"printed", source.text}, {"read", outcome}});
}

Verdict round_trip(const Toolchain& tools, const Case& c) {
  const Layout layout = c.choice % 2 == 0 ? Layout::one_line : Layout::indented;
  return reads_back(tools, c.program, {.layout = layout}, std::nullopt);
}

Verdict dialect_round_trip(const Toolchain& tools, const Case& c) {
  const std::span<const Notation> notations = builtin_notations();
  const Notation& notation = notations[c.choice % notations.size()];
  const bool is_named = c.choice / notations.size() % 2 == 1;
  return reads_back(tools, c.program, {.notation = &notation},
                    is_named ? std::optional(notation.reading) : std::nullopt);
}

Verdict reads_as_meant(const Toolchain& tools, const Case& c) {
  Rng rng(c.choice);
  const auto [text, meaning] = spell_freely(rng, c.program);
  std::string outcome;
  try {
    const Program read =
        parse({"the text", text}, std::nullopt, tools.rules<Lexer>(), tools.rules<Grammar>());
    if (is_same_program(meaning, read) &&
        spell(meaning.declared, meaning.names) == spell(read.declared, read.names))
      return reads_back(tools, read, {}, std::nullopt);
    outcome = to_json_text(read.body(), read.names);
  } catch (const SyntaxError& error) {
    outcome = error.what();
  }
  return Verdict::fails("the text is not read as it was meant",
                        {{"the text", text},
                         {"meant", to_json_text(meaning.body(), meaning.names)},
                         {"read", outcome}});
}

}  // namespace

Properties reader_properties() {
  const GeneratorParameters parameters{
      .scale = Scale::medium, .annotations = Annotations::arbitrary, .choice = true};
  return {
      {.id = "expr.round_trip",
       .statement = "Parsing a printed program gives the same tree, annotations included.",
       .parts = {Part::text},
       .inputs = parameters,
       .check = round_trip},
      {.id = "expr.dialect_round_trip",
       .statement = "A program printed in any built-in syntax is read back as the same tree, "
                    "whether or not the syntax is named.",
       .parts = {Part::text},
       .inputs = parameters,
       .check = dialect_round_trip},
      {.id = "expr.reader",
       .statement = "A text that is written by the manual's grammar, with any of its spellings and "
                    "short forms, is read as it was meant.",
       .parts = {Part::text},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::arbitrary, .choice = true},
       .check = reads_as_meant},

  };
}

}  // namespace imp
