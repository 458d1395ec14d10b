#include <memory>
#include <string>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/search.hpp"
#include "properties/toolchain.hpp"
#include "verifier/verification_text.hpp"

namespace imp {
namespace {

class Verify final : public Command {
  void declare(Flags& flags) override {
    flags.required({"FILE", "", "The program, as { precondition } commands { postcondition }"},
                   file_);
    flags.toggle("--total", "Also prove that it ends, by each loop's variant", is_total_);
    flags.toggle("--infer", "Add the analyser's intervals to the invariants", infers_);
    flags.toggle("--smtlib", "Print the conditions for any solver, and decide nothing", exports_);
    declare_sampling(flags, sampling_);
    flags.examples(
        "impcheck verify corpus/programs/division.imp\n"
        "impcheck verify corpus/programs/division-total.imp --total --preset lean");
  }

  Exit run(const Common& common) override {
    const Model model = common.model();
    const Correctness correctness = is_total_ ? Correctness::total : Correctness::partial;
    Program program = common.read_program(file_);
    const Toolchain tools;
    if (infers_) program = with_inferred_intervals(tools.verifier(), program, model);
    if (exports_) {
      const std::string script = conditions_as_smtlib(program, model, correctness);
      common.json() ? print_json({{"smtlib", script}}) : print_text(script);
      return Exit::holds;
    }
    const Verification result = verify(tools.verifier(), program, model, correctness, sampling_);
    common.json() ? print_json(to_json(result, program)) : print_text(to_text(result, program));
    if (!result.refutation)
      return result.verdict() == Verification::Verdict::proved ? Exit::holds : Exit::undecided;
    if (!common.json())
      print_line("  " + run_command_line(file_, result.refutation->start, program.names, common));
    return Exit::fails;
  }

  std::string file_;
  bool is_total_ = false;
  bool infers_ = false;
  bool exports_ = false;
  Sampling sampling_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace imp
