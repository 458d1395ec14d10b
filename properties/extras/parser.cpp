// What anyone's parser is held to. Each case brings a text, which was written from its tree.

#include <string>
#include <vector>

#include "properties/families.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

void add_flattened(Com c, std::vector<Com>& into) {
  for (const Com s : Statements{c}) {
    if (s.is(Op::seq)) {
      add_flattened(s, into);
    } else {
      into.push_back(s);
    }
  }
}

/// With every sequence grouped to the right, and `-5` for `0 - 5`: parsers may differ on these.
Term normal_form(Tree& out, Term t) {
  if (t.is(Op::seq)) {
    std::vector<Com> statements;
    add_flattened(Com(t), statements);
    for (Com& s : statements) s = Com(normal_form(out, s));
    return out.sequence(statements);
  }
  Children children;
  for (std::size_t i = 0; i < kMaxChildren; ++i) {
    if (t.child(i)) children.at(i) = normal_form(out, t.child(i));
  }
  const auto [left, right] = std::pair(children[0], children[1]);
  if (t.is(Op::sub) && left.is(Op::num) && left.value() == 0 && right.is(Op::num))
    return out.num(-right.value());
  return out.rebuild(t, children);
}

bool is_same_tree(const Program& written, const Program& read) {
  Program both = blank_like(written);
  const Term theirs = transplant(read.body(), read.names, both);
  return same(normal_form(both.tree, written.body()), normal_form(both.tree, theirs));
}

std::string in_brackets(const Program& program) {
  return Printer().print(program, {.layout = Layout::one_line, .brackets = Brackets::all});
}

Verdict no_text() { return Verdict::premise_false("the case has no text"); }

Verdict reads(const Toolchain& tools, const Case& c) {
  if (!c.text) return no_text();
  const ParserAnswer answer = tools.parse(c.text->bytes);
  if (!answer.accepts)
    return Verdict::fails(kRefusesProgram, {{"the parser says", printable(answer.said)}});
  if (!answer.tree)
    return Verdict::fails("the parser gives a malformed tree",
                          {{"its fault", printable(answer.said)}});
  if (is_same_tree(c.program, *answer.tree)) return Verdict::holds();
  return Verdict::fails("the parser gives another tree",
                        {{"written", in_brackets(c.program)}, {"read", in_brackets(*answer.tree)}});
}

Verdict refuses(const Toolchain& tools, const Case& c) {
  if (!c.text) return no_text();
  const ParserAnswer answer = tools.parse(c.text->bytes);
  if (!answer.accepts) return Verdict::holds();
  return Verdict::fails(kAcceptsNearMiss, {{"read", answer.tree ? in_brackets(*answer.tree)
                                                                : printable(answer.said)}});
}

/// A parser that crashes or hangs does not come back here.
Verdict survives(const Toolchain& tools, const Case& c) {
  if (!c.text) return no_text();
  std::ignore = tools.parse(c.text->bytes);
  return Verdict::holds();
}

}  // namespace

Properties parser_properties() {
  const auto texts = [](TextKind kind, Scale scale) {
    return GeneratorParameters{.scale = scale, .without = {Construct::assert_}, .text = kind};
  };
  return {
      {.id = "parser.reads",
       .statement = "A program in any layout is read as its tree, up to the grouping of sequences "
                    "and the sign of literals.",
       .parts = {Part::text},
       .inputs = texts(TextKind::program, Scale::medium),
       .cost = Cost::moderate,
       .service = Service::parse,
       .check = reads},
      {.id = "parser.refuses",
       .statement = "A near miss that is wrong in every reasonable dialect is refused.",
       .parts = {Part::text},
       .inputs = texts(TextKind::near_miss, Scale::tiny),
       .cost = Cost::moderate,
       .service = Service::parse,
       .check = refuses},
      {.id = "parser.survives",
       .statement = "Any text is answered, with no crash or hang.",
       .parts = {Part::text},
       .inputs = texts(TextKind::anything, Scale::tiny),
       .cost = Cost::moderate,
       .service = Service::parse,
       .check = survives},
  };
}

}  // namespace imp
