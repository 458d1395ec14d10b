// The manual is held to the product.

#include <filesystem>
#include <regex>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <gmock/gmock.h>

#include "src/support/source.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

std::string page_text(std::string_view page) { return read_bytes(project_file(page)); }

/// A command of a `console` block, and the lines shown after it.
struct Example {
  std::string command;
  std::vector<std::string> shown = {};
};

std::vector<Example> examples_of(std::string_view page) {
  std::vector<Example> examples;
  std::istringstream lines(page_text(page));
  bool is_inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      is_inside = line == "```console";
    } else if (is_inside && line.starts_with("$ ")) {
      examples.push_back({line.substr(2)});
    } else if (is_inside && line != "...") {
      examples.back().shown.push_back(line);
    }
  }
  return examples;
}

std::string without_times(const std::string& text) {
  static const std::regex times(R"( +[0-9]+\.[0-9]+ s)");
  return std::regex_replace(text, times, "");
}

class Manual : public ShellTest, public testing::WithParamInterface<const char*> {};

TEST_P(Manual, SlowShowsWhatItsCommandsPrint) {
  const std::vector<Example> examples = examples_of(GetParam());
  ASSERT_FALSE(examples.empty());
  for (auto [command, shown] : examples) {
    // The script would build the binary that is already under test.
    if (command.starts_with("scripts/impcheck"))
      command.erase(0, std::string_view("scripts/").size());
    const Finished run = sh("export PYTHONDONTWRITEBYTECODE=1; " + command);
    EXPECT_LE(run.status, shown.empty() ? 0 : 1) << command << '\n' << run.err;
    for (const std::string& line : shown)
      EXPECT_THAT(without_times(run.out), testing::HasSubstr(without_times(line))) << command;
  }
}

INSTANTIATE_TEST_SUITE_P(Pages, Manual,
                         testing::Values("README.md", "docs/tutorial.md", "docs/language.md",
                                         "docs/subjects.md"));

TEST_F(Manual, HasACurrentTableOfTheorems) {
  const Finished table = sh("impcheck list --json | scripts/theorem_table.py");
  EXPECT_EQ(table.status, 0) << table.err;
  EXPECT_EQ(table.out, page_text("docs/theorems.md"));
}

TEST_F(Manual, LinksOnlyToFilesThatExist) {
  std::vector<std::filesystem::path> pages = {project_file("README.md")};
  for (const auto& entry : std::filesystem::directory_iterator(project_file("docs")))
    pages.push_back(entry.path());
  const std::regex link(R"(\]\(([a-zA-Z./][^):#]*)[#)])");
  for (const std::filesystem::path& page : pages) {
    const std::string text = read_bytes(page);
    for (std::sregex_iterator at(text.begin(), text.end(), link), end; at != end; ++at)
      EXPECT_TRUE(exists(page.parent_path() / at->str(1))) << page << " links to " << at->str(1);
  }
}

}  // namespace
}  // namespace imp
