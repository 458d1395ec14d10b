#include "harness/targets/hold_target.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "harness/targets/judge.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// By default a check gets this many files of cases.
constexpr std::uint64_t kDefaultFiles = 10;

std::unique_ptr<TargetJudge> judge_for(const TargetSetup& setup) {
  return setup.target.reader ? analyser_judge(setup) : compiler_judge(setup);
}

void require_installed(const Target& target) {
  const std::optional<std::string> missing = missing_program(target);
  if (!missing) return;
  throw CannotStart(
      fmt::format("the target {} needs '{}', which is not installed{}", target.name, *missing,
                  target.package.empty()
                      ? ""
                      : "; Debian has the target's usual tools in: apt install " + target.package));
}

void require_model(const Space& space, const Target& target) {
  const Model model = target.model;
  if (space.ints.value_or(model.ints) != model.ints ||
      space.unset.value_or(model.unset) != model.unset ||
      space.division.value_or(model.division) != model.division)
    throw InputError(
        fmt::format("the target {} has the model {}, which only a target's file can change",
                    target.name, to_flags(model)));
}

/// A tool that cannot even take one assignment is set up wrongly, and is not at fault.
void require_working(const TargetSetup& setup) {
  Case c;
  c.model = setup.target.model;
  c.program = parse("x := 7");
  c.store = Store(1, Unset::zero);
  const Verdict verdict = judge_for(setup)->judge(c);
  if (verdict.kind() == Verdict::Kind::holds) return;
  std::string text = fmt::format("the target {} does not work even on 'x := 7': {}",
                                 setup.target.name, verdict.reason());
  for (const Observation& side : verdict.sides())
    text += fmt::format("\n  {}: {}", side.who, side.gave);
  if (!setup.target.package.empty()) text += "\nIt needs these packages: " + setup.target.package;
  throw CannotStart(text);
}

Property theorem_for(const Target& target) {
  Property property =
      *find_property(target.reader ? "absint.abstract_containment" : "compiler.terminating");
  property.check = [](const Toolchain& tools, const Case& c) { return tools.outside().judge(c); };
  property.demand = {.fate = Fate::terminates,
                     .scale = target.nodes < Target().nodes ? Scale::medium : Scale::full,
                     .ranges = target.reader.has_value(),
                     .choice = true,
                     .idioms = true};
  return property;
}

}  // namespace

void hold_target(Plan& plan, const Target& target, double timeout) {
  using enum Construct;
  require_model(plan.space, target);
  require_installed(target);
  TargetSetup setup{target, tool_version(target), timeout};
  const Stopwatch stopwatch;
  require_working(setup);
  setup.trivial_seconds = stopwatch.seconds();

  plan.is_outside = true;
  plan.groups_by_form = true;
  plan.batch_size = target.batch;
  plan.space.fix(target.model);
  plan.space.allowed =
      plan.space.allowed - Constructs{assert_, unfit, groups, long_names, exotic_names};
  plan.properties = {theorem_for(target)};
  if (!plan.cases && !plan.seconds && !plan.space.exhaustive_size)
    plan.cases = kDefaultFiles * target.batch;
  plan.notes.push_back(fmt::format("The target {}: {}{}", target.name, target.tool,
                                   setup.version.empty() ? "" : " (" + setup.version + ")"));
  plan.open_workbench = [setup] {
    const std::shared_ptr<TargetJudge> judge = judge_for(setup);
    Workbench bench;
    Operations operations;
    operations.judge = [judge](const Case& c) { return judge->judge(c); };
    bench.tools.replace(std::move(operations));
    bench.set_patience = [judge](Patience patience) {
      judge->is_hasty = patience == Patience::brief;
    };
    bench.source_of = [judge](const Case& c) { return judge->source_of(c); };
    bench.batcher = std::make_shared<Batcher>(
        [judge](std::span<const Case> cases) { return judge->judge_many(cases); },
        setup.target.batch);
    return bench;
  };
}

}  // namespace imp
