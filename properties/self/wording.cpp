// The reader's shorthands and refusals, against the manual.

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "properties/families.hpp"
#include "properties/oracles/forms.hpp"
#include "properties/oracles/near_misses.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// All that a program means, whichever way it numbers its variables.
std::string meaning_of(const Program& program) {
  const auto part = [&](Term t) { return t ? to_json_text(t, program.names) : "none"; };
  return fmt::format("int {} {} {} {}", show(program.declared, program.names), part(program.pre()),
                     part(program.body()), part(program.post()));
}

ParsedFile read_saved(const Toolchain& tools, Rng& rng, std::string_view text) {
  return parse_file(make_source("text", saved_by_an_editor(rng, text)), std::nullopt,
                    tools.rules<Lexer>(), tools.rules<Grammar>());
}

bool says(std::string_view message, const Wording& wording) {
  const std::string_view first_line = message.substr(0, message.find('\n'));
  return first_line.starts_with("text:" + wording.place + ": ") &&
         first_line.find(wording.remark) != std::string_view::npos;
}

/// Reports name the line of a command, or of a division, that goes wrong.
bool knows_its_lines(const Program& program, std::string_view text) {
  const auto has_line = [](Op op) {
    return is_division(op) || (is_command(op) && op != Op::seq && op != Op::skip);
  };
  return std::ranges::all_of(nodes_where(program.body(), has_line), [&](Term t) {
    const Span span = program.span(t.id());
    return span.begin < span.end && span.end <= text.size() &&
           span.line == 1 + std::ranges::count(text.substr(0, span.begin), '\n');
  });
}

std::vector<std::string> comments_of(const Program& program) {
  std::vector<std::string> texts;
  texts.reserve(program.comments.size());
  for (const Comment& comment : program.comments) texts.emplace_back(trimmed(comment.text));
  return texts;
}

/// What is wrong with how the text was read; empty if nothing is.
std::string misreading(const Toolchain& tools, Rng& rng, const Wording& wording) {
  const ParsedFile file = read_saved(tools, rng, wording.text);
  const std::string meaning = meaning_of(file.program);
  if (meaning != meaning_of(parse(wording.canonical))) return "it is read as " + meaning;
  if (!knows_its_lines(file.program, wording.text)) return "a command has the wrong line";

  std::string captions;
  for (const auto& [command, caption] : file.captions) captions += caption;
  const bool warns = !wording.place.empty();
  if (file.warnings.size() != (warns ? 1U : 0U) || (warns && !says(file.warnings[0], wording)))
    return "its warnings are: " + joined(file.warnings, "\n");
  if (!warns && captions != wording.remark) return "its caption is: " + captions;

  const std::string formatted = Printer().print(file.program, {&rng.pick(builtin_notations())});
  const Program again = parse(formatted);
  if (meaning_of(again) != meaning || comments_of(again) != comments_of(file.program))
    return "it is formatted as:\n" + formatted;
  return "";
}

Verdict forms_are_read(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const Wording wording = readable_text(rng);
  std::string flaw;
  try {
    flaw = misreading(tools, rng, wording);
  } catch (const InputError& error) {
    flaw = error.what();
  }
  if (flaw.empty()) return Verdict::holds();
  return Verdict::fails("the text is not read as the manual says",
                        {{"the text", wording.text}, {"meant", wording.canonical}, {"but", flaw}});
}

Verdict forms_are_refused(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const Wording wording = refused_text(rng);
  std::string outcome;
  try {
    outcome = "it is read as " + to_line(read_saved(tools, rng, wording.text).program);
  } catch (const InputError& error) {
    if (says(error.what(), wording)) return Verdict::holds();
    outcome = error.what();
  }
  return Verdict::fails("the text is not refused as the manual says",
                        {{"the text", wording.text},
                         {"expected", fmt::format("at {}: {}", wording.place, wording.remark)},
                         {"but", outcome}});
}

}  // namespace

Properties wording_properties() {
  return {
      {.id = "expr.forms",
       .statement = "Each shorthand and dialect of the manual is read as its canonical form, in "
                    "any encoding, and formatting keeps its meaning and its comments.",
       .parts = {Part::text},
       .inputs = kSeedOnly,
       .check = forms_are_read},
      {.id = "expr.refusals",
       .statement = "A text that IMP cannot express, or that probably means something else, is "
                    "refused with its cause and its place.",
       .parts = {Part::text},
       .inputs = kSeedOnly,
       .check = forms_are_refused},
  };
}

}  // namespace imp
