#include "harness/trace.hpp"

#include <fmt/core.h>

#include "generators/case.hpp"
#include "src/syntax/text.hpp"

namespace imp {

void trace_reductions(const Setting& setting, const Program& program, const Store& start,
                      const LineSink& sink) {
  constexpr std::size_t kShownContext = 4;
  reference_trace(
      setting, program.body(), start, [&](const Configuration& k, std::optional<Reduction> rule) {
        std::string rest = k.focus ? to_short_line(k.focus, program) : "skip";
        for (std::size_t i = 0; i < k.context.size() && i <= kShownContext; ++i) {
          rest += "; " + (i < kShownContext
                              ? to_short_line(k.context[k.context.size() - 1 - i], program)
                              : "...");
        }
        sink(fmt::format("{:>5}  {:<15}  {}  {}", k.state.steps, rule ? name(*rule) : "",
                         show(k.state.store, program.names), rest));
      });
}

void trace_transitions(const Setting& setting, const Program& program, const Store& start,
                       const LineSink& sink) {
  const Code code = Compiler().compile_program(program.body());
  std::ignore = Machine().run(setting, code, start, [&](const MachineState& m) {
    std::vector<std::string> stack;
    stack.reserve(m.stack.size());
    for (const Int& value : m.stack) stack.push_back(value.str());
    sink(fmt::format("{:>5}  pc {:<4} {:<14} [{}]  {}", m.s.steps, m.pc,
                     to_text(code[std::size_t(m.pc)], program.names), joined(stack, ", "),
                     show(m.s.store, program.names)));
  });
}

void trace_prints(const Setting& setting, const Program& program, const Store& start,
                  const LineSink& sink) {
  const Evaluator eval;
  Configuration k({eval, setting}, program.body(), start);
  std::size_t bytes = 0;
  // As far as the reduction semantics goes, which stops at a repeated configuration.
  const std::uint64_t steps = reference_run(setting, program.body(), start).steps;
  for (std::uint64_t step = 0; step <= steps; ++step) {
    if (k.at(Op::print)) {
      Execution s(setting, std::move(k.state.store));
      const Int value = eval.aeval(k.focus.operand(), s);
      const std::string line =
          s.running() ? value.str() : fmt::format("no value ({})", name(s.stop));
      k.state.store = std::move(s.store);
      bytes += line.size() + 1;
      sink(bytes > kMaxPrintedBytes ? "... (further prints are left out)" : line);
    }
    if (bytes > kMaxPrintedBytes || !SmallStep().reduce(k)) return;
  }
}

}  // namespace imp
