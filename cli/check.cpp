#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "cli/input.hpp"
#include "cli/progress.hpp"
#include "cli/report_flags.hpp"
#include "cli/search_flags.hpp"
#include "cli/subject_flags.hpp"
#include "src/support/files.hpp"
#include "src/support/signals.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Shard read_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) throw InputError("expected I/N, such as 1/4");
  const Shard shard{read_count(text.substr(0, slash), 1), read_count(text.substr(slash + 1), 1)};
  if (shard.index > shard.count) throw InputError("in I/N, I runs from 1 to N");
  return shard;
}

/// What may never happen again is kept for whoever looks into it.
void keep_unexplained(Report& report, const std::filesystem::path& directory) {
  for (PropertyResult& result : report.results) {
    for (Unexplained& event : result.unexplained) {
      std::error_code ignored;  // Saving says what is wrong.
      std::filesystem::create_directories(directory, ignored);
      try {
        event.kept_as = save_case(directory, result.id, event.source, event.extension);
      } catch (const InputError& error) {
        report.notes.push_back(std::string("Not kept: ") + error.what());
      }
    }
  }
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
        {"--time", "TIME",
         "Search for this long in all, such as 30s; shrinking may take a quarter more, or 15s"},
        [this](const std::string& text) { seconds_ = read_seconds(text); });
    flags.option({"--shard", "I/N",
                  "Only the I-th of N parts of the cases; see merge (the seed is 0 unless given)"},
                 [this](const std::string& text) { shard_ = read_shard(text); });
    flags.toggle(
        "--self",
        "Check impcheck's own parts and the libraries on this machine, instead of the theorems",
        checks_self_);
    subject_.declare(flags);
    flags.option({"--require", "LIST|all",
                  "Constructs that your implementation must have: lacking one is a failure"},
                 [this](const std::string& list) {
                   required_ = list == "all" ? kAllRequired : read_constructs(list);
                   if (required_.empty()) throw InputError("the list is empty");
                   require_ = list;
                 });
    flags.option(
        {"--timeout", "TIME", "For each answer of --subject, --exec or --target (default 3s)"},
        [this](const std::string& text) { timeout_ = read_seconds(text); });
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
    if (only_case_ >= kEndlessCases) throw InputError("--case: there is no case with that number");
    if (only_case_ && shard_) throw InputError("give only one of --case and --shard");
    reports_.begin(subject_.validate(files_));
    const CheckRequest request = read_request(common);
    Console console(common.json());
    const std::unique_ptr<Subject> subject = subject_.subject(common, request, console);
    handle_signals();
    Report report = run_check(*subject, request, console.listener(request.options.seed));
    console.clear();
    subject_.save_assignment(report, request.options);
    keep_unexplained(report, request.saved.corpus ? *request.saved.corpus / "unexplained"
                                                  : "impcheck-unexplained");
    return reports_.deliver(report, common);
  }

  CheckRequest read_request(const Common& common) {
    // Shards must agree on their seed.
    std::optional<std::uint64_t> seed = shard_ ? std::optional<std::uint64_t>(0) : std::nullopt;
    const std::optional<Assignment> assignment = subject_.assignment(common);
    if (assignment) seed = assignment->seed;
    CheckRequest request = search_.request(common, seed);
    request.options.only_case = only_case_;
    request.options.seconds = seconds_;
    request.options.timeout =
        timeout_.value_or(assignment ? assignment->setup.timeout : kDefaultTimeout);
    request.options.shard = shard_.value_or(Shard());
    request.options.fails_fast = fails_fast_;
    request.required = required_;
    if (const Constructs both = required_ - request.constraints.allowed;
        !both.empty() && require_ != "all")
      throw InputError("--require asks for what --without or --preset leaves out: " +
                       joined(both.names(), ", "));
    if (checks_self_) request.kind = PropertyKind::self;
    request.sampled_cases = kSampledCases * (reports_.wants_statistics() ? 25 : 1);
    read_files(common, request);
    if (corpus_) request.saved.use_corpus(*corpus_);
    if (known_) request.saved.use_known(*known_);

    std::string flags = subject_.repeated();
    if (require_) flags += " --require " + shell_quoted(*require_);
    if (timeout_) flags += fmt::format(" --timeout {}s", *timeout_);
    request.command.flags = [flags, first = request.command.flags](Constructs without) {
      return first(without) + flags;
    };
    return request;
  }

  void read_files(const Common& common, CheckRequest& request) {
    for (const std::string& path : files_) {
      const Source source = read_source(path);
      if (is_saved_case(source.text)) {
        request.saved.regressions.push_back(read_regression(source));
      } else {
        programs_.push_back(read_input(common, source).file.program);
        request.command.files += file_argument(path);
      }
    }
    request.constraints.given = programs_;
    request.saved.only_replays = programs_.empty() && !files_.empty();
  }

  std::vector<std::string> files_;
  std::vector<Program> programs_;
  SearchFlags search_;
  SubjectFlags subject_;
  ReportFlags reports_;
  std::optional<std::uint64_t> only_case_;
  std::optional<double> seconds_;
  std::optional<Shard> shard_;
  std::optional<std::string> corpus_;
  std::optional<std::string> known_;
  std::optional<std::string> require_;
  Constructs required_;
  bool checks_self_ = false;
  bool fails_fast_ = false;
  std::optional<double> timeout_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace imp
