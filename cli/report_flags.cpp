#include "cli/report_flags.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <span>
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

namespace {

Report unfinished_report() {
  Report report;
  report.complete = false;
  return report;
}

bool is_our_report(const std::string& path) {
  if (is_stream(path) || !std::filesystem::exists(path)) return false;
  const std::string head = read_bytes(path).substr(0, 600);
  return head.starts_with(R"({"format":1,"version")") || head.starts_with("## impcheck: ") ||
         head.starts_with("## Benchmarks: ") ||
         head.find("<testsuites name=\"impcheck\"") != std::string::npos ||
         head.find("<title>impcheck: ") != std::string::npos;
}

void void_report(const std::string& path, const std::string& unfinished) {
  try {
    replace_file(path, unfinished);
  } catch (const InputError&) {
    std::filesystem::resize_file(path, 0);  // Even a full disk allows that.
  }
}

}  // namespace

std::vector<ReportFlags::File> ReportFlags::forms() {
  return {{{"--junit", "FILE", "Write JUnit XML"}, junit_report},
          {{"--html", "FILE", "Write one self-contained page"}, html_report},
          {{"--markdown", "FILE", "Write a summary for a pull request, or to $GITHUB_STEP_SUMMARY"},
           markdown_report},
          {{"--report", "FILE", "Write the JSON report, whole or not at all"},
           [](const Report& report) { return dump(to_json(report)) + "\n"; }}};
}

void ReportFlags::void_old_reports(std::span<char*> arguments) {
  const std::vector<std::string> words(arguments.begin(), arguments.end());
  constexpr std::array kReporting = {"check", "merge", "equiv", "verify", "track"};
  if (words.size() < 2 || std::ranges::count(kReporting, words[1]) == 0) return;
  for (const File& form : forms()) {
    for (std::size_t i = 2; i < words.size(); ++i) {
      std::string path = words[i - 1] == form.flag.name ? words[i] : "";
      if (words[i].starts_with(form.flag.name + "="))
        path = words[i].substr(form.flag.name.size() + 1);
      const auto is_input = [&](const std::string& word) {
        return &word != &words[i] && is_same_place(word, path);
      };
      try {
        if (is_our_report(path) && std::ranges::none_of(words, is_input))
          void_report(path, form.render(unfinished_report()));
      } catch (const std::runtime_error& error) {
        print_notice(std::string("impcheck: ") + error.what());
      }
    }
  }
}

void ReportFlags::declare_files(Flags& flags) {
  for (File& file : files_) flags.text(file.flag, file.path);
}

bool ReportFlags::has_files() const {
  return std::ranges::any_of(files_, [](const File& file) { return file.path.has_value(); });
}

void ReportFlags::declare(Flags& flags) {
  declare_files(flags);
  flags.toggle(
      "--stats",
      "Show what the cases look like: size, depth, iterations, outcomes, constructs, rules",
      statistics_);
}

void ReportFlags::begin(std::vector<std::string> inputs) const {
  for (const File& file : files_) {
    if (!file.path) continue;
    if (*file.path == "-") throw InputError(file.flag.name + ": name a file, or /dev/stdout");
    require_writable(*file.path);
    if (file.path->starts_with("/dev/") && is_stream(*file.path)) continue;
    if (std::ranges::any_of(
            inputs, [&](const std::string& input) { return is_same_place(input, *file.path); }))
      throw InputError(file.flag.name + ": " + *file.path + " is also an input, or another report");
    inputs.push_back(*file.path);
  }
  for (const File& file : files_) {
    if (file.path && !is_stream(*file.path))
      replace_file(*file.path, file.render(unfinished_report()));
  }
}

std::vector<std::string> ReportFlags::write(Report& report) const {
  // A file that cannot be written costs neither the other files nor the result on the screen, but
  // none of them may then claim a pass.
  std::vector<std::string> errors;
  std::vector<const File*> written;
  for (const File& file : files_) {
    try {
      if (file.path) replace_file(*file.path, file.render(report));
      if (file.path && !is_stream(*file.path)) written.push_back(&file);
    } catch (const InputError& error) {
      errors.emplace_back(error.what());
      report.complete = false;
    }
  }
  for (const File* file : errors.empty() ? std::vector<const File*>() : written)
    replace_file(file->path.value_or(""), file->render(report));
  return errors;
}

Exit ReportFlags::deliver(Report report, const Common& common) const {
  const std::vector<std::string> errors = write(report);
  if (common.json()) {
    Json object = to_json(report);
    if (!errors.empty()) object["error"] = joined(errors, "; ");
    print_json(object);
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
