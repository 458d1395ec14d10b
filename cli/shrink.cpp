#include <memory>
#include <optional>
#include <string>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "harness/subject/reduce.hpp"
#include "src/core/walk.hpp"
#include "src/support/files.hpp"
#include "src/support/signals.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

class ShrinkCommand final : public Command {
  void declare(Flags& flags) override {
    flags.required({"FILE", "", "The program, or any other text, to make smaller"}, file_);
    flags.required({"--test", "'CMD {}'",
                    "A shell command that exits 0 as long as the program still shows the problem; "
                    "{} stands for its file. Without {}, the command runs beside a file of the "
                    "same name, as in C-Reduce"},
                   reducer_.command);
    flags.option(
        {"--timeout", "TIME",
         "How long one test may take; a slower one does not count as showing the problem (default: "
         "10s)"},
        [this](const std::string& text) { reducer_.timeout_seconds = read_seconds(text); });
    flags.option({"--time", "TIME",
                  "Stop after about this long, with the smallest program so far (default: 10m)"},
                 [this](const std::string& text) { reducer_.seconds = read_seconds(text); });
    flags.examples("impcheck shrink big.imp --test 'impcheck run {} | grep -q division-by-zero'");
  }

  Exit run(const Common& common) override {
    const std::string bytes = read_bytes(file_);
    reducer_.notation = common.syntax().value_or(canonical_notation());
    reducer_.model = common.model();
    handle_signals();
    const Reduced reduced = reduce(reducer_, file_, bytes, program_in(bytes, common));
    if (common.json()) {
      print_as_json(reduced);
    } else {
      print_text(reduced.text);
    }
    return is_interrupted() ? Exit::undecided : Exit::holds;
  }

  [[nodiscard]] std::optional<Program> program_in(const std::string& bytes,
                                                  const Common& common) const try {
    return read_input(common, make_source(file_ == "-" ? "<stdin>" : file_, bytes)).file.program;
  } catch (const InputError& error) {
    print_notice("impcheck: note: the file is shrunk as text, as it is no program (" +
                 std::string(split(error.what(), '\n').front()) + ")");
    return std::nullopt;
  }

  void print_as_json(const Reduced& reduced) const {
    Json object = {{"text", reduced.text},
                   {"bytes", as_literal(reduced.text)},
                   {"tests", reduced.tests},
                   {"complete", !is_interrupted()}};
    if (!reduced.program) {
      print_json(object);
      return;
    }
    object["text"] = Printer().print(*reduced.program,
                                     {.notation = &reducer_.notation, .layout = Layout::one_line});
    object["size"] = size(reduced.program->body());
    print_json(object, *reduced.program);
  }

  std::string file_;
  Reducer reducer_;
};

}  // namespace

std::unique_ptr<Command> shrink_command() { return std::make_unique<ShrinkCommand>(); }

}  // namespace imp
