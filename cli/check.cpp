#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "cli/progress.hpp"
#include "cli/report_flags.hpp"
#include "cli/search_flags.hpp"
#include "harness/check/corpus.hpp"
#include "harness/subject/exec.hpp"
#include "harness/subject/other_model.hpp"
#include "harness/subject/subject.hpp"
#include "harness/targets/hold_target.hpp"
#include "properties/faults/fault.hpp"
#include "src/support/files.hpp"
#include "src/support/signals.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Shard read_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) throw InputError("expected I/N, such as 1/4");
  const Shard shard{Flags::read_count(text.substr(0, slash), 1),
                    Flags::read_count(text.substr(slash + 1), 1)};
  if (shard.index > shard.count) throw InputError("in I/N, I runs from 1 to N");
  return shard;
}

class CheckCommand final : public Command {
  void declare(Flags& flags) override {
    flags.list({"FILE", "", "Programs to check on generated stores, or saved cases to replay"},
               files_);
    search_.declare_search(flags,
                           "For each property (default 10000); those that call Z3 take one in 100");
    search_.declare(flags);
    flags.count({"--case", "N", "Only the case with this number"}, 0, only_case_);
    flags.option(
        {"--time", "TIME", "Search for this long in all, such as 30s; shrinking comes after"},
        [this](const std::string& text) { seconds_ = Flags::read_seconds(text); });
    flags.option({"--shard", "I/N",
                  "Only the I-th of N parts of the cases; see merge (the seed is 0 unless given)"},
                 [this](const std::string& text) { shard_ = read_shard(text); });
    flags.text({"--fault", "ID", "Check the reference with one seeded fault; see faults --list"},
               fault_);
    flags.text({"--subject", "CMD",
                "Check your implementation, which speaks JSON lines (docs/protocol.md)"},
               subject_);
    flags.text(
        {"--exec", "'CMD {}'",
         "Check your interpreter as it stands; {} is a program's file, whose syntax is learnt"},
        exec_);
    flags.text(
        {"--target", "NAME|FILE", "Check a production compiler or analyser; see impcheck targets"},
        target_);
    flags.text({"--tool", "CMD", "Another command for the target's tool, such as 'clang -O2'"},
               tool_);
    flags.option({"--require", "LIST|all",
                  "Constructs that your implementation must have: lacking one is a failure"},
                 [this](const std::string& list) {
                   required_ = list == "all" ? Constructs::all() - Constructs{Construct::assert_}
                                             : read_constructs(list);
                   if (required_.empty()) throw InputError("the list is empty");
                   require_ = list;
                 });
    flags.list(
        {"--example", "FILE",
         "A program that the interpreter accepts, to learn its syntax from; may be repeated"},
        examples_);
    flags.text(
        {"--save-syntax", "FILE", "Write the syntax that was learnt, as a template for --syntax"},
        save_syntax_);
    flags.toggle("--eager", "Accept an 'and' and an 'or' that always evaluate both sides",
                 accepts_eager_);
    flags.choice<Brackets>("--brackets", "In the programs that --exec writes (default: fewest)",
                           brackets_);
    flags.option(
        {"--timeout", "TIME", "For each answer of --subject, --exec or --target (default 3s)"},
        [this](const std::string& text) { timeout_ = Flags::read_seconds(text); });
    flags.text({"--corpus", "DIR", "Replay the cases saved here first, and save each new failure"},
               corpus_);
    flags.text({"--known", "DIR",
                "Saved cases that are expected to fail; failures like them do not fail the run"},
               known_);
    flags.toggle("--fail-fast", "Stop at the first failing case, and do not shrink it",
                 fails_fast_);
    reports_.declare(flags);
    flags.examples(
        "impcheck check\n"
        "impcheck check corpus/programs/division.imp\n"
        "impcheck check --target cc --tool 'clang -O2' --time 10m --corpus found\n"
        "impcheck check --fault dce.misprinted_loop_rule --property 'dce.*'\n"
        "impcheck check --subject 'python3 examples/python/subject.py' --time 10s\n"
        "impcheck check --exec 'node examples/javascript/imp.js {}'");
  }

  Exit run(const Common& common) override {
    if (int(fault_.has_value()) + int(subject_.has_value()) + int(exec_.has_value()) +
            int(target_.has_value()) >
        1)
      throw InputError("give only one of --fault, --subject, --exec and --target");
    if (tool_ && !target_) throw InputError("--tool needs --target, such as --target cc");
    if (tool_ && trimmed(*tool_).empty()) throw InputError("--tool: the command is empty");
    if (only_case_ >= kEndlessCases) throw InputError("--case: there is no case with that number");
    if (only_case_ && shard_) throw InputError("give only one of --case and --shard");
    if (!exec_ && (save_syntax_ || !examples_.empty()))
      throw InputError("--example and --save-syntax need --exec");
    std::vector<std::string> inputs = files_;
    inputs.insert(inputs.end(), examples_.begin(), examples_.end());
    if (save_syntax_) {
      require_writable(*save_syntax_);
      if (std::ranges::any_of(inputs, [&](const std::string& input) {
            return is_same_place(input, save_syntax_.value_or(""));
          }))
        throw InputError("--save-syntax: " + *save_syntax_ + " is also an input");
      inputs.push_back(*save_syntax_);
    }
    reports_.begin(inputs);
    // Shards must agree on their seed.
    Plan plan = search_.plan(common, shard_ ? std::optional<std::uint64_t>(0) : std::nullopt);
    plan.only_case = only_case_;
    plan.fails_fast = fails_fast_;
    plan.seconds = seconds_;
    plan.required = required_;
    plan.accepts_eager = accepts_eager_;
    if (const Constructs both = required_ - plan.space.allowed; !both.empty() && require_ != "all")
      throw InputError("--require asks for what --without or --preset leaves out: " +
                       joined(both.names(), ", "));
    plan.shard = shard_.value_or(Shard());
    if (reports_.wants_statistics()) plan.sampled_cases *= 25;
    read_files(common, plan);
    if (corpus_) use_corpus(plan, *corpus_);
    if (known_) use_known(plan, *known_);
    handle_signals();
    choose_implementation(common, plan);
    select_properties(plan);

    Report report = run_check(plan, common.json() ? Listener() : console_listener(plan.seed));
    clear_progress();
    note_other_model(plan, report);
    return reports_.deliver(report, common);
  }

  void read_files(const Common& common, Plan& plan) {
    for (const std::string& path : files_) {
      const Source source = read_source(path);
      if (is_saved_case(source.text)) {
        plan.regressions.push_back(read_regression(source));
      } else {
        programs_.push_back(common.read_program(source));
        plan.files += file_argument(path);
      }
    }
    plan.space.given = programs_;
    plan.only_replays = programs_.empty() && !files_.empty();
  }

  void choose_implementation(const Common& common, Plan& plan) const {
    std::string flags;
    if (fault_) {
      plan.open_workbench = [&fault = find_fault(*fault_)] { return Workbench{fault.toolchain()}; };
      plan.notes.push_back(
          fmt::format("The seeded fault {}: {}", *fault_, find_fault(*fault_).description));
      flags = " --fault " + shell_quoted(*fault_);
    } else if (target_) {
      Target target = find_target(*target_);
      target.tool = tool_.value_or(target.tool);
      hold_target(plan, target, timeout_);
      flags =
          " --target " + shell_quoted(*target_) + (tool_ ? " --tool " + shell_quoted(*tool_) : "");
    } else if (subject_) {
      hold_subject(plan, *subject_, timeout_);
      flags = " --subject " + shell_quoted(*subject_);
    } else if (exec_) {
      ExecRequest request{*exec_, common.syntax(), {}, brackets_, timeout_};
      if (!common.json()) request.on_probe = show_probing;
      flags =
          " --exec " + shell_quoted(*exec_) + (brackets_ == Brackets::all ? " --brackets all" : "");
      for (const std::string& path : examples_) {
        request.examples.push_back(read_source(path));
        flags += " --example " + shell_quoted(path);
      }
      const Notation learnt = hold_interpreter(plan, request);
      if (save_syntax_) replace_file(*save_syntax_, to_template(learnt));
    }
    if (accepts_eager_) flags += " --eager";
    if (require_) flags += " --require " + shell_quoted(*require_);
    if (timeout_ != kDefaultTimeout) flags += fmt::format(" --timeout {}s", timeout_);
    plan.command = [flags, command = plan.command](Constructs without) {
      return command(without) + flags;
    };
  }

  std::vector<std::string> files_;
  std::vector<Program> programs_;
  SearchFlags search_;
  ReportFlags reports_;
  std::optional<std::uint64_t> only_case_;
  std::optional<double> seconds_;
  std::optional<Shard> shard_;
  std::optional<std::string> fault_;
  std::optional<std::string> subject_;
  std::optional<std::string> exec_;
  std::optional<std::string> target_;
  std::optional<std::string> tool_;
  std::optional<std::string> corpus_;
  std::optional<std::string> known_;
  std::vector<std::string> examples_;
  std::optional<std::string> save_syntax_;
  bool accepts_eager_ = false;
  std::optional<std::string> require_;
  bool fails_fast_ = false;
  Constructs required_;
  Brackets brackets_ = Brackets::fewest;
  double timeout_ = kDefaultTimeout;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace imp
