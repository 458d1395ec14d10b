#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/outcome.hpp"
#include "cli/output.hpp"
#include "cli/run_warnings.hpp"
#include "harness/report/trace.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

class RunProgram final : public Command {
  void declare(Flags& flags) override {
    flags.required({"FILE", "", "The program to run, or - for standard input"}, file_);
    flags.choice<Engine>("--engine", "Which semantics or machine runs it (default: native)",
                         engine_);
    flags.list({"--set", "x=3", "Give a variable its starting value; may be repeated"}, settings_);
    flags.count({"--fuel", "N", "Use the fuel engine, and let it recurse at most this deep"}, 0,
                fuel_);
    flags.count({"--max-steps", "N",
                 "Give up after this many reductions or transitions (default: 10^9; fast-vm and "
                 "native 10^10; 10^5 with --trace)"},
                0, max_steps_);
    flags.toggle("--trace",
                 "Print every step: a reduction of the semantics, or an instruction of the machine",
                 trace_);
    flags.examples(
        "impcheck run corpus/programs/division.imp --set a=30 --set b=7\necho 'x := 127 + 1' | "
        "impcheck run - --ints wrap8 --engine small-step --trace\n"
        "# It prints the final value of each variable. Standard error warns of a false "
        "assertion,\n# and of a variable whose name looks misspelt.");
  }

  [[nodiscard]] Budget budget_for(Engine engine) const {
    constexpr std::uint64_t kTracedSteps = 100'000;
    const bool is_fast = engine == Engine::fast_vm || engine == Engine::native;
    const std::uint64_t usual = Budget().steps * (is_fast ? 10 : 1);
    return {.steps = max_steps_.value_or(trace_ ? kTracedSteps : usual)};
  }

  Exit run(const Common& common) override {
    const Engine engine = engine_.value_or(fuel_ ? Engine::fuel : Engine::native);
    if (fuel_ && engine != Engine::fuel)
      throw InputError("--fuel needs --engine fuel; other engines take --max-steps");
    if (const auto reason = engine_ == Engine::native ? native_skip_reason() : std::nullopt)
      print_notice("impcheck: " + std::string(*reason) + ", so fast-vm runs the program");
    const Source source = read_source(file_);
    Input input = read_input(common, source, settings_);
    ParsedFile& file = input.file;
    Program& program = file.program;
    const Store start = read_start(settings_, input.model, program);
    VarSet given;
    read_settings(settings_, program.names, [&](Var x, std::string_view) { given.insert(x); });
    warn_of_misspelt_variables(source, program, given);
    const Setting setting{input.model, budget_for(engine)};
    const Toolchain tools;
    const Run result = fuel_ ? tools.rules<Interpreter>().run(tools.semantics(setting), *fuel_,
                                                              program.body(), start)
                             : tools.run(engine, setting, program.body(), start);

    const FinishedRun finished{setting, program, start, result};
    Json report = common.json() ? outcome_json(finished) : Json();
    const Store shown = input.visible(result.store);
    if (common.json()) report["store"] = to_json(shown, program.names);
    const auto sink = [&](const char* key) -> LineSink {
      if (common.json())
        return [&report, key](const std::string& line) { report[key].push_back(line); };
      return print_line;
    };
    // No engine has side effects, so what a run shows on its way comes from a second pass.
    if (trace_) {
      const Budget so_far{.steps = result.is_unknown() ? result.steps : setting.budget.steps};
      const auto trace = is_machine(engine) ? trace_transitions : trace_reductions;
      trace({setting.model, so_far}, program, start, sink("trace"));
    }
    if (common.json()) file.captions.clear();  // `printed` holds values only.
    std::size_t refuted = 0;
    const Observers observers{sink("printed"), std::move(file.captions),
                              [&](Com c, const Store& store) {
                                if (++refuted <= kMostWarnings)
                                  warn_of_false_assertion(source, program, c, store);
                              }};
    if (!observe(setting, program, start, result, observers) &&
        !nodes_of(program.body(), Op::assert_).empty())
      print_notice(source.name +
                   ": note: the run is too long or too large for every assertion to be checked");
    if (refuted > kMostWarnings)
      print_notice(fmt::format("{}: warning: {} more assertions are false", source.name,
                               refuted - kMostWarnings));

    if (common.json()) {
      print_json(report);
    } else if (result.terminates()) {
      for (const auto& [name, value] : bindings(shown, program.names))
        print_line(name + " = " + value.str());
    } else {
      print_line(explain_stop(finished));
    }
    return exit_of(result);
  }

  static constexpr std::size_t kMostWarnings = 20;

  std::string file_;
  std::optional<Engine> engine_;
  std::vector<std::string> settings_;
  std::optional<Fuel> fuel_;
  std::optional<std::uint64_t> max_steps_;
  bool trace_ = false;
};

}  // namespace

std::unique_ptr<Command> run_command() { return std::make_unique<RunProgram>(); }

}  // namespace imp
