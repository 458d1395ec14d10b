#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "harness/mark/marking.hpp"
#include "harness/mark/pages.hpp"
#include "src/support/cores.hpp"
#include "src/support/signals.hpp"

namespace imp {
namespace {

class MarkCommand final : public Command {
  void declare(Flags& flags) override {
    flags.list({"FOLDER", "", "One for each submission, which is named after it"}, folders_);
    flags.required({"--assignment", "FILE", "What check --save-assignment wrote"}, assignment_);
    flags.required({"--exec", "'CMD {}'", "Runs in a copy of each folder; {} is a program's file"},
                   command_);
    flags.required({"--out", "DIR", "Where the marks and the feedback go"}, out_);
    flags.list({"--hide", "PATH",
                "More that no submission may see, such as your solution; may be repeated"},
               hidden_);
    flags.count({"--seed", "N", "Other tests than those of the assignment's own seed"}, 0, seed_);
    flags.count({"--jobs", "N", "How many to mark at once (default: the cores that it may use)"}, 1,
                jobs_);
    flags.option({"--time", "TIME", "The most for one submission (default: 2m)"},
                 [this](const std::string& text) { seconds_ = read_seconds(text); });
    flags.examples(
        "impcheck mark --assignment imp.assignment --exec 'sh run.sh {}' --out marks "
        "submissions/*/");
  }

  static void print_mark(const Mark& mark, bool is_from_earlier_run) {
    std::vector<std::string> remarks = faults_of(mark);
    if (!mark.remark.empty()) remarks.push_back(mark.remark);
    if (is_from_earlier_run) remarks.emplace_back("unchanged since it was marked");
    print_line(
        printable(fmt::format("{:<13}{:>6.1f}%  {}{}", name(mark.standing), 100 * mark.score(),
                              mark.name, remarks.empty() ? "" : ": " + joined(remarks, "; "))));
  }

  Exit run(const Common& common) override {
    if (folders_.empty())
      throw InputError("give the folder of each submission; see impcheck mark --help");
    if (trimmed(command_).empty()) throw InputError("--exec: the command is empty");
    common.require_no_language_flags();
    MarkingRequest request{.assignment = read_assignment(read_source(assignment_)),
                           .folders = {folders_.begin(), folders_.end()},
                           .out = out_,
                           .secrets = {hidden_.begin(), hidden_.end()},
                           .jobs = jobs_.value_or(available_cores()),
                           .seconds = seconds_};
    request.assignment.setup.command = command_;
    request.assignment.seed = seed_.value_or(request.assignment.seed);
    if (!common.json()) request.on_mark = print_mark;
    handle_signals();
    const Marking marking = mark_all(request);
    const auto count = [&](Standing standing) {
      return std::size_t(std::ranges::count(marking.marks, standing, &Mark::standing));
    };
    if (common.json()) {
      Json object = {{"submissions", Json::array()},
                     {"complete", count(Standing::not_marked) == 0},
                     {"isolated", marking.is_isolated},
                     {"notes", marking.notes}};
      for (const Mark& mark : marking.marks) object["submissions"].push_back(to_json(mark));
      print_json(object);
    } else {
      for (const std::string& note : marking.notes) print_line(note);
      print_line(fmt::format("{} of {} have full marks. See {}", count(Standing::pass),
                             marking.marks.size(), (request.out / "index.html").string()));
    }
    if (count(Standing::not_marked) + count(Standing::inconclusive) > 0) return Exit::undecided;
    return count(Standing::pass) == marking.marks.size() ? Exit::holds : Exit::fails;
  }

  std::vector<std::string> folders_;
  std::string assignment_;
  std::string command_;
  std::string out_;
  std::vector<std::string> hidden_;
  std::optional<std::uint64_t> seed_;
  std::optional<std::size_t> jobs_;
  double seconds_ = MarkingRequest{}.seconds;
};

}  // namespace

std::unique_ptr<Command> mark_command() { return std::make_unique<MarkCommand>(); }

}  // namespace imp
