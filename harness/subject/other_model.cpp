#include "harness/subject/other_model.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/subject/outside.hpp"

namespace imp {
namespace {

/// Between them, these end differently in any two models. They have no large or negative literal.
std::vector<Program> telling_programs(Constructs allowed) {
  std::vector<std::string> texts = {"x := 2 - 5"};
  for (const char* op : {"/", "%"})
    texts.push_back(
        fmt::format("x := 0 - 7; y := x {0} 2; z := 0 - 2; z := 7 {0} z; x := x {0} (0 - 2)", op));
  for (const int width : {8, 16, 32, 63, 64}) {
    std::string text = "x := 3";
    for (int i = 2; i < width; ++i) text += "; x := x + x";
    texts.push_back(text);
  }
  std::vector<Program> programs;
  for (const std::string& text : texts) {
    Program program = parse(text);
    if (allowed.has_all(constructs_of(program, {}, {}))) programs.push_back(std::move(program));
  }
  return programs;
}

Run run_in(Model model, const Program& program) {
  return reference_run({model, kCaseBudget}, program.body(),
                       Store(program.names.size(), Unset::zero));
}

std::optional<std::string> flags_that_fit(const Plan& plan) {
  const Model assumed = plan.space.model();
  const Workbench bench = plan.open_workbench();
  if (!bench.tools.outside().run) return std::nullopt;
  const std::vector<Program> programs = telling_programs(plan.space.allowed);
  std::vector<Run> runs;
  for (const Program& program : programs) {
    try {
      runs.push_back(
          bench.tools.run(assumed, program, Store(program.names.size(), Unset::zero), {}));
    } catch (const Declined&) {
      return std::nullopt;
    } catch (const Misbehaviour& cause) {
      if (cause.how() == kHangs) return std::nullopt;
      runs.push_back({Stop::overflow, {}});
    }
  }
  // The assumed part comes first, so that a flag is named only where it must change.
  std::vector<Model> models = every_model();
  std::erase_if(models, [&](Model model) { return model.unset != assumed.unset; });
  std::ranges::stable_sort(models, {}, [&](Model model) {
    return std::pair{model.ints != assumed.ints, model.division != assumed.division};
  });
  for (const Model model : models) {
    const auto fits = [&](const Program& program, const Run& run) {
      const Run expected = run_in(model, program);
      return expected.outcome() == run.outcome() &&
             (!run.terminates() || expected.store == run.store);
    };
    if (!std::ranges::equal(programs, runs, fits)) continue;
    if (model == assumed) return std::nullopt;
    return (model.ints == assumed.ints ? "" : fmt::format(" --ints {}", name(model.ints))) +
           (model.division == assumed.division
                ? ""
                : fmt::format(" --division {}", name(model.division)));
  }
  return std::nullopt;
}

}  // namespace

void note_other_model(const Plan& plan, Report& report) {
  const auto is_failed_run = [](const PropertyResult& result) {
    return result.status == Status::fail && find_property(result.id)->service == Service::run;
  };
  for (const PropertyResult& result : report.results) {
    const auto is_eager = [](const Counterexample& found) {
      return shows_eagerness(read_saved_case({"case", found.saved_case}).c);
    };
    if (!plan.is_outside || std::ranges::none_of(result.counterexamples, is_eager)) continue;
    report.notes.emplace_back(
        "One failure fits an 'and' or 'or' that always evaluates both sides. If that is intended, "
        "add --eager.");
    break;
  }
  if (!plan.is_outside || std::ranges::none_of(report.results, is_failed_run)) return;
  try {
    if (const std::optional<std::string> flags = flags_that_fit(plan))
      report.notes.push_back(fmt::format(
          "The results fit another model of values. If that is intended, add{}", *flags));
  } catch (const Interrupted&) {
    report.complete = false;
  }
}

}  // namespace imp
