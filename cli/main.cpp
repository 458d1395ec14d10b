#include <algorithm>
#include <iostream>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <CLI/CLI.hpp>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/completion.hpp"
#include "cli/output.hpp"
#include "cli/report_flags.hpp"
#include "properties/verdict.hpp"
#include "src/support/signals.hpp"
#include "src/support/source.hpp"
#include "src/support/thread.hpp"

namespace imp {
namespace {

struct Entry {
  const char* name;
  const char* summary;
  std::unique_ptr<Command> (*make)();
  Common::Uses uses = {};
};

constexpr Common::Uses kReads = {.model = true, .syntax = true, .function = true};
constexpr Common::Uses kGenerates = {.model = true, .without = true};

constexpr auto kCommands = std::to_array<Entry>({
    {"check",
     "Test the theorems on generated cases: ours, or your implementation",
     check_command,
     {.model = true, .without = true, .syntax = true, .function = true}},
    {"mark", "Mark a class of interpreters against an assignment", mark_command},
    {"list", "List the properties and their statements", list_command},
    {"targets", "List the production compilers and analysers that check --target knows",
     targets_command},
    {"faults",
     "Measure the testing itself: plant known faults, and show which properties find them",
     faults_command, kGenerates},
    {"errata", "Find counterexamples to the false claims in the source papers", errata_command,
     kGenerates},
    {"gen",
     "Print random test programs with their inputs",
     gen_command,
     {.model = true, .without = true, .syntax = true}},
    {"shrink", "Reduce a program to the smallest one that still shows a problem", shrink_command,
     kReads},
    {"merge", "Join the reports of shards into one", merge_command},
    {"run", "Run a program", run_command, kReads},
    {"derive", "Show the big-step derivation of a run", derive_command, kReads},
    {"compile", "Compile a program for the stack machine", compile_command, kReads},
    {"dce", "Eliminate dead code", dce_command, kReads},
    {"verify", "Prove or refute a Hoare triple", verify_command, kReads},
    {"equiv", "Find out whether two programs agree", equiv_command, kReads},
    {"analyze", "Find the range of each variable at each point of a program", analyze_command,
     kReads},
    {"fmt", "Print a program in the canonical syntax, or another", fmt_command, kReads},
    {"track", "Record benchmark results, draw their trends, and catch slow-downs", track_command},
});

Exit dispatch(std::span<char*> arguments) {
  CLI::App app("Property-based differential testing for the IMP language.", "impcheck");
  app.set_version_flag("--version", Report().maker());
  app.require_subcommand(1);
  app.footer(
      "Exit status: 0 all holds; 1 a counterexample, or a run that goes wrong or diverges;\n"
      "2 bad usage or input; 3 undecided. A FILE of - is standard input.");
  Common common;
  std::vector<std::pair<CLI::App*, std::unique_ptr<Command>>> commands;
  commands.reserve(kCommands.size() + 1);
  const auto add = [&](const Entry& entry, std::unique_ptr<Command> command) {
    Flags flags(
        *commands.emplace_back(app.add_subcommand(entry.name, entry.summary), std::move(command))
             .first);
    commands.back().second->declare(flags);
    common.declare(flags, entry.uses);
  };
  for (const Entry& entry : kCommands) add(entry, entry.make());
  add({"completion", "Print a script of shell completion", nullptr}, completion_command(app));
  try {
    app.parse(int(arguments.size()), arguments.data());
  } catch (const CLI::Success& request) {
    app.exit(request);
    return Exit::holds;
  } catch (const CLI::ParseError& error) {
    const bool has_command = !app.get_subcommands().empty();
    const std::string help = has_command
                                 ? "impcheck " + app.get_subcommands()[0]->get_name() + " --help"
                                 : "impcheck --help";
    const bool is_unknown = !has_command && arguments.size() > 1;
    throw InputError(
        (is_unknown ? "'" + std::string(arguments[1]) + "' is not a command" : error.what()) +
        "; see " + help);
  }
  const auto chosen =
      std::ranges::find_if(commands, [](const auto& entry) { return entry.first->parsed(); });
  return chosen->second->run(common);
}

Exit refuse(std::span<char*> arguments, const std::string& prefix, const std::string& message,
            Exit status) {
  print_notice(prefix + message);
  ReportFlags::void_old_reports(arguments);
  if (std::ranges::count(arguments, std::string_view("--json")) > 0)
    print_json({{"error", message}});
  return status;
}

Exit run_main(std::span<char*> arguments) {
  report_crashes(std::ranges::count(arguments, std::string_view("--json")) > 0);
  try {
    Exit status = Exit::holds;
    in_parallel(1, [&](std::size_t) { status = dispatch(arguments); });
    if (!std::cout.flush()) throw InputError("cannot write to standard output");
    return status;
  } catch (const SyntaxError& error) {
    return refuse(arguments, "", error.what(), Exit::bad_input);
  } catch (const InputError& error) {
    return refuse(arguments, "impcheck: ", error.what(), Exit::bad_input);
  } catch (const Interrupted&) {
    return refuse(arguments, "impcheck: ", "interrupted before the first case", Exit::undecided);
  } catch (const OutOfTime&) {
    return refuse(arguments,
                  "impcheck: ", "the time ran out before the first case; allow more --time",
                  Exit::undecided);
  } catch (const std::bad_alloc&) {
    return refuse(arguments, "impcheck: ", "out of memory", Exit::undecided);
  } catch (const std::exception& error) {
    return refuse(arguments, "impcheck: gave up: ", error.what(), Exit::undecided);
  }
}

}  // namespace
}  // namespace imp

int main(int argc, char** argv) { return int(imp::run_main({argv, std::size_t(argc)})); }
