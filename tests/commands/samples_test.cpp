// Programs in corpus/ that state their own result, and programs at the limits.

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "src/support/text.hpp"
#include "src/syntax/notation.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

/// What follows `label` on its line, up to the end of a comment.
std::string stated(std::string_view text, std::string_view label) {
  const std::size_t at = text.find(label);
  if (at == std::string_view::npos) return "";
  text.remove_prefix(at + label.size());
  return std::string(trimmed(text.substr(0, text.find_first_of("*\n"))));
}

class StatedResults : public ShellTest {
 protected:
  /// Checks each file in `folder` that states a result, and counts them.
  [[nodiscard]] std::size_t check_folder(std::string_view folder) const {
    std::size_t count = 0;
    for (const auto& file : std::filesystem::directory_iterator(project_file(folder))) {
      SCOPED_TRACE(file.path().string());
      const std::string text = read_bytes(file.path().string());
      if (const std::string error = stated(text, "expect an error:"); !error.empty()) {
        const Finished run = sh("impcheck run -", text);
        EXPECT_EQ(run.status, 2);
        EXPECT_THAT(run.err, testing::HasSubstr(error));
        ++count;
      } else if (!stated(text, "expect:").empty()) {
        check_result(text, builtin_notations()[count++ % builtin_notations().size()].name);
      }
    }
    return count;
  }

 private:
  void check_result(const std::string& text, const std::string& other_syntax) const {
    const std::string run = "impcheck run - " + stated(text, "run with:");
    const std::string out = sh(run, text).out;
    std::vector<std::string> bindings;
    for (const std::string_view line : split(out, '\n')) {
      if (line.starts_with("diverges") || line.find('=') != std::string_view::npos) {
        std::erase(bindings.emplace_back(line.substr(0, line.find(':'))), ' ');
      }
    }
    EXPECT_EQ(joined(bindings, " "), stated(text, "expect:"));
    EXPECT_EQ(
        sh("impcheck fmt - --to " + other_syntax + " | " + run + " --syntax " + other_syntax, text)
            .out,
        out);
  }
};

TEST_F(StatedResults, HoldForEachDialect) {
  const std::filesystem::directory_iterator files(project_file("corpus/dialects"));
  EXPECT_EQ(std::ptrdiff_t(check_folder("corpus/dialects")),
            std::distance(begin(files), end(files)));
}

TEST_F(StatedResults, HoldForThePapersExamples) { EXPECT_GE(check_folder("corpus/programs"), 12U); }

class Limits : public ShellTest {
 protected:
  void expect_every_command_to_take(const std::string& file, std::string_view store) const {
    for (const std::string engine :
         {"big-step", "small-step", "fuel", "denotational", "vm", "fast-vm", "native"}) {
      EXPECT_EQ(sh(fmt::format("impcheck run {} --engine {}", file, engine)).out, store) << engine;
    }
    for (const std::string command : {"fmt", "dce --live x", "analyze --set x=0"}) {
      EXPECT_EQ(sh(fmt::format("impcheck {} {} | impcheck run -", command, file)).out, store)
          << command;
    }
    EXPECT_THAT(sh("impcheck compile " + file).out, testing::EndsWith("\nhalt\n"));
  }
};

TEST_F(Limits, AdmitALongSequence) {
  ASSERT_EQ(sh("yes 'x := x + 1;' | head -n 30000 >long.imp").status, 0);
  expect_every_command_to_take("long.imp", "x = 30000\n");
}

TEST_F(Limits, AdmitDeepNesting) {
  ASSERT_EQ(sh("n() { yes \"$1\" | head -n 1000; }; { n 'while x < 1 do if true then ('; "
               "echo 'x :='; n '1 + ('; echo 0; n ')'; n '; skip) end done'; } >deep.imp")
                .status,
            0);
  expect_every_command_to_take("deep.imp", "x = 1000\n");
}

TEST_F(Limits, RefuseDeeperNesting) {
  const Finished run = sh("yes '(' | head -n 100000 | impcheck run -");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, testing::HasSubstr("more than the limit of 10000 levels of nesting"));
}

TEST_F(Limits, RefuseAnEndlessFile) {
  const Finished run = sh("yes 'skip;' | impcheck run -");
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, testing::HasSubstr("larger than the limit of 64 MiB"));
}

}  // namespace
}  // namespace imp
