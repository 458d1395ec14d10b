#include <map>
#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "src/core/walk.hpp"
#include "src/support/thread.hpp"
#include "src/syntax/json.hpp"
#include "src/syntax/limits.hpp"
#include "tests/language/samples.hpp"

namespace imp {
namespace {

using testing::HasSubstr;

/// The body's JSON, without the quotation marks.
std::string tree_of(std::string_view text) {
  const Program program = parse(text);
  std::string tree = to_json_text(program.body(), program.names);
  std::erase(tree, '"');
  return tree;
}

TEST(Parser, GroupsArithmeticToTheLeft) {
  EXPECT_EQ(tree_of("x := a - b - c"), "[:=,x,[-,[-,[var,a],[var,b]],[var,c]]]");
  EXPECT_EQ(tree_of("x := a + b / c * d"), "[:=,x,[+,[var,a],[*,[/,[var,b],[var,c]],[var,d]]]]");
}

TEST(Parser, ReadsAMinusSignAsALiteralOrASubtraction) {
  EXPECT_EQ(tree_of("x := -5"), "[:=,x,[num,-5]]");
  EXPECT_EQ(tree_of("x := -(5)"), "[:=,x,[-,[num,0],[num,5]]]");
  EXPECT_EQ(tree_of("x := -a * 2"), "[:=,x,[*,[-,[num,0],[var,a]],[num,2]]]");
  EXPECT_EQ(tree_of("x := a-5"), "[:=,x,[-,[var,a],[num,5]]]");
}

TEST(Parser, RanksTheConnectives) {
  EXPECT_EQ(tree_of("assert true or not false and true"),
            "[assert,[or,[true],[and,[not,[false]],[true]]]]");
  EXPECT_EQ(tree_of("assert true => false => true"), "[assert,[=>,[true],[=>,[false],[true]]]]");
  EXPECT_EQ(tree_of("assert not (1) < 2"), "[assert,[not,[<,[num,1],[num,2]]]]");
}

TEST(Parser, NestsSequencesToTheRight) {
  EXPECT_EQ(tree_of("skip; skip; skip"), "[seq,[skip],[seq,[skip],[skip]]]");
  EXPECT_EQ(tree_of("(skip; skip); skip"), "[seq,[seq,[skip],[skip]],[skip]]");
  EXPECT_EQ(tree_of("if true then skip end"), "[if,[true],[skip],[skip]]");
}

TEST(Parser, ExpandsPredicatesWithoutCapture) {
  EXPECT_EQ(
      tree_of(
          "predicate less(a, b) := a < b; predicate more(a, b) := less(b, a); assert more(b, 1)"),
      "[assert,[<,[num,1],[var,b]]]");
}

TEST(Parser, ShowsTheLineOfAnErrorWithACaret) {
  EXPECT_THAT([] { parse(make_source("p.imp", "skip;\n\tgröße := (1 + ;\nskip")); },
              testing::ThrowsMessage<SyntaxError>(
                  testing::StrEq("p.imp:2:16: error: expected an expression, found ';'\n"
                                 "  \tgröße := (1 + ;\n"
                                 "  \t              ^")));
}

TEST(Parser, SaysWhereAndWhatWasExpected) {
  const std::map<std::string, std::string> errors = {
      {"", "1:1: error: expected a statement, found the end of the file"},
      {"x := 1 y := 2\nskip", "1:8: error: expected ';' or the end of the file, found 'y'"},
      {"x == 1", "1:3: error: expected ':=', found '=='"},
      {"x := (1", "1:8: error: expected ')'"},
      {"x := 1 + (1 < 2)", "1:10: error: expected a number, found a condition"},
      {"x := 1 @ 2", "1:8: error: unexpected character '@' (U+0040)"},
      {"if x then skip end", "1:6: error: expected a comparison"},
      {"if x := 1 then skip end", "1:6: error: ':=' assigns"},
      {"if (x := 1) then skip end", "1:7: error: ':=' assigns"},
      {"if 1 < x < 3 then skip end", "1:10: error: comparisons do not chain"},
      {"if x => 1 then skip end", "1:6: error: '=>' is for assertions only"},
      {"if x < 1 skip end", "1:10: error: expected 'then'"},
      {"while x < 1 do done", "1:16: error: expected a statement"},
      {"while x < 1 do skip fi",
       "1:21: error: expected ';', or 'done' to close the loop on line 1"},
      {"while true inv true inv true do skip done", "1:21: error: a loop has one invariant"},
      {"(skip", "1:6: error: expected ';', or ')' to close the '(' on line 1"},
      {"skip (* open", "1:6: error: this comment is never closed"},
      {"while := 1", "1:7: error: expected a condition"},
      {"assert p(1)", "1:8: error: no predicate 'p' is defined"},
      {"predicate p(a) := p(a); skip", "1:19: error: no predicate 'p' is defined"},
      {"predicate p(a) := true; assert p(1, 2)", "1:32: error: 'p' takes 1 arguments, not 2"},
      {"predicate p(a, a) := true; skip", "1:16: error: the parameter 'a' is named twice"},
      {"predicate p() := true; predicate p() := true; skip",
       "1:34: error: the predicate 'p' is already"},
      {"predicate p() := true; if p() then skip end", "1:27: error: a predicate can only be used"},
  };
  for (const auto& [text, error] : errors) EXPECT_THAT(reading_of(text), HasSubstr(error)) << text;
}

TEST(Parser, SpellsOutControlCharactersInAnError) {
  EXPECT_THAT([] { parse("x := \x1b[2J"); },
              testing::ThrowsMessage<SyntaxError>(
                  testing::AllOf(HasSubstr("\\x1b[2J"), testing::Not(HasSubstr("\x1b")))));
}

TEST(Parser, RefusesWhatIsPastALimit) {
  std::string doubling = "predicate p0(a) := a < a;";
  for (int i = 1; i < 40; ++i) {
    const std::string before = "p" + std::to_string(i - 1) + "(a)";
    doubling.append("predicate p")
        .append(std::to_string(i))
        .append("(a) := ")
        .append(before)
        .append(" and ")
        .append(before) += ';';
  }
  in_parallel(1, [&](std::size_t) {
    const std::size_t n = kMaxNesting + 1;
    for (const std::string& text :
         {"x := " + repeated("(", n) + "1" + repeated(")", n),
          repeated("while true do skip;", n) + "skip" + repeated(" done", n),
          "assert " + repeated("not ", n) + "true"}) {
      EXPECT_THAT(reading_of(text), HasSubstr("limit of 10000 levels of nesting"));
    }
    EXPECT_THAT(reading_of("x := 1" + repeated("+1", kMaxOperatorChain)),
                HasSubstr("operators in a chain"));
    EXPECT_THAT(reading_of(doubling + "skip"), HasSubstr("nodes in expanded predicates"));
    const std::string sum = repeated("a + ", 1100) + "a";
    EXPECT_THAT(reading_of("predicate p(a) := " + sum + " > 0\n{ p(" + sum + ") } skip"),
                HasSubstr("nodes in expanded predicates"));
  });
}

TEST(Parser, TakesNoRunOfUnclosedLoopsForNesting) {
  in_parallel(1, [](std::size_t) {
    const Program program = parse(repeated("while x < 1 do x := 1;\n", kMaxNesting + 1));
    EXPECT_EQ(statement_list(program.body()).size(), kMaxNesting + 1);
  });
}

TEST(JsonTrees, AreReadBack) {
  const Program program = parse(
      "x := -99999999999999999999 % y; while not x < 0 invariant true => false variant x "
      "do if true or false then assert x = 1 else print x end done");
  Program copy;
  copy.set_body(read_command(to_json(program.body(), program.names), copy));
  EXPECT_EQ(to_line(copy), to_line(program));
}

TEST(JsonTrees, MayHoldNumbersOfAnyLength) {
  EXPECT_EQ(read_int(parse_json("123456789012345678901234567890")).str(),
            "123456789012345678901234567890");
  EXPECT_EQ(read_int(parse_json("3.0")).str(), "3");
}

TEST(JsonTrees, AreRefusedWhereTheyAreMalformed) {
  for (const char* text :
       {"[", "[]", "3", R"(["skip",1])", R"(["var","x"])", R"([":=","x",["true"]])",
        R"([":=","",["num",1]])", R"([":=","x",["num",1.5]])", R"(["seq",["skip"]])",
        R"(["while",["=>",["true"],["true"]],["skip"]])"}) {
    Program into;
    EXPECT_THROW(read_command(parse_json(text), into), InputError) << text;
  }
}

}  // namespace
}  // namespace imp
