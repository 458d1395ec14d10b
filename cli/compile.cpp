#include <memory>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "src/machine/compiler.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

class Compile final : public Command {
  void declare(Flags& flags) override {
    flags.required(
        {"FILE", "", "The program to compile; its code is printed one instruction to a line"},
        file_);
    flags.examples("echo 'while x < 3 do x := x + 1 done' | impcheck compile -");
  }

  Exit run(const Common& common) override {
    const Program program = read_input(common, file_).file.program;
    const std::vector<std::string> code =
        to_text(Compiler().compile_program(program.body()), program.names);
    if (common.json()) {
      print_json({{"code", code}});
    } else {
      print_line(joined(code, "\n"));
    }
    return Exit::holds;
  }

  std::string file_;
};

}  // namespace

std::unique_ptr<Command> compile_command() { return std::make_unique<Compile>(); }

}  // namespace imp
