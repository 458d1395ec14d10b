// What stands between impcheck and someone else's code: printed stores and shell commands.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <gmock/gmock.h>

#include "harness/subject/printed_store.hpp"
#include "src/support/error.hpp"
#include "src/support/process.hpp"

namespace imp {
namespace {

std::vector<std::optional<Int>> printed(std::string_view output) {
  return read_printed_store(output, std::vector<std::string>{"x", "xs"});
}

TEST(PrintedStores, AreReadInEveryUsualForm) {
  const std::vector<std::optional<Int>> expected = {Int(1), Int(-20)};
  for (const char* output :
       {"x = 1\nxs = -20\n", "Final:\n  xs: -20\n  x: 1", "x := 1; xs := -20", "x -> 1, xs -> -20",
        "{x → 1, xs → −20}", R"({"x": 1, "xs": "-20"})", "1\n-20\n",
        R"(fromList [("x",1),("xs",-20)])", "x |-> 1 xs |-> ~20", "xs -20\nx 1",
        "XS !-> -20; X !-> 1", "{'x': 1.0, 'xs': -20}", "Map(2) { 'x' => 1n, 'xs' => -20n }",
        "x = 7\nx = 1\nxs = -20\ntook 3 ms", "\x1b[1mx\x1b[0m = \x1b[33m1\x1b[0m, xs = -20"}) {
    EXPECT_TRUE(printed(output) == expected) << output;
  }
}

TEST(PrintedStores, HaveNoValueForWhatIsNotPrinted) {
  EXPECT_FALSE(printed("xs = 2, max = 3")[0].has_value());
  EXPECT_FALSE(printed("xs has 2, x has 1")[0].has_value());
  EXPECT_FALSE(printed("error on line 3")[1].has_value());
}

TEST(PrintedStores, NeverRoundWhatIsNoInteger) {
  for (const char* output : {"x = 2.5", "x = 1e+21", "x = NaN", "x: -Infinity"})
    EXPECT_THROW(printed(output), InputError) << output;
}

TEST(Commands, GetAFileNameAsOneWordWhateverQuotesAreAroundIt) {
  const std::string path = "/a b/it's $(false) \"x\"";
  for (const char* command : {"printf %s {}", "printf %s '{}'", "printf %s \"{}\""}) {
    Process process(with_file(command, path));
    process.await_end(60);
    EXPECT_EQ(process.output, path) << command;
  }
}

}  // namespace
}  // namespace imp
