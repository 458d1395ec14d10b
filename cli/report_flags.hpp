#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "harness/report/report.hpp"

namespace imp {

/// Where the report of `check`, `merge`, `equiv` or `verify` goes.
class ReportFlags {
 public:
  void declare(Flags& flags);
  /// Without `--stats`.
  void declare_files(Flags& flags);

  [[nodiscard]] bool wants_statistics() const { return statistics_; }
  /// Marks each report incomplete, so that an old one never stands for this run. Throws InputError
  /// where one cannot be written, or would replace an input or another report.
  void begin(std::vector<std::string> inputs) const;
  /// Likewise, for a command line that was refused. It touches only files that impcheck wrote.
  static void void_old_reports(std::span<char*> arguments);
  [[nodiscard]] bool has_files() const;
  /// Gives what went wrong, and then marks the report and its other files incomplete.
  std::vector<std::string> write(Report& report) const;
  /// Prints what follows the lines of the properties, and writes the files.
  [[nodiscard]] Exit deliver(Report report, const Common& common) const;

 private:
  struct File {
    Flag flag;
    std::string (*render)(const Report&);
    std::optional<std::string> path = {};
  };
  static std::vector<File> forms();

  std::vector<File> files_ = forms();
  bool statistics_ = false;
};

}  // namespace imp
