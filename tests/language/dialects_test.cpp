#include <bit>
#include <string>
#include <string_view>
#include <utility>

#include <gmock/gmock.h>

#include "tests/language/samples.hpp"

namespace imp {
namespace {

TEST(Dialects, SpellOperatorsInManyWays) {
  expect_readings({
      {"a ::= 1;; b = 2; c ← 3; d <- -4;", "a := 1; b := 2; c := 3; d := -4"},
      {"x := a × b ⋆ c − d div 2 mod 3", "x := a * b * c - d / 2 % 3"},
      {"assert a == 1 && b <> 2 || !(c ≤ 3)", "assert a = 1 and b != 2 or not c <= 3"},
      {R"(assert a ≥ 1 /\ b ≠ 2 \/ ~ c =? 3)", "assert a >= 1 and b != 2 or not c = 3"},
      {"assert ¬(a /= 1) ∧ TRUE ∨ False → a<-1", "assert not a != 1 and true or false => a < -1"},
  });
}

TEST(Dialects, HaveComments) {
  expect_readings({
      {"# a\n// b\n/* c */ (* d (* e *) *) /- f -/ x := 1 -- g\n-----\n--", "x := 1"},
      {"x := a--3; y := a --3; z := a--b; w := --b",
       "x := a - -3; y := a - -3; z := a - (0 - b); w := 0 - (0 - b)"},
      {"x := a /-2", "x := a / -2"},
      {"x := 1 (*) a *)", "x := 1"},
  });
  expect_refusals({
      {"x := x - 1 --decrement", "a comment needs a blank"},
      {"--note\nskip", "a comment needs a blank"},
      {"y = --x;", "decrementing"},
      {"while x # 0 do\n  skip\nend", "'#' begins a comment"},
  });
}

TEST(Dialects, ReserveOnlyTheCanonicalWords) {
  for (const char* text : {"mod := div % mod; print := in; fi := od + test",
                           "If := 1; True := If; Not := True; assert Not - 1 < True",
                           "while inv < 1 invariant inv > 0 do inv := 1 done",
                           "predicate inv(x) := x > 0; { inv(int) } def := 1 { begin > 0 }"}) {
    EXPECT_EQ(reading_of(text), text);
  }
}

TEST(Dialects, TakeAnAccentOrAPrimeInAnyForm) {
  expect_readings({{"e\u0301 := \u00e9 + x′ + x’", "\u00e9 := \u00e9 + x' + x'"}});
}

TEST(Dialects, CloseBodiesInManyWays) {
  for (const char* text : {
           "while a < 1 do if b < 1 then x := 1 else y := 1 fi; z := 1 od; w := 1",
           "WHILE a < 1 DO TEST b < 1 THEN x ::= 1 ELSE y ::= 1 FI;; z ::= 1 END;; w ::= 1",
           "while a < 1 do if b < 1 then x := 1; else y := 1; end if; z := 1; end while; w := 1",
           "while a < 1 do if b < 1 then x := 1 else y := 1 end\nz := 1 endwhile\nw := 1",
           "while a < 1 do if b < 1 then x := 1 else y := 1; z := 1 done; w := 1",
           "while a < 1 do (if b < 1 then x := 1 else y := 1; z := 1); w := 1",
           "while a < 1 do { if b < 1 then x := 1 else y := 1 end; z := 1 }; w := 1",
           "while a < 1 do begin if b < 1 then x := 1 else y := 1; z := 1 end; w := 1",
           "while (a < 1) { if (b < 1) x = 1; else y = 1; z = 1; } w = 1;",
           "while a < 1 { if b < 1 { x = 1 } else { y = 1 } z = 1 } w = 1",
           "while a < 1 do if b < 1 then { x = 1 } else { y = 1 } end; z = 1 done; w = 1",
       }) {
    EXPECT_EQ(reading_of(text),
              "while a < 1 do if b < 1 then x := 1 else y := 1 end; z := 1 done; w := 1")
        << text;
  }
}

TEST(Dialects, ChainConditionals) {
  for (const char* text : {"if a < 1 then x := 1 else if b < 1 then x := 2 end end; y := 1",
                           "if a < 1 then x := 1 else if b < 1 then x := 2 end; y := 1",
                           "if a < 1 then x := 1 elif b < 1 then x := 2 fi; y := 1",
                           "if a < 1 then x := 1 else if b < 1 then x := 2; y := 1",
                           "if (a < 1) { x = 1; } else if (b < 1) { x = 2; } else {} y = 1;"}) {
    EXPECT_EQ(reading_of(text),
              "if a < 1 then x := 1 else if b < 1 then x := 2 else skip end end; y := 1")
        << text;
  }
}

TEST(Dialects, WriteInvariantsInManyWays) {
  for (const char* text :
       {"while x < 9 inv x >= 0 do x := 9 od", "while x < 9 do { x >= 0 } x := 9 done",
        "while x < 9 do [x >= 0] x := 9 done", "while x < 9 ⦃x ≥ 0⦄ do x := 9 end",
        "while x < 9 invariant: {{ x >= 0 }} do x := 9", "while (x < 9) { x >= 0 } { x = 9; }",
        R"(while x < 9 do {{ x >= 0 /\ x < 9 }} x := 9 end)"}) {
    EXPECT_EQ(reading_of(text), "while x < 9 invariant x >= 0 do x := 9 done") << text;
  }
}

TEST(Dialects, DeclareVariables) {
  expect_readings({
      {"int x, y = 2; x = y;", "int x, y; y := 2; x := y"},
      {"variables x -1 div 2 in skip end", "int div, x; x := -1; div := 2; skip"},
      {"{ int t = 1; } { int t = 2; }", "int t; t := 1; t := 2"},
  });
  expect_refusals({
      {"int x = 1; { int x = 2; } y = x;", "hide the outer 'x'"},
      {"while (i < 2) { int t; t = t + 1; }", "expected a value"},
      {"{ int t = 1; } { int t; }", "expected a value"},
      {"var x := 1 in skip end", "local variables"},
  });
}

TEST(Dialects, YieldToTheCanonicalReading) {
  expect_readings({{"while a < 1 do\n  x := 1;\ny := 1\ndone;\n    z := 1",
                    "while a < 1 do x := 1; y := 1 done; z := 1"},
                   {"{ x = 1 } skip { x = 1 }", "{ x = 1 } skip { x = 1 }"}});
}

TEST(Dialects, AreNotGuessedWhereTwoReadingsDiffer) {
  expect_refusals({
      {"while a < 1 do if b < 1 then x := 1; y := 1 end",
       "--syntax open-if or --syntax open-while"},
      {"while a < 1 do if b < 1 then skip else if c < 1 then skip end; y := 1 end", "ambiguous"},
      {"y = 2; { x = 1 }", "an assertion or an assignment"},
      {"y := 2; if y < 1 then { x = 1 } else { x = 2 }", "an assertion or an assignment"},
  });
}

TEST(Dialects, PointAtTheStatementThatIsAmbiguous) {
  EXPECT_THAT(reading_of("y := 0;\nz := 0;\nif a < 1 then while b < 1 do x := 1; y := 2 end"),
              testing::HasSubstr(":3:1: error: ambiguous"));
}

TEST(Dialects, AreNotGuessedAgainstTheIndentation) {
  expect_refusals({
      {"while a < 1 do\n\tx := 1;\n\ty := 1", "line 3 is indented.*--syntax"},
      {"while a < 1 do\n  x := 1; y := 1", "line 2 is indented"},
      {"while a < 1 do x := 1;\n               y := 1", "line 2 is indented"},
      {"while a < 1 do\n  (x := 1; y := 1);\n  z := 1", "line 3 is indented"},
      {"{ a >= 0 } while a < 1 do\n  x := 1;\n  y := 1", "line 3 is indented"},
      {"variables a 0 in while a < 1 do\n  a := 1;\n  y := 1\nend", "line 3 is indented"},
      {"while a < 1 do\n  if b < 1 then\n    x := 1\n  else\n    x := 2;\n    y := 1\ndone",
       "line 6 is indented"},
      {"while a < 1 do\n  if b < 1 then x := 1 end;\n  y := 1", "--syntax"},
      {"while a < 1 do\n  while b < 1 do skip done;\n  if c < 1 then x := 1; y := 1 end",
       "this 'end' closes the loop"},
      {"while a < 1 do\n  if b < 1 then x := 1;\ny := 1 done",
       "as if the loop on line 1 had ended"},
      {"if (a < 1) if (b < 1) x = 1;\nelse x = 2;", "this 'else' belongs to the nearest 'if'"},
  });
}

TEST(Dialects, AllowAnyLayoutThatSuggestsNothingElse) {
  for (const char* text :
       {"while a < 1 do\n  x := 1;\ny := 1", "while a < 1 do\nx := 1;\ny := 1",
        "  while a < 1\n    do x := 1;\n  y := 1", "while a < 1 do\n  (x := 1);\ny := 1",
        "while (a < 1)\n  {\n  x = 1;\n  }\n  y = 1;"}) {
    EXPECT_EQ(reading_of(text), "while a < 1 do x := 1 done; y := 1") << text;
  }
}

TEST(Dialects, AreSettledByASyntax) {
  const Source source = make_source("p", "while a < 1 do if b < 1 then x := 1; y := 1 end");
  EXPECT_EQ(to_line(parse(source, find_notation("open-if").reading)),
            "while a < 1 do if b < 1 then x := 1 else skip end; y := 1 done");
  EXPECT_EQ(to_line(parse(source, find_notation("open-while").reading)),
            "while a < 1 do if b < 1 then x := 1; y := 1 else skip end done");
  EXPECT_THROW(parse(source, find_notation("done").reading), SyntaxError);
}

TEST(Dialects, HaveFeaturesThatAreRefusedByName) {
  expect_refusals({
      {"proc p is skip end", "procedures"},
      {"int twice() { }", "procedures"},
      {"p(1)", "procedures"},
      {"x := f(1)", "procedures"},
      {"a[0] := 1", "arrays"},
      {"int a[3];", "arrays"},
      {"a := [1]", "arrays"},
      {"a := new int", "arrays"},
      {"read x", "'read'"},
      {"x := read", "'read'"},
      {"x = read();", "'read'"},
      {"repeat skip until true", "loops other than"},
      {"do skip while true", "'do ... while'"},
      {"x, y := y, x", "simultaneous"},
      {"x := 1.5", "fractions"},
      {"x := y ^ 2", "powers"},
      {"x := y²", "powers"},
      {"x := \"x\"", "strings"},
      {"b := True", "types other than"},
      {"havoc x", "nondeterminism"},
      {"assert forall i, i < 1", "quantifiers"},
  });
  expect_readings({{"read := 1; x := read", "read := 1; x := read"}});
}

/// `text` in code units of `Unit`, with the low byte first or last.
template <class Unit>
std::string encoded(std::basic_string_view<Unit> text, std::endian order) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += char(unit >> (8 * (order == std::endian::little ? i : sizeof(Unit) - 1 - i)));
    }
  }
  return bytes;
}

TEST(Encodings, AreDetected) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    expect_readings({{encoded<char16_t>(u"\uFEFFσ := 2 × 3\r\n", order), "σ := 2 * 3"},
                     {encoded<char16_t>(u"σ := 2 × 3", order), "σ := 2 * 3"},
                     {encoded<char32_t>(U"\uFEFFσ := 2 × 3", order), "σ := 2 * 3"}});
  }
  expect_readings({{"\uFEFFx\u00A0:=\t1", "x := 1"},
                   {"// caf\xE9 \x85 \x81\nx\xA0:= 2 \xD7 3\x1A", "x := 2 * 3"}});
  EXPECT_THAT(reading_of("\xFF\xFEx"), testing::HasSubstr("UTF-16LE, but is malformed at byte 2"));
}

TEST(Encodings, CountLinesWhateverEndsThem) {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    EXPECT_THAT(reading_of(repeated("// note" + end, 2) + "x := ;"),
                testing::HasSubstr(":3:6: error"));
  }
}

}  // namespace
}  // namespace imp
