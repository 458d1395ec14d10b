#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "cli/command.hpp"
#include "cli/input.hpp"
#include "cli/output.hpp"
#include "properties/toolchain.hpp"

namespace imp {
namespace {

enum class DomainName : std::uint8_t { intervals, signs };
constexpr std::string_view name(DomainName domain) {
  switch (domain) {
    case DomainName::intervals: return "intervals";
    case DomainName::signs: return "signs";
  }
  return {};
}

class Analyze final : public Command {
  void declare(Flags& flags) override {
    flags.required(
        {"FILE", "", "The program to analyse; it is printed with what was found as annotations"},
        file_);
    flags.list({"--set", "x=0..10",
                "The range that a variable starts in, such as 0..10, ..5, 3.. or 7; the other "
                "variables may start with any value"},
               settings_);
    flags.choice<Strategy>("--strategy",
                           "How to find a loop's invariant: by widening with thresholds and then "
                           "narrowing (default), or in Bertot's three stages",
                           strategy_);
    flags.choice<DomainName>(
        "--domain", "What to find out about each variable: its range (default), or only its sign",
        domain_);
    flags.examples(
        "impcheck analyze corpus/programs/division.imp --set a=0..100 --set b=1..\nimpcheck "
        "analyze p.imp | impcheck verify -");
  }

  Ranges start_of(Program& program, Model model) const {
    Ranges start(program.names.size());
    for (const Var x : program.declared.elements()) start[index(x)] = Interval::exactly(0);
    read_settings(settings_, program.names, [&](Var x, std::string_view text) {
      start.resize(program.names.size());
      start[index(x)] = read_interval(text);
      if (Intervals::meet(start[index(x)], range_of(model)).is_empty()) {
        throw InputError(fmt::format("the range has no value of --ints {}", name(model.ints)));
      }
    });
    return start;
  }

  Exit run(const Common& common) override {
    Input input = read_input(common, file_);
    Program& program = input.file.program;
    const Ranges start = start_of(program, input.model);
    const Toolchain tools;
    const auto annotate = [&](const auto& analyser) {
      return analyser.annotate(program, start, Annotation::every_point);
    };
    Analysis analysis = domain_ == DomainName::signs
                            ? annotate(tools.analyser<Signs>(input.model, strategy_))
                            : annotate(tools.analyser<Intervals>(input.model, strategy_));
    if (input.model.unset != Unset::zero) give_every_variable(analysis.annotated);
    std::vector<std::uint32_t> dead_lines;
    dead_lines.reserve(analysis.dead.size());
    for (const NodeId statement : analysis.dead) dead_lines.push_back(program.span(statement).line);
    if (common.json()) {
      print_json({{"ranges", analysis.end ? to_json(*analysis.end, program.names) : Json()},
                  {"dead_lines", dead_lines},
                  {"text", to_text(analysis.annotated)}});
      return Exit::holds;
    }
    print_line(to_text(analysis.annotated));
    for (const std::uint32_t line : dead_lines)
      print_line(fmt::format("// dead code at line {} of the source", line));
    print_line(analysis.end ? "// at the end: " + show(*analysis.end, program.names)
                            : "// the end is unreachable");
    return Exit::holds;
  }

  std::string file_;
  std::vector<std::string> settings_;
  Strategy strategy_ = Strategy::widen_narrow;
  DomainName domain_ = DomainName::intervals;
};

}  // namespace

std::unique_ptr<Command> analyze_command() { return std::make_unique<Analyze>(); }

}  // namespace imp
