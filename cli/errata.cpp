#include <cstdint>
#include <memory>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/search_flags.hpp"
#include "harness/check/check.hpp"
#include "harness/check/reference.hpp"
#include "harness/report/report_json.hpp"
#include "harness/report/text_report.hpp"
#include "src/support/signals.hpp"

namespace imp {
namespace {

class ErrataCommand final : public Command {
  void declare(Flags& flags) override {
    search_.declare_search(
        flags, "How many cases to try on each claim before giving up (default: 1000000)");
    search_.declare(flags);
    flags.examples("impcheck errata --seed 1");
  }

  Exit run(const Common& common) override {
    constexpr std::uint64_t kCases = 1'000'000;
    CheckRequest request = search_.request(common);
    request.options.cases = request.options.cases.value_or(kCases);
    request.sampled_cases = kSampledCases;
    Reference reference(claims());
    handle_signals();
    const Report report = run_check(reference, request);
    if (common.json()) print_json(to_json(report));
    for (const PropertyResult& result :
         common.json() ? std::vector<PropertyResult>() : report.results) {
      const bool is_refuted = result.status == Status::fail;
      print_line(fmt::format(
          "{} {}\n  {}\n\n{}", is_refuted ? "Refuted, as expected:" : "NOT refuted:", result.id,
          result.statement,
          is_refuted ? counterexample_text(result.counterexamples[0]) : result_line(result)));
    }
    return report.count(Status::fail) == report.results.size() ? Exit::holds : Exit::undecided;
  }

  SearchFlags search_;
};

}  // namespace

std::unique_ptr<Command> errata_command() { return std::make_unique<ErrataCommand>(); }

}  // namespace imp
