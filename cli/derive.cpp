#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/outcome.hpp"
#include "cli/output.hpp"
#include "harness/report/derivation_text.hpp"

namespace imp {
namespace {

class Derive final : public Command {
  static constexpr std::uint64_t kMostSteps = 200'000;

  void declare(Flags& flags) override {
    flags.required({"FILE", "", "The program whose run is to be derived"}, file_);
    flags.list({"--set", "x=3", "Give a variable its starting value; may be repeated"}, settings_);
    flags.toggle("--latex", "Print the derivation as a proof tree for LaTeX's bussproofs package",
                 latex_);
    flags.count(
        {"--max-steps", "N", "Give up after this many reductions (default: 10000; at most 200000)"},
        0, max_steps_);
    flags.examples(
        "echo 'x := 1; while x < 3 do x := x + 1 done' | impcheck derive -\necho 'while true do "
        "skip done' | impcheck derive - --latex");
  }

  Exit run(const Common& common) override {
    if (max_steps_ > kMostSteps)
      throw InputError(
          "--max-steps: a derivation is shown for at most 200000 steps; 'run' goes further");
    Input input = read_input(common, file_, settings_);
    Program& program = input.file.program;
    const Store start = read_start(settings_, input.model, program);
    const Evaluator eval;
    const Setting setting{input.model, {.steps = max_steps_, .bits = kShownBits}};
    const Derivation d = Deriver().derive({eval, setting}, program.body(), start);
    const FinishedRun finished{setting, program, start, d.run};
    std::string text;
    if (!d.judgements.empty())
      text = (latex_ ? derivation_as_latex : derivation_as_text)(d, program);
    if (common.json()) {
      Json report = outcome_json(finished);
      report["judgements"] = d.judgements.size();
      report["derivation"] = text.empty() ? Json() : Json(text);
      print_json(report);
    } else {
      print_text(text.empty() ? "no derivation; " + explain_stop(finished) + "\n" : text);
    }
    return exit_of(d.run);
  }

  static constexpr std::size_t kShownBits = 4096;  // Every store is printed.

  std::string file_;
  std::vector<std::string> settings_;
  bool latex_ = false;
  std::uint64_t max_steps_ = 10'000;
};

}  // namespace

std::unique_ptr<Command> derive_command() { return std::make_unique<Derive>(); }

}  // namespace imp
