#include <memory>
#include <string>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "src/core/walk.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

class Fmt final : public Command {
  void declare(Flags& flags) override {
    flags.required({"FILE", "", "The program, in any dialect"}, file_);
    flags.option(
        {"--to", "SYNTAX",
         "Print in this built-in syntax or template file (default: done, the canonical syntax)"},
        [this](const std::string& name) { notation_ = find_notation(name); });
    flags.examples(
        "impcheck fmt lecture.imp          # see how the file was understood\nimpcheck fmt "
        "lecture.imp --to c   # translate it to C-like syntax");
  }

  Exit run(const Common& common) override {
    const Input input = read_input(common, file_);
    const Program& program = input.file.program;
    if (input.model != common.model() && !nodes_where(program.body(), is_division).empty())
      print_notice("impcheck: note: as IMP, this program needs --division trunc");
    const std::string text = Printer().print(program, {&notation_});
    if (common.json()) {
      print_json({{"text", text}}, program);
    } else {
      print_line(text);
    }
    return Exit::holds;
  }

  std::string file_;
  Notation notation_ = canonical_notation();
};

}  // namespace

std::unique_ptr<Command> fmt_command() { return std::make_unique<Fmt>(); }

}  // namespace imp
