// The reader's shorthands and refusals, and syntax templates, against the manual.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "properties/oracles/forms.hpp"
#include "properties/oracles/near_misses.hpp"
#include "properties/theorems/families.hpp"
#include "properties/theorems/findings.hpp"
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

/// A syntax of prefix forms with random marks, as a template and as a writer of its own.
class PrefixSyntax {
 public:
  explicit PrefixSyntax(Rng& rng)
      : mark_(rng.pick(std::array<Mark, 5>{
            {{"", ""}, {"$$", "$"}, {"\\\\", "\\"}, {"\\q=", "\\q="}, {"\\n", " "}}})),
        has_minus_(rng.coin()) {}

  [[nodiscard]] std::string as_template() const {
    std::string text = "# prefix\nbase = c-like\n\nlines = one\n";
    const auto add = [&](std::string_view key, std::string_view holes) {
      text += fmt::format("{0} = ({0}{1}{2})\n", key, mark_.written, holes);
    };
    for (const auto& [op, key] : kKeys) {
      if (is_binary(op)) add(key, ":$left:$right");
    }
    for (const std::string_view key : {"true", "false", "skip"}) add(key, "");
    add("number", ":$digits");
    add("negative", ":$digits");
    add("variable", ":$name");
    add("not", ":$operand");
    add("assign", ":$name:$value");
    add("if", ":$test:$then:$else");
    add("while", ":$test:$body");
    add("group", ":$body");
    if (has_minus_) add("minus", ":$right");
    return text + "separator = &\n";
  }

  [[nodiscard]] std::string write(Term t, const Names& names) const {
    if (t.is(Op::seq)) {
      const std::string first = write(t.left(), names);
      return (t.left().is(Op::seq) ? form("group", ":" + first) : first) + "& " +
             write(t.right(), names);
    }
    if (t.is(Op::num))
      return form(t.value() < 0 ? "negative" : "number", ":" + abs(t.value()).str());
    if (has_minus_ && t.is(Op::sub) && t.left().is(Op::num) && t.left().value() == 0 &&
        t.right().is(Op::var))
      return form("minus", ":" + write(t.right(), names));
    std::string parts = t.is(Op::var) || t.is(Op::assign) ? ":" + names[t.var()] : "";
    for (std::size_t i = 0; i < kMaxChildren && t.child(i); ++i)
      parts += ":" + write(t.child(i), names);
    return form(std::ranges::find(kKeys, t.op(), &Key::op)->name, parts);
  }

 private:
  struct Mark {
    std::string_view written;
    std::string_view printed;
  };
  struct Key {
    Op op;
    std::string_view name;
  };
  // clang-format off
  static constexpr auto kKeys = std::to_array<Key>({
      {Op::add, "add"}, {Op::sub, "sub"}, {Op::mul, "mul"}, {Op::div, "div"}, {Op::mod, "mod"},
      {Op::eq, "eq"}, {Op::ne, "ne"}, {Op::lt, "lt"}, {Op::le, "le"}, {Op::gt, "gt"}, {Op::ge, "ge"},
      {Op::and_, "and"}, {Op::or_, "or"}, {Op::not_, "not"}, {Op::true_, "true"},
      {Op::false_, "false"}, {Op::var, "variable"}, {Op::skip, "skip"}, {Op::assign, "assign"},
      {Op::if_, "if"}, {Op::while_, "while"}});
  // clang-format on

  [[nodiscard]] std::string form(std::string_view key, std::string_view parts) const {
    return fmt::format("({}{}{})", key, mark_.printed, parts);
  }

  Mark mark_;
  bool has_minus_;
};

template <class Read>
bool is_refused(const Read& read) {
  try {
    read();
    return false;
  } catch (const InputError&) {
    return true;
  }
}

Verdict templates_print(const Toolchain& /*tools*/, const Case& c) {
  constexpr auto kFlaws = std::to_array<std::string_view>(
      {"add", "plus = +", "base = od", "skip = $name", "lines = two", "extension = a/b"});
  Rng rng = choices_of(c);
  const PrefixSyntax syntax(rng);
  const Program program = erased(c.program);
  const std::string text = syntax.as_template();
  Findings findings;
  if (rng.percent(5)) {
    const std::string flawed = rng.percent(10) ? "# empty" : text + std::string(rng.pick(kFlaws));
    findings.expect(is_refused([&] { read_notation({"template", flawed}); }),
                    [&] { return "this template is accepted:\n" + flawed; });
  }
  Notation notation = read_notation({"template", text});
  if (rng.percent(10)) notation = read_notation({"saved", to_template(notation)});
  const std::string printed =
      Printer().print(program.body(), program, {&notation, Layout::one_line});
  findings.expect(printed == syntax.write(program.body(), program.names),
                  [&] { return "the program is printed as " + printed; });
  findings.expect(notation.lines == Lines::one, "a choice of the template is lost");
  findings.expect(fill("a$name$$name$$", "name", "$x") == "a$x$name$", "a hole is filled wrongly");
  return findings.verdict("a template does not print what it says");
}

/// Whether `value` is a tree of this sort, by the manual's table. A sort is one of `a`, `p` (test),
/// `P` (assertion), `c`, `x` (name) and `n` (integer).
bool is_tree(const Json& value, char sort) {
  struct Shape {
    std::string_view sorts;
    std::string_view names;
    std::string_view parts;  // `=` is the sort of the whole.
  };
  // clang-format off
  constexpr auto kShapes = std::to_array<Shape>({
      {"a", "num", "n"}, {"a", "var", "x"}, {"a", "+ - * / %", "aa"}, {"pP", "true false", ""},
      {"pP", "not", "="}, {"pP", "and or", "=="}, {"P", "=>", "=="}, {"pP", "= != < <= > >=", "aa"},
      {"c", "skip", ""}, {"c", ":=", "xa"}, {"c", "seq", "cc"}, {"c", "if", "pcc"},
      {"c", "while", "pc"}, {"c", "while", "pcP"}, {"c", "while", "pcPa"},
      {"c", "assert assume", "P"}, {"c", "print", "a"}});
  // clang-format on
  const std::string text = value.is_string() ? value.get<std::string>() : "";
  if (sort == 'x') return !text.empty() && text.find_first_of(" \"\\") == std::string::npos;
  if (sort == 'n') return value.is_number_integer() || Int::parse(text).has_value();
  if (!value.is_array() || value.empty() || !value[0].is_string()) return false;
  return std::ranges::any_of(kShapes, [&](const Shape& shape) {
    bool fits = shape.sorts.find(sort) != std::string_view::npos &&
                value.size() == 1 + shape.parts.size() &&
                std::ranges::count(split(shape.names, ' '), value[0].get<std::string>()) > 0;
    for (std::size_t i = 0; fits && i < shape.parts.size(); ++i)
      fits = is_tree(value[i + 1], shape.parts[i] == '=' ? sort : shape.parts[i]);
    return fits;
  });
}

void damage(Rng& rng, Json& tree) {
  static const Json pieces = Json::parse(
      R"(["", "a b", "q\"", "\\", "seq", "=>", "not", "if", "while", "assume", "print", "+", "<",
          "ite", "call", 7, 0.5, null, [], {}, ["skip"], ["true"], ["num", "3"], ["var", "x"],
          ["=>", ["true"], ["false"]], ["assume", ["true"]]])");
  const std::size_t at = rng.below(tree.size());
  if (tree[at].is_array() && rng.percent(75)) {
    damage(rng, tree[at]);
  } else if (rng.percent(20)) {
    tree.erase(at);
  } else {
    (rng.percent(25) ? tree.emplace_back() : tree[at]) = pieces[rng.below(pieces.size())];
  }
}

Verdict json_is_judged(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  Json tree = to_json(rng.pick(nodes_where(c.body(), is_command)), c.names());
  if (rng.percent(90)) damage(rng, tree);
  Program read;
  Findings findings;
  const bool is_read = !is_refused([&] { read.set_body(read_command(tree, read)); });
  findings.expect(is_read == is_tree(tree, 'c'),
                  [&] { return "the reader and the manual disagree on " + dump(tree); });
  // A number may be written without its quotes.
  const bool has_bare_number = dump(tree).find(",7]") != std::string::npos;
  findings.expect(!is_read || has_bare_number || to_json(read.body(), read.names) == tree,
                  [&] { return "this is written back otherwise: " + dump(tree); });

  const int factor = rng.coin() ? 1 : 11;
  const std::string n = plain::Number(edge_number(rng, 64) * factor).get_str();
  const Json numbers = parse_json(fmt::format(R"(["\" {0}", {0}, "{0}", -3.0, 1e+21, "\\"])", n));
  findings.expect(numbers[0] == "\" " + n && read_int(numbers[1]).str() == n &&
                      read_int(numbers[2]).str() == n && read_int(numbers[3]) == -3 &&
                      read_int(numbers[4]).str() == "1" + std::string(21, '0'),
                  [&] { return "a number is misread in " + dump(numbers); });
  return findings.verdict("JSON is not read as the manual says");
}

}  // namespace

Properties wording_properties() {
  return {
      {"expr.forms",
       "Each shorthand and dialect of the manual is read as its canonical form, in any encoding, "
       "and formatting keeps its meaning and its comments.",
       {},
       {Part::text, Part::text},
       forms_are_read,
       kSeedOnly},
      {"expr.refusals",
       "A text that IMP cannot express, or that probably means something else, is refused with "
       "its cause and its place.",
       {},
       {Part::text, Part::text},
       forms_are_refused,
       kSeedOnly},
      {"expr.templates",
       "A syntax template prints each construct by its pattern, also once it has been saved.",
       {},
       {Part::values, Part::values},
       templates_print,
       {.scale = Scale::tiny, .choice = true},
       std::nullopt,
       false,
       10},
      {"expr.json_shapes",
       "A damaged tree in JSON is accepted exactly if it still has one of the manual's shapes, and "
       "numbers of any length are read exactly.",
       {},
       {Part::values, Part::values},
       json_is_judged,
       {.scale = Scale::tiny, .annotations = Annotations::arbitrary, .choice = true},
       std::nullopt,
       false,
       3},
  };
}

}  // namespace imp
