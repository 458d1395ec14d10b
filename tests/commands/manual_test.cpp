// The manual is held to the product.

#include <algorithm>
#include <filesystem>
#include <regex>
#include <set>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <gmock/gmock.h>

#include "src/support/source.hpp"
#include "src/support/text.hpp"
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

/// The README and every page of docs/.
std::vector<std::string> pages() {
  std::set<std::string> found = {"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(project_file("docs"))) {
    if (entry.path().extension() == ".md") found.insert("docs/" + entry.path().filename().string());
  }
  return {found.begin(), found.end()};
}

std::vector<std::string> pages_with_examples() {
  std::vector<std::string> found = pages();
  std::erase_if(found, [](const std::string& page) { return examples_of(page).empty(); });
  return found;
}

std::string without_times(const std::string& text) {
  static const std::regex times(R"( +[0-9]+\.[0-9]+ s)");
  return std::regex_replace(text, times, "");
}

class Manual : public ShellTest, public testing::WithParamInterface<std::string> {};

TEST_P(Manual, SlowShowsWhatItsCommandsPrint) {
  for (auto [command, shown] : examples_of(GetParam())) {
    // The script would build the binary that is already under test.
    if (command.starts_with("scripts/impcheck"))
      command.erase(0, std::string_view("scripts/").size());
    const Finished run = sh("export PYTHONDONTWRITEBYTECODE=1; " + command);
    EXPECT_LE(run.status, shown.empty() ? 0 : 3) << command << '\n' << run.err;
    for (const std::string& line : shown)
      EXPECT_THAT(without_times(run.out + run.err), testing::HasSubstr(without_times(line)))
          << command;
  }
}

INSTANTIATE_TEST_SUITE_P(Pages, Manual, testing::ValuesIn(pages_with_examples()),
                         [](const auto& page) {
                           return std::regex_replace(page.param, std::regex("[^a-zA-Z]"), "_");
                         });

TEST_F(Manual, HasACurrentTableOfTheorems) {
  const Finished table = sh("impcheck list --json | scripts/theorem_table.py");
  EXPECT_EQ(table.status, 0) << table.err;
  EXPECT_EQ(table.out, page_text("docs/theorems.md"));
}

/// As GitHub makes them of the headings.
std::set<std::string> anchors_of(const std::filesystem::path& page) {
  std::set<std::string> anchors;
  std::istringstream lines(read_bytes(page));
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with('#')) continue;
    line = std::regex_replace(lower_case(line), std::regex("^#+ |[^-a-z0-9_ ]"), "");
    std::ranges::replace(line, ' ', '-');
    anchors.insert(line);
  }
  return anchors;
}

TEST_F(Manual, LinksOnlyToPlacesThatExist) {
  const std::regex link(R"(\]\(([^):# ]*)(#([^) ]*))?\))");
  for (const std::string& page : pages()) {
    const std::string text = page_text(page);
    for (std::sregex_iterator at(text.begin(), text.end(), link), end; at != end; ++at) {
      const std::filesystem::path own = project_file(page);
      const std::filesystem::path file = at->str(1).empty() ? own : own.parent_path() / at->str(1);
      EXPECT_TRUE(exists(file) && (at->str(3).empty() || anchors_of(file).contains(at->str(3))))
          << page << " links to " << at->str();
    }
  }
}

}  // namespace
}  // namespace imp
