#include "harness/subject/other_model.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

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

}  // namespace

std::optional<Model> model_that_fits(const Operations& operations, const Scope& scope) {
  constexpr std::uint64_t kIterations = 1000;
  const Model assumed = scope.model;
  const std::vector<Program> programs = telling_programs(scope.allowed);
  std::vector<Run> runs;
  for (const Program& program : programs) {
    try {
      runs.push_back(
          operations.run(assumed, program, Store(program.names.size(), Unset::zero), kIterations));
    } catch (const Declined&) {
      return std::nullopt;
    } catch (const OutOfTime&) {
      return std::nullopt;
    } catch (const Interrupted&) {
      return std::nullopt;
    } catch (const SubjectError& cause) {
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
    return model == assumed ? std::nullopt : std::optional(model);
  }
  return std::nullopt;
}

}  // namespace imp
