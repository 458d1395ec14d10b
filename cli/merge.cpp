#include "harness/report/merge.hpp"

#include <memory>
#include <string>
#include <vector>

#include "cli/output.hpp"
#include "cli/report_flags.hpp"
#include "harness/report/text_report.hpp"

namespace imp {
namespace {

class MergeCommand final : public Command {
  void declare(Flags& flags) override {
    flags.list({"REPORT", "", "The JSON report of each shard, in any order"}, paths_);
    reports_.declare(flags);
    flags.examples(
        "impcheck check --seed 7 --shard 1/2 --report 1.json\n"
        "impcheck check --seed 7 --shard 2/2 --report 2.json\n"
        "impcheck merge 1.json 2.json --html report.html");
  }

  Exit run(const Common& common) override {
    reports_.begin(paths_);
    const Report report = merge_reports(paths_);
    for (const PropertyResult& result : report.results) {
      if (!common.json()) print_line(result_line(result));
    }
    return reports_.deliver(report, common);
  }

  std::vector<std::string> paths_;
  ReportFlags reports_;
};

}  // namespace

std::unique_ptr<Command> merge_command() { return std::make_unique<MergeCommand>(); }

}  // namespace imp
