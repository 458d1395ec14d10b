#include <map>
#include <string>
#include <string_view>

#include <gmock/gmock.h>

#include "tests/language/samples.hpp"

namespace imp {
namespace {

std::string printed_with(std::string_view template_text, std::string_view text) {
  const Notation notation = read_notation(make_source("t", template_text));
  return Printer().print(parse(text), {&notation});
}

TEST(Printing, BracketsAPatternWhoseOwnBracketsCloseEarly) {
  EXPECT_EQ(printed_with("add = ($left) + ($right)", "x := a * (b + c)"), "x := a * ((b) + (c))");
}

TEST(Printing, UsesEachDialectsOwnSpellings) {
  Program program = parse("if x != 1 and not (x = 2 or y < 3) then skip else x := 1; y := 2 end");
  const auto in = [&](const std::string& syntax) {
    const Notation notation = find_notation(syntax);
    return Printer().print(program, {&notation, Layout::one_line});
  };
  EXPECT_EQ(in("capitals"), "TEST x <> 1 && ~(x = 2 || y < 3) THEN SKIP ELSE x ::= 1;; y ::= 2 FI");
  EXPECT_EQ(in("c"), "if (x != 1 && !(x == 2 || y < 3)) { {} } else { x = 1; y = 2; }");
  program = parse("(x := 1; y := 2); z := 3");
  EXPECT_EQ(in("braces"), "{ x := 1; y := 2 }; z := 3");
  EXPECT_EQ(in("c"), "{ x = 1; y = 2; } z = 3;");
}

TEST(Printing, UsesTheFewestBracketsThatKeepTheTree) {
  EXPECT_EQ(reading_of("x := ((a - b) - (c * d)) - (e + (-1))"), "x := a - b - c * d - (e + -1)");
  EXPECT_EQ(reading_of("x := (a * (b * c)) / (d + e)"), "x := a * (b * c) / (d + e)");
  EXPECT_EQ(reading_of("assert (not (not (a < 1))) and (true and (true or false))"),
            "assert not not a < 1 and (true and (true or false))");
  EXPECT_EQ(reading_of("assert (true => false) => (true => false)"),
            "assert (true => false) => true => false");
  EXPECT_EQ(reading_of("((skip; skip); (skip; (skip)))"), "(skip; skip); skip; skip");
}

TEST(Printing, KeepsEachCommentInItsPlace) {
  const std::string text =
      "// first\n"
      "{ n >= 0 }  // given\n"
      "while n > 0 do  // down\n"
      "  // inside\n"
      "  if n = 1 then\n"
      "    skip  // yes\n"
      "  else\n"
      "    skip  // no\n"
      "  end;\n"
      "  n := n - 1\n"
      "  // last\n"
      "done\n"
      "// after";
  EXPECT_EQ(to_text(parse(text)), text);
  EXPECT_EQ(to_text(parse("(* two\n   lines *) x := /* within */ 1 # end")),
            "// two\n// lines\nx := 1  // within\n// end");
}

TEST(Printing, IsReadBackInEverySyntax) {
  const Program program = parse(
      "predicate even(n) := n % 2 = 0; { even(x) } int y; (x := -1; skip); print x - -1;"
      "while not x = 1 or true invariant even(y) => y != 1 variant 9 - x do assert x = 1;"
      "if x < 1 and false then skip else if x > 1 then x := 1; y := 2 end end done { x = 1 }");
  for (const Notation& notation : builtin_notations()) {
    for (const Layout layout : {Layout::indented, Layout::one_line}) {
      const std::string text = Printer().print(program, {&notation, layout});
      EXPECT_EQ(reading_of(text), to_line(program)) << text;
      EXPECT_EQ(to_line(parse(make_source("p", text), notation.reading)), to_line(program)) << text;
    }
  }
}

TEST(Printing, AbbreviatesALargeTerm) {
  const Program program = parse("while x < 1 do " + repeated("x := x + 1; ", 100) + "done; skip");
  EXPECT_EQ(to_short_line(program.body(), program), "while x < 1 do ... done; ...");
}

TEST(Templates, ChangeTheirBase) {
  EXPECT_EQ(
      printed_with(
          "# Like a shell.\nbase = od\nvariable = $$$name\nlt = -lt\nmul = times($left, $right)\n"
          "while = until ! $test\\n  $body\\nrepeat",
          "while x < 2 * (y + 1) do skip done"),
      "until ! $x -lt times(2, $y + 1)\n  skip\nrepeat");
}

TEST(Templates, AreRefusedWhereTheyAreMalformed) {
  const std::map<std::string, std::string> errors = {
      {"skip", "t:1:1: error: expected 'key = pattern'"},
      {"loop = x", "t:1:1: error: unknown key"},
      {"skip = $name", "t:1:8: error: this pattern has no such hole"},
      {"skip = pass\nbase = c", "t:2:1: error: 'base' comes first"}};
  for (const auto& error : errors) {
    EXPECT_THAT([&] { printed_with(error.first, "skip"); },
                testing::ThrowsMessage<SyntaxError>(testing::HasSubstr(error.second)));
  }
}

}  // namespace
}  // namespace imp
