#include "src/optimize/dce.hpp"

#include <memory>
#include <string>

#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

class Dce final : public Command {
  void declare(Flags& flags) override {
    flags.required({"FILE", "", "The program to remove dead assignments from"}, file_);
    flags.required({"--live", "LIST",
                    "The variables whose final values must be kept, such as q,r; '' for none"},
                   live_);
    flags.examples("impcheck dce corpus/programs/division.imp --live r");
  }

  Exit run(const Common& common) override {
    Program program = read_input(common, file_).file.program;
    const std::size_t named = program.names.size();
    const VarSet live = read_variables(live_, program.names);
    for (const Var x : live.elements()) {
      if (index(x) >= named)
        print_notice("impcheck: --live: the program never names '" + program.names[x] + "'");
    }
    const VarSet before = Liveness().live(program.body(), live);
    const Program result = DeadCode().eliminate(Liveness(), program, live);
    if (common.json()) {
      print_json({{"text", to_line(result)}, {"live_before", spell(before, program.names)}},
                 result);
    } else {
      print_line("// live before: " + show(before, program.names) + "\n" + to_text(result));
    }
    return Exit::holds;
  }

  std::string file_;
  std::string live_;
};

}  // namespace

std::unique_ptr<Command> dce_command() { return std::make_unique<Dce>(); }

}  // namespace imp
