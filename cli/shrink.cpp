#include <memory>
#include <string>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/output.hpp"
#include "harness/subject/reduce.hpp"
#include "src/core/walk.hpp"
#include "src/support/signals.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

class ShrinkCommand final : public Command {
  void declare(Flags& flags) override {
    flags.required({"FILE", "", "The program to make smaller"}, file_);
    flags.required({"--test", "'CMD {}'",
                    "A shell command that exits 0 as long as the program still shows the problem; "
                    "{} stands for the program's file, which is written in --syntax"},
                   reducer_.command);
    flags.option(
        {"--timeout", "TIME",
         "How long one test may take; a slower one does not count as showing the problem (default: "
         "10s)"},
        [this](const std::string& text) { reducer_.timeout_seconds = Flags::read_seconds(text); });
    flags.option({"--time", "TIME",
                  "Stop after about this long, with the smallest program so far (default: 10m)"},
                 [this](const std::string& text) { reducer_.seconds = Flags::read_seconds(text); });
    flags.examples("impcheck shrink big.imp --test 'impcheck run {} | grep -q division-by-zero'");
  }

  Exit run(const Common& common) override {
    const Program program = common.read_program(file_);
    reducer_.notation = common.syntax().value_or(canonical_notation());
    handle_signals();
    const auto [smallest, tests] = reduce(program, common.model(), reducer_);
    if (common.json()) {
      const std::string text =
          Printer().print(smallest, {.notation = &reducer_.notation, .layout = Layout::one_line});
      print_json({{"text", text},
                  {"size", size(smallest.body())},
                  {"tests", tests},
                  {"complete", !is_interrupted()}},
                 smallest);
    } else {
      print_line(Printer().print(smallest, {.notation = &reducer_.notation}));
    }
    return is_interrupted() ? Exit::undecided : Exit::holds;
  }

  std::string file_;
  Reducer reducer_;
};

}  // namespace

std::unique_ptr<Command> shrink_command() { return std::make_unique<ShrinkCommand>(); }

}  // namespace imp
