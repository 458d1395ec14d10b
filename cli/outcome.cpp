#include "cli/outcome.hpp"

#include <optional>
#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/report/trace.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

std::optional<Culprit> culprit_of(const FinishedRun& run) {
  if (!run.result.goes_wrong()) return std::nullopt;
  return find_culprit(run.setting, run.program, run.start, run.result);
}

}  // namespace

Exit exit_of(const Run& run) {
  if (run.terminates()) return Exit::holds;
  return run.is_unknown() ? Exit::undecided : Exit::fails;
}

Json outcome_json(const Run& run, const Names& names) {
  return {{"outcome", name(run.outcome())},
          {"store", to_json(run.store, names)},
          {"reason", run.terminates() ? Json() : Json(name(run.stop))},
          {"steps", run.steps}};
}

Json outcome_json(const FinishedRun& run) {
  Json report = outcome_json(run.result, run.program.names);
  if (const std::optional<Culprit> culprit = culprit_of(run)) {
    report["line"] = culprit->line;
    report["expression"] = to_short_line(culprit->term, run.program);
  }
  return report;
}

std::string explain_stop(const FinishedRun& finished) {
  const Run& run = finished.result;
  if (run.diverges())
    return fmt::format("diverges: a configuration repeats within {} steps", run.steps);
  if (run.goes_wrong()) {
    std::string text = fmt::format("goes wrong: {}, after {} steps", name(run.stop), run.steps);
    if (const std::optional<Culprit> culprit = culprit_of(finished))
      text += fmt::format(", on line {}: {}", culprit->line,
                          to_short_line(culprit->term, finished.program));
    return text;
  }
  if (run.stop == Stop::value_too_large) {
    return fmt::format("unknown: value-too-large after {} steps (a value has at most {} bits)",
                       run.steps, finished.setting.budget.bits);
  }
  return fmt::format("unknown: {} after {} steps; see {}", name(run.stop), run.steps,
                     run.stop == Stop::out_of_fuel ? "--fuel" : "--max-steps");
}

}  // namespace imp
