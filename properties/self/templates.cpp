// `expr.templates`: a syntax template, against a writer of the same syntax.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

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

}  // namespace

Properties template_properties() {
  return {
      {.id = "expr.templates",
       .statement =
           "A syntax template prints each construct by its pattern, also once it has been saved.",
       .parts = {Part::values},
       .inputs = {.scale = Scale::tiny, .choice = true},
       .cost = Cost::high,
       .check = templates_print},
  };
}

}  // namespace imp
