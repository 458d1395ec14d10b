#include "harness/report/trace.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "generators/case.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// Passes lines on until they have reached a size.
class BoundedSink {
 public:
  BoundedSink(const LineSink& sink, std::size_t bytes) : sink_(sink), room_(bytes) {}

  [[nodiscard]] bool is_full() const { return room_ == 0; }
  void write(const std::string& line) {
    if (line.size() + 1 >= room_) {
      close();
      return;
    }
    room_ -= line.size() + 1;
    sink_(line);
  }
  void close() {
    if (std::exchange(room_, 0) > 0) sink_("... (the rest is left out)");
  }

 private:
  const LineSink& sink_;
  std::size_t room_;
};

std::string printed_value(const Setting& setting, Configuration& k) {
  Execution s(setting, std::move(k.state.store));
  const Int value = k.eval->aeval(k.focus.expression(), s);
  k.state.store = std::move(s.store);
  return s.running() ? value.str() : fmt::format("no value ({})", name(s.stop));
}

}  // namespace

void trace_reductions(const Setting& setting, const Program& program, const Store& start,
                      const LineSink& sink) {
  constexpr std::size_t kShownContext = 4;
  BoundedSink out(sink, kMaxTraceBytes);
  reference_trace(
      setting, program.body(), start, [&](const Configuration& k, std::optional<Reduction> rule) {
        if (out.is_full()) return;
        std::string rest = k.focus ? to_short_line(k.focus, program) : "skip";
        for (std::size_t i = 0; i < k.context.size() && i <= kShownContext; ++i) {
          rest += "; " + (i < kShownContext
                              ? to_short_line(k.context[k.context.size() - 1 - i], program)
                              : "...");
        }
        out.write(fmt::format("{:>5}  {:<15}  {}  {}", k.state.steps, rule ? name(*rule) : "",
                              show(k.state.store, program.names), rest));
      });
}

void trace_transitions(const Setting& setting, const Program& program, const Store& start,
                       const LineSink& sink) {
  const Code code = Compiler().compile_program(program.body());
  BoundedSink out(sink, kMaxTraceBytes);
  std::ignore = Machine().run(setting, code, start, [&](const MachineState& m) {
    if (out.is_full()) return;
    std::vector<std::string> stack;
    stack.reserve(m.stack.size());
    for (const Int& value : m.stack) stack.push_back(value.str());
    out.write(fmt::format("{:>5}  pc {:<4} {:<14} [{}]  {}", m.s.steps, m.pc,
                          to_text(code[std::size_t(m.pc)], program.names), joined(stack, ", "),
                          show(m.s.store, program.names)));
  });
}

void trace_prints(const Setting& setting, const Program& program, const Store& start,
                  const Run& result, const LineSink& sink) {
  // Reductions are slow, so a run that was given up is followed only so far.
  constexpr std::uint64_t kUndecidedSteps = 50'000'000;
  Setting replay{setting.model, {.steps = UINT64_MAX}};
  if (result.is_unknown()) replay.budget.steps = std::min(result.steps, kUndecidedSteps);
  if (result.diverges()) replay.budget.steps = reference_run(setting, program.body(), start).steps;
  const Evaluator eval;
  const SmallStep rules;
  BoundedSink out(sink, kMaxPrintedBytes);
  Configuration k({eval, replay}, program.body(), start);
  while (!out.is_full()) {
    if (k.at(Op::print)) out.write(printed_value(replay, k));
    if (!k.state.step() || !rules.reduce(k)) break;
  }
  if (result.is_unknown() && result.steps > kUndecidedSteps) out.close();
}

}  // namespace imp
