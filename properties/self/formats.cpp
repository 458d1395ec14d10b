// What is written besides programs reads back: comments, JSON, machine code, stores and ranges.

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/speller.hpp"
#include "src/core/walk.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

/// The words of a text, with a mark for each end of a comment.
std::string without_layout(std::string_view text) {
  std::string words;
  for (const std::string_view line : split(text, '\n')) {
    for (const std::string_view word : split(line, ' ')) words += word;
    if (line.find("//") != std::string_view::npos) words += '\n';
  }
  return words;
}

Verdict comments_stay(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const std::string bare = to_text(c.program);
  std::string text;
  int count = 0;
  for (const std::string_view line : split(bare, '\n')) {
    // A tree does not say where its `else` and its brackets stood.
    const bool has_place = line != "else" && !line.starts_with('(');
    if (has_place && rng.percent(25)) text += fmt::format("// note {}.\n", ++count);
    text += line;
    text += has_place && rng.percent(25) ? fmt::format(" // remark {}.\n", ++count) : "\n";
  }
  const std::string printed = tools.rules<Printer>().print(
      parse({"the text", text}, Reading{}, tools.rules<Lexer>(), tools.rules<Grammar>()), {});
  if (without_layout(printed) == without_layout(text)) return Verdict::holds();
  return Verdict::fails("a comment is lost or moved", {{"the text", text}, {"printed", printed}});
}

/// One word too many or too few, or a number that is none, never makes an instruction or a name.
void check_near_misses(Rng& rng, const Case& c, Findings& findings) {
  Names names = c.names();
  for (const std::string& line : to_text(c.context.before, names)) {
    if (!rng.percent(5)) continue;
    const std::string operation = line.substr(0, line.find(' '));
    std::vector<std::string> slips = {line + " 1", "x" + line};
    if (operation != line) slips.push_back(operation);
    if (operation.starts_with('b'))
      slips.insert(slips.end(), {operation + " x", operation + " 2147483648"});
    const std::string slip = rng.pick(slips);
    findings.expect(is_refused([&] { read_code(slip, names); }),
                    [&] { return "the instruction " + slip; });
  }
  for (const Var x : names.all()) {
    const std::string word = names[x];
    findings.expect(is_name(word) && !is_name(word + " a") && !is_name("1" + word),
                    [&] { return "the name " + word; });
  }
  findings.expect(!is_name(rng.pick(std::array{"", "while", "if", "true"})), "a keyword");
}

Verdict data_round_trip(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  Findings findings;
  Program written = erased(c.program);
  written.set_body(with_statement(rng, written.tree, written.body(),
                                  written.tree.make(Op::print, written.tree.num(-7))));
  Program read = blank_like(written);
  const Term part = rng.pick(nodes_where(written.body(), is_command));
  findings.expect(
      are_equal_trees(part, read_command(parse_json(to_json_text(part, written.names)), read)),
      "a command, as JSON");
  const std::string brief = to_short_line(part, written);
  findings.expect(brief == to_line(part, written) ||
                      (size(part) > 40 && brief.find("...") != std::string::npos),
                  "a command, in short");
  check_near_misses(rng, c, findings);

  Names names = c.names();
  const Code& code = c.context.before;
  const auto fields = [](const Instruction& i) { return std::tie(i.opcode, i.operand, i.value); };
  findings.expect(std::ranges::equal(code, read_code(joined(to_text(code, names), "; "), names), {},
                                     fields, fields),
                  "the code");
  findings.expect(read_ranges(to_json(c.ranges, names), names) == c.ranges || c.ranges.empty(),
                  "the ranges, as JSON");
  const std::string shown = show(c.store, names);
  const auto entries = split(std::string_view(shown).substr(1, shown.size() - 2), ',');
  const Json object = to_json(c.store, names);
  for (const Var x : c.store.all()) {
    const std::string value = c.store.has(x) ? c.store[x].str() : "";
    findings.expect(std::ranges::count(entries, names[x] + " = " + value) == int(c.store.has(x)) &&
                        object.value(names[x], "") == value,
                    "a store");
  }
  for (const Interval& range : c.ranges)
    findings.expect(range.is_empty() || read_interval(to_text(range)) == range, "a range");
  return findings.verdict("what was written is read as something else");
}

}  // namespace

Properties format_properties() {
  return {
      {.id = "expr.comments",
       .statement = "Formatting keeps each comment between the same two pieces of code.",
       .parts = {Part::values},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::arbitrary, .choice = true},
       .cost = Cost::moderate,
       .check = comments_stay},
      {.id = "expr.data_round_trip",
       .statement =
           "A tree in JSON, machine code, a store and ranges are read back as they were written.",
       .parts = {Part::values, Part::text},
       .inputs = {.scale = Scale::tiny, .ranges = true, .context = true, .choice = true},
       .check = data_round_trip},
  };
}

}  // namespace imp
