#include <filesystem>
#include <memory>
#include <string>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/gate.hpp"
#include "cli/output.hpp"
#include "cli/search.hpp"
#include "properties/toolchain.hpp"
#include "src/syntax/print/printer.hpp"
#include "verifier/infer/spacer.hpp"
#include "verifier/verification_text.hpp"
#include "verifier/warnings.hpp"

namespace imp {
namespace {

class Verify final : public Command {
  void declare(Flags& flags) override {
    flags.list({"FILE", "",
                "A program, as { precondition } commands { postcondition }; a C file; or a folder "
                "of them"},
               paths_);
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
    gate_.declare(flags);
    flags.examples(
        "impcheck verify corpus/programs/division.imp\n"
        "impcheck verify corpus/loops/nonlinear/cube-root.imp --infer --total\n"
        "impcheck verify corpus/programs/division-total.imp --total --preset lean");
  }

  [[nodiscard]] Correctness correctness() const {
    return is_total_ ? Correctness::total : Correctness::partial;
  }

  [[nodiscard]] Verification verified(Program& program, Model model) const {
    const Toolchain tools;
    return infers_ || annotates_
               ? verify_inferring(tools.verifier(), program, model, correctness(), sampling_,
                                  Diligence::full)
               : verify(tools.verifier(), program, model, correctness(), sampling_);
  }

  [[nodiscard]] ProofResult prove(const Source& source, const Common& common) const {
    Input input = read_input(common, source, c::Purpose::verify);
    Program& program = input.file.program;
    ProofResult answer{"", Exit::undecided, ""};
    answer.warnings = input.file.warnings;
    std::ranges::copy(wrapped_literals(source, program, input.model),
                      std::back_inserter(answer.warnings));
    const std::optional<std::string> doubt = empty_claim(program, correctness());
    Verification result = verified(program, input.model);
    if (result.verdict() == Verification::Verdict::proved) answer.exit = Exit::holds;
    if (doubt && answer.exit == Exit::holds)
      answer.warnings.push_back(source.name + ": warning: " + *doubt);
    if (std::optional<Refutation>& refutation = result.refutation) {
      for (const Var x : refutation->start.all()) {
        if (input.c && !input.c->inputs.contains(x)) refutation->start.unset(x);
      }
      answer.exit = Exit::fails;
      answer.repeat = run_command_line(source.name, bindings(refutation->start, program.names),
                                       input, input.model, common);
    }
    answer.verdict = name(result.verdict());
    answer.json = to_json(result, program);
    const Json& reasons = answer.json["reasons"];
    answer.reason = reasons.empty() ? "every condition is valid" : reasons[0].get<std::string>();
    if (result.is_vacuous) answer.reason = "no store satisfies the precondition";
    if (infers_ || annotates_) answer.json["annotated"] = to_text(program);
    const bool shows_program = annotates_ && !result.refutation;
    answer.text = shows_program ? to_text(program) : to_text(result, program);
    if (result.refutation) answer.text += "  " + answer.repeat + "\n";
    answer.add_model(input.model, input.c && (!shows_program || common.json()));
    return answer;
  }

  [[nodiscard]] Exit print_script(const Common& common) const {
    Input input = read_input(common, read_source(paths_[0]), c::Purpose::verify);
    for (const std::string& warning : input.file.warnings) print_notice(warning);
    Program& program = input.file.program;
    if (infers_) std::ignore = verified(program, input.model);
    const std::string script = exports_clauses_
                                   ? horn_script(program, input.model)
                                   : conditions_as_smtlib(program, input.model, correctness());
    common.json() ? print_json({{"smtlib", script}}) : print_text(script);
    return Exit::holds;
  }

  [[nodiscard]] ProofTask question(const std::string& file, const Common& common) const {
    return {
        file,
        "The claims of " + file + " hold.",
        {file},
        [this, &common](const std::vector<Source>& sources) { return prove(sources[0], common); }};
  }

  Exit run(const Common& common) override {
    if (paths_.empty()) throw InputError("FILE is required; see impcheck verify --help");
    const bool is_one = paths_.size() == 1 && !is_folder(paths_[0]);
    if (const int forms = int(annotates_) + int(exports_) + int(exports_clauses_);
        forms > (is_one ? 1 : 0))
      throw InputError(
          "--annotate, --smtlib and --horn each choose what is printed; give only one, and one "
          "file");
    if (exports_clauses_ && (is_total_ || infers_))
      throw InputError("--horn cannot be combined with --total or --infer");
    if ((exports_ || exports_clauses_) && gate_.wants_verdict())
      throw InputError(
          "--smtlib and --horn give no verdict, so they take no --require-proof, --time or report");
    if (exports_ || exports_clauses_) return print_script(common);
    if (is_one) return gate_.ask_one(question(paths_[0], common), common);
    if (std::ranges::count(paths_, "-") > 0)
      throw InputError("standard input cannot be one of several files");
    std::vector<ProofTask> questions;
    std::vector<std::string> notes;
    for (const std::string& path : paths_) {
      if (!is_folder(path)) {
        questions.push_back(question(path, common));
        continue;
      }
      const std::vector<std::string> files = programs_under(path, notes);
      if (files.empty()) throw InputError(path + " holds no program");
      for (const std::string& file : files)
        questions.push_back(question((std::filesystem::path(path) / file).string(), common));
    }
    return gate_.ask_all(questions, notes, common);
  }

  std::vector<std::string> paths_;
  bool is_total_ = false;
  bool infers_ = false;
  bool annotates_ = false;
  bool exports_ = false;
  bool exports_clauses_ = false;
  Sampling sampling_;
  Gate gate_{std::string(name(Verification::Verdict::unproved))};
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace imp
