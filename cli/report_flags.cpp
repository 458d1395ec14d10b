#include "cli/report_flags.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "cli/output.hpp"
#include "harness/report/ci_reports.hpp"
#include "harness/report/html_report.hpp"
#include "harness/report/report_json.hpp"
#include "harness/report/text_report.hpp"
#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {

void ReportFlags::declare(Flags& flags) {
  files_ = {
      {{"--junit", "FILE", "Write JUnit XML"}, junit_report},
      {{"--html", "FILE", "Write one self-contained page"}, html_report},
      {{"--markdown", "FILE", "Write a summary for a pull request, or to $GITHUB_STEP_SUMMARY"},
       markdown_report},
      {{"--report", "FILE", "Write the JSON report, whole or not at all"},
       [](const Report& report) { return dump(to_json(report)) + "\n"; }}};
  for (File& file : files_) flags.text(file.flag, file.path);
  flags.toggle(
      "--stats",
      "Show what the cases look like: size, depth, iterations, outcomes, constructs, rules",
      statistics_);
}

void ReportFlags::require_writable_files(std::vector<std::string> inputs) const {
  for (const File& file : files_) {
    if (!file.path) continue;
    if (*file.path == "-") throw InputError(file.flag.name + ": name a file, or /dev/stdout");
    require_writable(*file.path);
    if (file.path->starts_with("/dev/")) continue;
    if (std::ranges::any_of(
            inputs, [&](const std::string& input) { return is_same_place(input, *file.path); }))
      throw InputError(file.flag.name + ": " + *file.path + " is also an input, or another report");
    inputs.push_back(*file.path);
  }
}

Exit ReportFlags::deliver(const Report& report, const Common& common) const {
  // A file that cannot be written costs neither the other files nor the result on the screen.
  std::vector<std::string> errors;
  for (const File& file : files_) {
    try {
      if (file.path) replace_file(*file.path, file.render(report));
    } catch (const InputError& error) {
      errors.emplace_back(error.what());
    }
  }
  if (common.json()) {
    print_json(to_json(report));
  } else {
    print_text((statistics_ ? "\n" + statistics_text(report.statistics) : "") +
               closing_text(report));
  }
  for (const std::string& error : errors) print_notice("impcheck: " + error);
  if (!errors.empty()) return Exit::bad_input;
  if (report.status() == Status::fail) return Exit::fails;
  return report.status() == Status::pass ? Exit::holds : Exit::undecided;
}

}  // namespace imp
