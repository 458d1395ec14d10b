#include "harness/report/trace.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "generators/case.hpp"
#include "properties/toolchain.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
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

bool is_claim(Com c) { return c.is(Op::assert_) && !c.is_assumption(); }

/// Whether `c` has a command that `is_watched`. Adds the outermost loops that have none to `quiet`.
template <class Watched>
bool find_quiet_loops(Com c, const Watched& is_watched, std::vector<NodeId>& quiet) {
  bool any = false;
  for (const Com part : Statements{c}) {
    const std::size_t before = quiet.size();
    bool here = is_watched(part);
    if (part.is(Op::seq)) here = find_quiet_loops(part, is_watched, quiet);
    if (part.is(Op::if_)) {
      here = find_quiet_loops(part.then_branch(), is_watched, quiet);
      here |= find_quiet_loops(part.else_branch(), is_watched, quiet);
    }
    if (part.is(Op::while_)) here = find_quiet_loops(part.body(), is_watched, quiet);
    if (part.is(Op::while_) && !here) {
      quiet.resize(before);
      quiet.push_back(part.id());
    }
    any |= here;
  }
  return any;
}

/// Shows what the command in focus prints or asserts.
class Watcher {
 public:
  Watcher(const Setting& setting, const Observers& observers)
      : setting_(setting),
        observers_(observers),
        out_(observers.printed, kMaxPrintedBytes),
        valuation_(setting.model) {}

  [[nodiscard]] bool prints(Com c) const {
    return c.is(Op::print) || (c.is(Op::skip) && observers_.captions.contains(c.id()));
  }
  BoundedSink& out() { return out_; }

  void see(Configuration& k) {
    if (k.focus && is_claim(k.focus)) check(k.focus, k.state.store);
    if (!k.focus || !prints(k.focus) || out_.is_full()) return;
    std::vector<std::string> parts;
    if (const auto caption = observers_.captions.find(k.focus.id());
        caption != observers_.captions.end())
      parts.push_back(caption->second);
    if (k.at(Op::print)) parts.push_back(printed_value(setting_, k));
    out_.write(joined(parts, " "));
  }

  [[nodiscard]] bool has_decided_all() const { return has_decided_all_; }

 private:
  void check(Com c, const Store& store) {
    if (settled_.contains(c.id())) return;
    try {
      if (valuation_.holds(c.assertion(), store)) return;
      observers_.refuted(c, store);
    } catch (const FormulaTooLarge&) {
      has_decided_all_ = false;
    }
    settled_.insert(c.id());
  }

  const Setting& setting_;
  const Observers& observers_;
  BoundedSink out_;
  Valuation valuation_;
  std::set<NodeId> settled_;
  bool has_decided_all_ = true;
};

/// Evaluates parts of a program in the store where a run went wrong.
class Inquest {
 public:
  Inquest(const Setting& setting, const Run& result)
      : s_(setting, result.store), stop_(result.stop) {}

  /// What `c` would go wrong on, in the way that the run did.
  Term culprit(Com c) {
    if (!c.is(Op::assign) && !has_guard(c.op())) return {};
    const Term evaluated = c.is(Op::assign) ? Term(c.expression()) : Term(c.guard());
    if (const Stop stop = stop_of(evaluated); stop != Stop::none)
      return stop == stop_ ? innermost(evaluated) : Term();
    const bool is_unknown_variable =
        c.is(Op::assign) && s_.model().unset == Unset::error && !s_.store.has(c.var());
    return is_unknown_variable && stop_ == Stop::unset_variable ? Term(c) : Term();
  }

 private:
  Stop stop_of(Term t) {
    if (is_expression(t.op())) {
      std::ignore = eval_.aeval(Aexp(t), s_);
    } else {
      std::ignore = eval_.beval(Bexp(t), s_);
    }
    return std::exchange(s_.stop, Stop::none);
  }

  /// `t` goes wrong. Operands are evaluated from left to right, so the first that does is why.
  Term innermost(Term t) {
    std::vector<Term> spine = {t};  // It may be long, so it is searched by halves.
    while (spine.back().left()) spine.push_back(spine.back().left());
    t = *std::prev(
        std::ranges::partition_point(spine, [&](Term u) { return stop_of(u) != Stop::none; }));
    return t.right() && stop_of(t.right()) != Stop::none ? innermost(t.right()) : t;
  }

  Evaluator eval_;
  Execution s_;
  Stop stop_;
};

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

bool observe(const Setting& setting, const Program& program, const Store& start, const Run& result,
             const Observers& observers) {
  // Reductions are slow, so they are bounded, and long loops that show nothing go to the machine.
  constexpr std::uint64_t kMostReductions = 50'000'000;
  constexpr std::uint64_t kReductionsPerLeap = 100'000;
  Setting replay{setting.model, {.steps = UINT64_MAX}};
  const Setting unbounded = replay;
  Watcher watcher(unbounded, observers);
  bool prints = false;
  std::vector<NodeId> quiet;
  const auto is_watched = [&](Com c) {
    prints |= watcher.prints(c);
    return watcher.prints(c) || is_claim(c);
  };
  if (!find_quiet_loops(program.body(), is_watched, quiet)) return true;
  std::ranges::sort(quiet);
  const bool ends = result.terminates() || result.goes_wrong();
  const std::uint64_t most = prints && !result.is_unknown() ? UINT64_MAX : kMostReductions;
  if (result.is_unknown()) replay.budget.steps = result.steps;
  if (result.diverges())
    replay.budget.steps =
        reference_run({setting.model, {.steps = std::min(most, setting.budget.steps)}},
                      program.body(), start)
            .steps;

  const Toolchain tools;
  const SmallStep rules;
  Configuration k(tools.semantics(replay), program.body(), start);
  for (std::uint64_t next_leap = kReductionsPerLeap;
       k.state.steps < (watcher.out().is_full() ? kMostReductions : most);) {
    if (ends && k.state.steps >= next_leap && k.at(Op::while_) &&
        std::ranges::binary_search(quiet, k.focus.id())) {
      Run rest = tools.run(Engine::native, unbounded, k.focus, std::move(k.state.store));
      if (!rest.terminates()) return watcher.has_decided_all();
      k.state.store = std::move(rest.store);
      k.focus = {};
      next_leap = k.state.steps + kReductionsPerLeap;
    }
    watcher.see(k);
    if (!k.state.step() || !rules.reduce(k)) return watcher.has_decided_all();
  }
  if (prints) watcher.out().close();
  return false;
}

std::optional<Culprit> find_culprit(const Setting& setting, const Program& program,
                                    const Store& start, const Run& result) {
  Inquest inquest(setting, result);
  std::vector<Com> suspects = nodes_where<Com>(program.body(), is_command);
  std::erase_if(suspects, [&](Com c) { return !inquest.culprit(c); });
  // Most often only one command can go wrong in that store, and the run need not be repeated.
  if (suspects.size() > 1) {
    const Evaluator eval;
    const SmallStep rules;
    Configuration k({eval, {setting.model, {.steps = UINT64_MAX}}}, program.body(), start);
    while (k.state.step() && rules.reduce(k)) continue;
    std::erase_if(suspects, [&](Com c) { return c.id() != k.focus.id(); });
  }
  if (suspects.empty()) return std::nullopt;
  const Term term = inquest.culprit(suspects[0]);
  const std::uint32_t line = program.span(term.id()).line;
  return Culprit{line > 0 ? line : program.span(suspects[0].id()).line, term};
}

}  // namespace imp
