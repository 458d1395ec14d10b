#include "properties/saved_case.hpp"

#include <cstdint>
#include <string>
#include <string_view>

#include <gmock/gmock.h>

#include "harness/check/case_source.hpp"

namespace imp {
namespace {

TEST(SavedCases, KeepEveryInputOfEveryProperty) {
  const Toolchain tools;
  for (const Property& property : properties()) {
    const CaseGenerator generator({}, property.inputs);
    for (std::uint64_t i = 0; i < (property.is_slow() ? 1U : 12U); ++i) {
      const Case c = case_of(generator, property, 1, i);
      const std::string text = to_text(SavedCase{property.id, c});
      const SavedCase read = read_saved_case({"case.imp", text});
      ASSERT_EQ(to_text(read), text);
      ASSERT_EQ(describe_inputs(read.c), describe_inputs(c)) << text;
      ASSERT_EQ(property.judge(tools, read.c).kind(), property.judge(tools, c).kind()) << text;
    }
  }
}

constexpr std::string_view kFormatOne = R"(// impcheck case, format 1
// property: dce.terminating
// model: --ints nat --unset zero --division floor
// variables: y, x
// store: y = 2, x = 0
// live: x
x := y;
y := 1
// end of case
)";

std::string error_with(std::string_view from, std::string_view to) {
  std::string text(kFormatOne);
  try {
    read_saved_case({"case.imp", text.replace(text.find(from), from.size(), to)});
  } catch (const SyntaxError& error) {
    return error.what();
  }
  return "no error";
}

TEST(SavedCases, OfFormatOneAreRead) {
  const SavedCase saved = read_saved_case({"case.imp", std::string(kFormatOne)});
  EXPECT_EQ(saved.c.model.ints, Ints::nat);
  EXPECT_EQ(saved.c.store[Var(0)], 2);
  EXPECT_EQ(to_text(saved), kFormatOne);
}

TEST(SavedCases, MayHaveCommentsButNoCodeAboveTheirHeader) {
  const std::string above = "\n  \n// Reported by: a user\n/* Two\nlines */\n# note\n";
  EXPECT_EQ(to_text(read_saved_case({"case.imp", above + std::string(kFormatOne)})), kFormatOne);
  EXPECT_THAT(error_with("// impcheck", "\nx := 1;\n// impcheck"),
              testing::ContainsRegex("case.imp:2:.*only comments"));
}

TEST(SavedCases, NameAVariableAsTheirProgramDoes) {
  const SavedCase saved = read_saved_case({"case.imp", R"(// impcheck case, format 1
// property: dce.terminating
// model: --ints z --unset zero --division floor
// variables: x′, End
// store: x′ = 2
End := x′
// end of case
)"});
  EXPECT_EQ(saved.c.names().size(), 2U);
  EXPECT_THAT(to_text(saved), testing::HasSubstr("// store: x' = 2, End = 0\nEnd := x'\n"));
}

TEST(SavedCases, ThatAreDamagedAreRefusedWithThePlace) {
  using testing::ContainsRegex;
  EXPECT_THAT(error_with("format 1", "format 2"), ContainsRegex("case.imp:1:.*format 1 only"));
  EXPECT_THAT(error_with(";\ny := 1\n// end of case\n", ""),
              ContainsRegex("case.imp:7:.*cut short"));
  EXPECT_THAT(error_with("y = 2", "y = -2"), ContainsRegex("case.imp:5:.*no value of the model"));
  EXPECT_THAT(error_with("live: x", "live: w"),
              ContainsRegex("case.imp:6:.*not among the variables"));
  for (const std::string_view name : {"y=", "a;b", "while", "1"}) {
    EXPECT_THAT(error_with("y, x", "y, x, " + std::string(name)),
                ContainsRegex("case.imp:4:.*not a variable's name"));
  }
  EXPECT_THAT(error_with("live:", "lvie:"), ContainsRegex("case.imp:6:.*no field"));
  EXPECT_THAT(error_with("// store: y = 2, x = 0\n", ""), ContainsRegex("no line '// store"));
  EXPECT_THAT(error_with("x := y", "x :="), ContainsRegex("case.imp:7:"));
}

}  // namespace
}  // namespace imp
