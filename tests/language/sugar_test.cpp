// What the reader accepts beyond IMP, each beside the IMP that it stands for.

#include <string>
#include <string_view>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/parser.hpp"
#include "tests/language/samples.hpp"

namespace imp {
namespace {

TEST(Sugar, UpdatesAVariable) {
  expect_readings({
      {"a += 1; b -= c + 1; c *= a - b; d /= 2; e %= 3",
       "a := a + 1; b := b - (c + 1); c := c * (a - b); d := d / 2; e := e % 3"},
      {"a++; b--; ++c; --d;", "a := a + 1; b := b - 1; c := c + 1; d := d - 1"},
      {"a--\nb := a\n++a\nb := a\n--a\nb -- ",
       "a := a - 1; b := a; a := a + 1; b := a; a := a - 1; b := b - 1"},
      {"while a > 0 do a-- done", "while a > 0 do a := a - 1 done"},
      {"while (a > 0) { a-- }", "while a > 0 do a := a - 1 done"},
      {"while (a > 0) { --a }", "while a > 0 do a := a - 1 done"},
      {"while (a > 1) { a /= 2 }", "while a > 1 do a := a / 2 done"},
      {"if (a > 0) a-- ; else a ++ ;", "if a > 0 then a := a - 1 else a := a + 1 end"},
      {"{ a /= 0 } b = 1", "{ a != 0 } b := 1"},
      {"test += 1; in--; print++", "test := test + 1; in := in - 1; print := print + 1"},
  });
}

TEST(Sugar, CountsWithFor) {
  for (const char* text :
       {"for i := 1 to n do s := s + i done", "FOR i = 1 TO n DO s += i END FOR",
        "for i from 1 to n do\n  s += i\nendfor", "for i := 1 to n do begin s += i end",
        "for (i = 1; i <= n; i++) s += i;", "for (i = 1; i <= n; ++i) { s += i; }",
        "for i := 1; i <= n; i += 1 { s += i }"}) {
    EXPECT_EQ(reading_of(text), "i := 1; while i <= n do s := s + i; i := i + 1 done") << text;
  }
  expect_readings({
      {"for i := n downto 0 do skip od", "i := n; while i >= 0 do skip; i := i - 1 done"},
      {"for i := 9 to 1 step -2 inv i > -2 do skip od",
       "i := 9; while i >= 1 invariant i > -2 do skip; i := i - 2 done"},
      {"for (;;) skip", "while true do skip done"},
      {"for (int i = 0, j = 3; i < j; i++, j-- ) {}",
       "int i, j; i := 0; j := 3; while i < j do skip; i := i + 1; j := j - 1 done"},
      {"for i := 1 to n do n++ done; i_last := 0",
       "int i_last2; i_last2 := n; i := 1; while i <= i_last2 do n := n + 1; i := i + 1 done; "
       "i_last := 0"},
  });
  expect_refusals({{"for i := 1 to 3 do i := 5 done", "this assigns 'i'"},
                   {"for i in range(3): skip", "'for ... in' is not supported"},
                   {"for i := 1 to 3 step k do skip done", "must be a number"},
                   {"int i = 7; for (int i = 0; i < 3; i++) {}", "hide the outer"},
                   {"for i := 1 to 3 do\n  a++\n  b++", "line 3 is indented as part of the loop"}});
}

TEST(Sugar, EndsAStatementAtALineEnd) {
  expect_readings(
      {{"a := 1\nb := a\n(c := 2)\nskip", "a := 1; b := a; c := 2; skip"},
       {"a := 1 +\n 2\n - b\nc = 3", "a := 1 + 2 - b; c := 3"},
       {"predicate p(a) := a > 0\nassert p(1)", "predicate p(a) := a > 0; assert p(1)"}});
}

TEST(Sugar, PrintsStringsAndSeveralValues) {
  expect_readings({{R"(print "a // \" b", a, 'c', b + 1)", "print a; print b + 1"},
                   {"print(“sum”, a, b); print (a) * 2", "print a; print b; print a * 2"},
                   {"print \"hello\"; print()", "skip; skip"}});
  EXPECT_EQ(to_text(parse("print \"sum\", s")), "print s  // \"sum\"");
  expect_refusals({{"print \"a\" + 1", "whole arguments"}, {"print \"a\nskip", "not closed"}});
}

TEST(Sugar, FramesAProgram) {
  expect_readings({
      {"a = 1; return a + 1;", "a := 1; print a + 1"},
      {"#include <stdio.h>\nint g;\nint main(void) {\n  int a = 1;\n  (g = (a + 1));\n  return "
       "0;\n}",
       "int a, g; a := 1; g := a + 1"},
      {"int main(int argc, char **argv) { int a; Pre(a > 0); a--; Post(a >= 0); return a; }",
       "{ a > 0 } int a; a := a - 1; print a { a >= 0 }"},
      {"int a = 1; Pre(b > a); skip", "int a; a := 1; assume b > a; skip"},
      {"Pre(a > 0)\nPre(b > 0)\nPost(c > 1)\nc = a + b",
       "{ a > 0 and b > 0 } c := a + b { c > 1 }"},
  });
  expect_refusals({{"return 1; a = 2;", "only as a program's last statement"},
                   {"if (a > 0) return 1; else return 2;", "only as a program's last statement"},
                   {"a = 1; Post(a > 0); a = 0;", "'Post' belongs"},
                   {"a = 1; Pre(a > 0);", "'Pre' belongs"},
                   {"int main() { } int f() { }", "nothing may follow"},
                   {"Inv(a > 0); a = 1;", "an invariant belongs"}});
}

TEST(Sugar, GivesALoopItsInvariantByACall) {
  for (const char* text :
       {"Inv(a >= 0); while (a < 9) { a++; }", "while (a < 9) Inv(a >= 0); { a++; }",
        "while (a < 9) { Inv(a >= 0); a++; }", "while a < 9 do Inv(a >= 0) a++ done",
        "while a < 9 do\n  Inv(a >= 0)\n  a++\ndone"}) {
    EXPECT_EQ(reading_of(text), "while a < 9 invariant a >= 0 do a := a + 1 done") << text;
  }
  expect_readings(
      {{"Inv(a > 0); while (a < 9) { Inv(b > 0); while (b < 9) b++; }",
        "while a < 9 invariant a > 0 do while b < 9 invariant b > 0 do b := b + 1 done done"}});
}

TEST(Sugar, ReservesNoWord) {
  for (const char* text :
       {"for := return + Pre; return := for; Post := main; to := step; endfor := 1",
        "{ for > return } while for < Inv do return := for done { return - 1 > endfor }",
        "predicate Pre(for) := for > 0; { Pre(to) } skip"}) {
    EXPECT_EQ(reading_of(text), text);
  }
  expect_readings({{"for <- 1; return <- for; for--\nreturn += 1",
                    "for := 1; return := for; for := for - 1; return := return + 1"}});
}

TEST(FalseComments, AreRefused) {
  for (const char* text :
       {"m := (a + b) // 2", "a := 1; m := a // a;", "m := a //2 + 1  # half",
        "m := a // 2; b := 1", "while a > 1 do a := a // 2 done\ndone",
        "assert a = b // 2 and a > 0", "print (a + 1) // 2", "m := a // (a + 1) // note"}) {
    EXPECT_THAT(reading_of(text), testing::HasSubstr("'//' begins a comment")) << text;
  }
  expect_refusals({{"while a // 2 > 0 do\n  skip\ndone", "'//' begins a comment"},
                   {"a //= 2", "'//' begins a comment"},
                   {"a = b-- + 10;", "'--' is not supported inside"},
                   {"a = b-- - 1;", "'--' is not supported inside"},
                   {"a = b--\nc = 1", "'--' is not supported inside"},
                   {"while (n-- > 0) { }", "'--' is not supported inside"},
                   {"a = b---1;", "'--' is not supported inside"},
                   {"a = b++;", "inside an expression"},
                   {"a = b -- + 10;", "'--' begins a comment"},
                   {"a := b -- b", "'--' begins a comment"},
                   {"#define N 10\na = N;", "without its value"},
                   {"#if 0\na = 1;\n#endif", "'#if' and '#endif'"}});
}

TEST(FalseComments, LeaveRealOnesAlone) {
  for (const char* comment : {"// note", "// 2 apples", "// x = 1", "// x and x", "// x := 2",
                              "// x if it is odd", "// 1.", "// x's value", "// x, again", "; // 2",
                              "# 2", "-- note", "-- - see above", "\n// 2", "// define x"}) {
    const Program program = parse(std::string("x := 1 ") + comment);
    EXPECT_EQ(to_line(program), "x := 1") << comment;
    EXPECT_EQ(reading_of(to_text(program)), "x := 1") << comment;
  }
  expect_readings({{"print(x) // 5", "print x"},
                   {"x := y-- note", "x := y"},
                   {"x -- note\n  := y", "x := y"},
                   {"if (x > 0) // 1\n  skip", "if x > 0 then skip else skip end"}});
}

TEST(Refusals, NameTheTrueCause) {
  expect_refusals({
      {"int n = read() + 1;", "input by 'read'"},
      {"n = int(input(\"n?\"))", "input by"},
      {"x := [-20, 20]", "nondeterminism"},
      {"x := ?", "nondeterminism"},
      {"if (*) skip", "nondeterminism"},
      {"while (unknown()) {}", "nondeterminism"},
      {"x = rand() % 3;", "nondeterminism"},
      {"int x = __VERIFIER_nondet_int();", "nondeterminism"},
      {"found := false", "Boolean"},
      {"found := a < b", "Boolean"},
      {"if found = true then skip end", "Boolean"},
      {"whlie n > 0 do skip done", "did you mean 'while'"},
      {"whle (n > 0) {}", "did you mean 'while'"},
      {"if n > 0 thne skip end", "did you mean 'then'"},
      {"while n > 0 do\n  skip\ndnoe", "did you mean 'done'"},
      {"y := 2x", "'2 \\* x'"},
      {"y := 2(x + 1)", "needs its '\\*'"},
      {"y := 0x1F", "decimal"},
      {"print 1,000", "decimal"},
      {"y := 2 x", "an operator such as"},
      {"y := x ** 2", "powers"},
      {"a = b = 0;", "do not chain"},
      {"unsigned int n;", "--ints"},
  });
}

TEST(Refusals, BelongToTheLineThatLacksSomething) {
  for (const char* text : {"x := (1 + 2\ny := 3", "x :=\ny := 3", "if x > 0\n  skip\nend",
                           "for (i = 0\n  i < 3; i++) {}"})
    EXPECT_THAT(reading_of(text), testing::StartsWith("<text>:1:")) << text;
}

TEST(Warnings, SayWhereAnUnindentedBodyEnds) {
  const auto warnings = [](std::string_view text) {
    return parse_file(make_source("p", text)).warnings;
  };
  EXPECT_THAT(warnings("while a < 1 do\na := 1;\nb := 1"),
              testing::ElementsAre(
                  testing::StartsWith("p:3:1: warning: this is not part of the loop on line 1")));
  for (const char* text :
       {"while a < 1 do\na := 1;\nb := 1\ndone", "while a < 1 do\n  a := 1;\nb := 1",
        "while a < 1 do a := 1;\nb := 1", "if a < 1 then\na := 1\nelse\nb := 1"})
    EXPECT_THAT(warnings(text), testing::IsEmpty()) << text;
}

}  // namespace
}  // namespace imp
