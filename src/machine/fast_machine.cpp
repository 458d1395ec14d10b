#include "src/machine/fast_machine.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "src/machine/native_engine.hpp"
#include "src/machine/word_engine.hpp"

namespace imp {
namespace {

/// Passes control between the word engine and the plain machine. A variable's value is in the
/// engine if the engine holds it, and in the plain machine's store if not.
class FastMachine {
 public:
  FastMachine(const Translator& translator, const Setting& setting, const Code& code, Store store)
      : code_(code),
        engine_(translator.translate(code, store.size(), setting.model), setting.model),
        m_(setting, std::move(store)) {
    for (const Var x : m_.s.store.all()) engine_.set(x, m_.s.store[x].to_word());
  }

  /// Native code never runs where `watch` would act, so it changes nothing but the speed.
  void use_native_code(const Backend& backend, Assembling assembling) {
    backend_ = &backend;
    assembling_ = assembling;
    next_native_ = assembling == Assembling::at_once ? 0 : kLeastWindow + code_.size();
  }

  void stop_watching() { next_keep_ = UINT64_MAX; }

  NativeRun run() {
    // Only jumps test the budget, so the last straight run of code is left to the plain machine.
    const std::uint64_t budget = m_.s.budget().steps;
    const std::uint64_t last_stretch = budget - std::min<std::uint64_t>(budget, 2 * code_.size());
    for (bool going = true; going;) {
      if (m_.s.steps >= next_native_ && m_.s.steps >= watch_until_ && m_.stack.empty())
        run_natively(std::min(next_keep_, last_stretch));
      bool needs_plain_machine = true;
      if (m_.s.steps < last_stretch && m_.stack.empty() && engine_.can_enter(m_.pc)) {
        const WordEngine::Exit exit = run_threaded(std::min(next_keep_, last_stretch));
        m_.pc = exit.pc;
        m_.s.steps = exit.steps;
        needs_plain_machine = exit.needs_plain_machine;
      }
      going = needs_plain_machine ? plain_transition() : watch();
    }
    for (const Var x : m_.s.store.all()) fetch(x);
    return {m_.s.finish(), native_steps_};
  }

 private:
  static constexpr std::uint64_t kLeastWindow = 1U << 14U;

  /// Comes back at each jump that `watch` must see, or that native code may take over from.
  WordEngine::Exit run_threaded(std::uint64_t limit) {
    const std::uint64_t steps = m_.s.steps;
    if (steps >= watch_until_) return engine_.run(m_.pc, steps, std::min(limit, next_native_));
    const bool can_seek = kept_store_.size() > 0 && engine_.holds(differed_);
    const std::optional<std::int64_t> kept =
        can_seek ? kept_store_[differed_].to_word() : std::nullopt;
    if (!kept) return engine_.run(m_.pc, steps, 0);
    return engine_.run_seeking(m_.pc, steps, std::min(limit, watch_until_), kept_pc_, differed_,
                               *kept);
  }

  /// Stops short of `limit`, since only backward jumps test it.
  void run_natively(std::uint64_t limit) {
    constexpr std::uint64_t kWorthEntering = 64;
    constexpr std::uint64_t kBetweenAttempts = 1024;
    if (!native_)
      native_ = std::make_unique<NativeEngine>(*backend_, engine_, m_.s.model(), assembling_);
    if (!native_->can_enter(m_.pc)) return;
    const std::uint64_t before = m_.s.steps;
    if (const std::uint64_t margin = 2 * code_.size(); before + margin < limit) {
      const NativeEngine::Position reached = native_->run({m_.pc, before}, limit - margin);
      m_.pc = reached.pc;
      m_.s.steps = reached.steps;
    }
    native_steps_ += m_.s.steps - before;
    const bool is_worth_it =
        m_.s.steps - before >= kWorthEntering || assembling_ == Assembling::at_once;
    next_native_ = m_.s.steps + (is_worth_it ? 1 : kBetweenAttempts);
  }
  void fetch(Var x) {
    if (engine_.holds(x)) m_.s.store.set(x, engine_.word(x));
  }

  bool plain_transition() {
    if (std::size_t(m_.pc) >= code_.size()) return plain_.transition(code_, m_);
    const Instruction& i = code_[std::size_t(m_.pc)];
    const Pc from = m_.pc;
    if (i.opcode == Opcode::var) fetch(i.var());
    if (!plain_.transition(code_, m_)) return false;
    if (i.opcode == Opcode::setvar) {
      engine_.set(i.var(), m_.s.store[i.var()].to_word());
      if (native_ && !engine_.holds(i.var())) native_->distrust(i.var());
    }
    return m_.pc == from + 1 || watch();
  }

  bool differs(Var x) {
    fetch(x);
    return m_.s.store[x] != kept_store_[x];
  }

  bool is_kept_state() {
    if (m_.pc != kept_pc_ || m_.stack != kept_stack_) return false;
    if (kept_store_.size() > 0 && differs(differed_)) return false;
    for (const Var x : kept_store_.all()) {
      differed_ = x;
      if (differs(x)) return false;
    }
    return true;
  }

  /// Called after a jump. Brent's method, except that in a long run each kept state is compared
  /// with only the first few that follow it. That window grows, so every cycle is found in time.
  bool watch() {
    const std::uint64_t steps = m_.s.steps;
    if (steps < watch_until_ && is_kept_state()) {
      m_.s.end(Stop::lasso);
      return false;
    }
    if (steps >= next_keep_) {
      for (const Var x : m_.s.store.all()) fetch(x);
      kept_store_ = m_.s.store;
      kept_stack_ = m_.stack;
      kept_pc_ = m_.pc;
      watch_until_ = steps + std::max(kLeastWindow, steps / 256);
      next_keep_ = (2 * steps) + kept_store_.size();
    }
    return true;
  }

  const Code& code_;
  Machine plain_;
  WordEngine engine_;
  MachineState m_;

  Store kept_store_;
  Stack kept_stack_;
  Pc kept_pc_ = 0;
  Var differed_{};
  std::uint64_t watch_until_ = 0;
  std::uint64_t next_keep_ = 0;

  const Backend* backend_ = nullptr;
  Assembling assembling_ = Assembling::when_hot;
  std::unique_ptr<NativeEngine> native_;  // Made once the run has gone on for a while.
  std::uint64_t next_native_ = UINT64_MAX;
  std::uint64_t native_steps_ = 0;
};

}  // namespace

Run run_fast(const Translator& translator, const Setting& setting, const Code& code, Store store) {
  return FastMachine(translator, setting, code, std::move(store)).run().run;
}

NativeRun run_native(const Translator& translator, const Backend& backend, const Setting& setting,
                     const Code& code, Store store) {
  FastMachine machine(translator, setting, code, std::move(store));
  if (has_assembler()) machine.use_native_code(backend, Assembling::when_hot);
  return machine.run();
}

NativeRun run_native_at_once(const Translator& translator, const Backend& backend,
                             const Setting& setting, const Code& code, Store store) {
  FastMachine machine(translator, setting, code, std::move(store));
  machine.use_native_code(backend, Assembling::at_once);
  machine.stop_watching();
  return machine.run();
}

std::optional<std::string_view> native_skip_reason() {
  if (!has_assembler()) return "this build has no native engine, which needs x86-64 and Xbyak";
  static const bool is_allowed =
      ExecutableMemory::holding(std::array<std::uint8_t, 1>{}).has_value();
  if (!is_allowed) return "the system refuses executable memory";
  return std::nullopt;
}

}  // namespace imp
