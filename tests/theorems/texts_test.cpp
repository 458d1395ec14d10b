// The texts that parsers are given.
#include "generators/text/texts.hpp"

#include <set>
#include <string>

#include <gtest/gtest.h>

#include "generators/generate.hpp"
#include "generators/shrink/shrink_text.hpp"
#include "properties/property.hpp"
#include "properties/saved_case.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Case text_case(const Property& property, const Dialect& dialect, std::uint64_t number) {
  GeneratorParameters inputs = property.inputs;
  inputs.dialect = &dialect;
  Rng rng(number);
  return CaseGenerator({}, inputs).generate(rng, number);
}

TEST(Texts, OurReaderAgreesOnThemInEveryBuiltInSyntax) {
  for (const Notation& notation : builtin_notations()) {
    Dialect dialect(notation, Channel::bytes);
    dialect.variations =
        own_dialect().variations - Variations{Variation::blanks, Variation::tabs,
                                              Variation::line_breaks, Variation::joined_lines};
    Operations operations;
    operations.parse = [&](const std::string& text) -> ParserAnswer {
      try {
        return {true, parse(make_source("text", text), notation.reading)};
      } catch (const InputError& error) {
        return {.said = error.what()};
      }
    };
    Toolchain tools;
    tools.replace(operations);
    const Property& reads = *find_property("parser.reads");
    for (std::uint64_t i = 0; i < 200; ++i) {
      const Case c = text_case(reads, dialect, i);
      const Verdict verdict = reads.judge(tools, c);
      ASSERT_EQ(verdict.kind(), Verdict::Kind::holds)
          << c.text.value().bytes << verdict.sides().at(0).gave;
    }
  }
}

TEST(Texts, ASavedCaseKeepsEveryByte) {
  for (const char* id : {"parser.reads", "parser.refuses", "parser.survives"}) {
    for (std::uint64_t i = 0; i < 300; ++i) {
      const Case c = text_case(*find_property(id), own_dialect(), i);
      const Case read = read_saved_case({"case", to_text(SavedCase{id, c})}).c;
      ASSERT_EQ(read.text, c.text);
      ASSERT_EQ(to_line(read.program), to_line(c.program));
    }
  }
}

TEST(Texts, AChannelForUtf8GetsNothingElse) {
  const Dialect dialect = parser_dialect(canonical_notation(), Channel::utf8);
  for (std::uint64_t i = 0; i < 2000; ++i) {
    const std::string text =
        text_case(*find_property("parser.survives"), dialect, i).text.value().bytes;
    for (std::string_view rest = text; !rest.empty();
         rest.remove_prefix(first_code_point(rest).length))
      ASSERT_GT(first_code_point(rest).length, 0U) << as_literal(text);
  }
}

TEST(Texts, ShrinkingTriesNoTextTwiceAndOpensBlocks) {
  std::string text = "a := (1 + (2 * mark));\n";
  for (int i = 0; i < 200; ++i) text.insert(0, "while b do x := 1;\n").append("y := 2 done;\n");
  std::set<std::string> tried;
  const auto is_balanced = [](const std::string& t) {
    return std::ranges::count(t, '(') == std::ranges::count(t, ')');
  };
  EXPECT_EQ(shrink_text(text,
                        [&](const std::string& t) {
                          EXPECT_TRUE(tried.insert(t).second);
                          return is_balanced(t) && t.find("mark") != std::string::npos;
                        }),
            "mark");
  EXPECT_LT(tried.size(), 1000U);
}

}  // namespace
}  // namespace imp
