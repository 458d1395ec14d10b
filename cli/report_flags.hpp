#pragma once

#include "cli/command.hpp"
#include "harness/report/report.hpp"

namespace imp {

/// Where the report of `check` or `merge` goes.
class ReportFlags {
 public:
  void declare(Flags& flags);

  [[nodiscard]] bool wants_statistics() const { return statistics_; }
  /// Fails before the work, not after it; also where a report would replace an input or another
  /// report. Throws InputError.
  void require_writable_files(std::vector<std::string> inputs) const;
  /// Prints what follows the lines of the properties, and writes the files.
  [[nodiscard]] Exit deliver(const Report& report, const Common& common) const;

 private:
  struct File {
    Flag flag;
    std::string (*render)(const Report&);
    std::optional<std::string> path = {};
  };
  std::vector<File> files_;
  bool statistics_ = false;
};

}  // namespace imp
