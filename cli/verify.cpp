#include <memory>
#include <string>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/search.hpp"
#include "properties/toolchain.hpp"
#include "src/syntax/print/printer.hpp"
#include "verifier/infer/spacer.hpp"
#include "verifier/verification_text.hpp"

namespace imp {
namespace {

class Verify final : public Command {
  void declare(Flags& flags) override {
    flags.required({"FILE", "", "The program, as { precondition } commands { postcondition }"},
                   file_);
    flags.toggle("--total", "Also prove that the program ends, which needs a variant for each loop",
                 is_total_);
    flags.toggle("--infer",
                 "Find the invariants that the proof needs, and with --total the variants",
                 infers_);
    flags.toggle("--annotate", "Like --infer, but print the program with what was found",
                 annotates_);
    flags.toggle("--smtlib", "Print the conditions as a script for any SMT solver", exports_);
    flags.toggle("--horn", "Print the program as a script for a Horn solver", exports_clauses_);
    declare_sampling(flags, sampling_);
    flags.examples(
        "impcheck verify corpus/programs/division.imp\n"
        "impcheck verify corpus/loops/nonlinear/cube-root.imp --infer --total\n"
        "impcheck verify corpus/programs/division-total.imp --total --preset lean");
  }

  Exit run(const Common& common) override {
    const Model model = common.model();
    const Correctness correctness = is_total_ ? Correctness::total : Correctness::partial;
    Program program = common.read_program(file_);
    if (int(annotates_) + int(exports_) + int(exports_clauses_) > 1)
      throw InputError(
          "--annotate, --smtlib and --horn each choose what is printed; give only one");
    if (exports_clauses_ && (is_total_ || infers_))
      throw InputError("--horn cannot be combined with --total or --infer");
    const auto print_script = [&](const std::string& script) {
      common.json() ? print_json({{"smtlib", script}}) : print_text(script);
      return Exit::holds;
    };
    if (exports_clauses_) return print_script(horn_script(program, model));

    const Toolchain tools;
    const bool infers = infers_ || annotates_;
    Verification result;
    if (infers)
      result = verify_inferring(tools.verifier(), program, model, correctness, sampling_,
                                Diligence::full);
    if (exports_) return print_script(conditions_as_smtlib(program, model, correctness));
    if (!infers) result = verify(tools.verifier(), program, model, correctness, sampling_);

    if (common.json()) {
      Json report = to_json(result, program);
      if (infers) report["annotated"] = to_text(program);
      print_json(report);
    } else {
      print_text(annotates_ && !result.refutation ? to_text(program) : to_text(result, program));
    }
    if (!result.refutation)
      return result.verdict() == Verification::Verdict::proved ? Exit::holds : Exit::undecided;
    if (!common.json())
      print_line("  " + run_command_line(file_, result.refutation->start, program.names, common));
    return Exit::fails;
  }

  std::string file_;
  bool is_total_ = false;
  bool infers_ = false;
  bool annotates_ = false;
  bool exports_ = false;
  bool exports_clauses_ = false;
  Sampling sampling_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace imp
