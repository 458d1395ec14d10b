#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "src/machine/register_code.hpp"

namespace imp {

/// Runs register code on machine words, by direct threading. Each handler performs an operation and
/// the one after it, which halves the indirect jumps. No operation tests a tag: a segment that
/// names a variable whose value is no word is switched off instead.
class WordEngine {
 public:
  /// Where the engine gave up, at the start of a segment.
  struct Exit {
    Pc pc;
    std::uint64_t steps;
    bool needs_plain_machine;  // Otherwise its allowance ran out.
  };

  WordEngine(RegisterCode code, Model model);

  [[nodiscard]] bool can_enter(Pc pc) const;
  /// Runs from `pc` until a jump finds that `steps` has reached `limit`.
  Exit run(Pc pc, std::uint64_t steps, std::uint64_t limit);
  /// The same, but it also stops at a jump to `sought` if `x`, which it holds, is then `word`.
  Exit run_seeking(Pc pc, std::uint64_t steps, std::uint64_t limit, Pc sought, Var x,
                   std::int64_t word);

  [[nodiscard]] bool holds(Var x) const { return holds_[index(x)] != 0; }
  [[nodiscard]] std::int64_t word(Var x) const { return code_.registers[index(x)]; }
  /// Gives `x` a word, or notes that its value is none.
  void set(Var x, std::optional<std::int64_t> word);

  // Native code works on the same words, and reads the same marks.
  [[nodiscard]] const RegisterCode& code() const { return code_; }
  [[nodiscard]] std::int64_t* words() { return code_.registers.data(); }
  [[nodiscard]] const std::uint8_t* mark_of(Var x) const { return &holds_[index(x)]; }

 private:
  struct Thread {
    const void* handler;
    const std::int64_t* a;
    const std::int64_t* b;
    union {
      std::int64_t* result;
      const Thread* target;
    };
    std::int64_t charge;
    Pc target_pc;
  };
  /// Until that many steps, a pause elsewhere or with another word is passed over.
  struct Sought {
    std::int64_t until = 0;
    Pc pc = 0;
    const std::int64_t* place = nullptr;
    std::int64_t word = 0;
  };
  struct Limits;
  enum class Flow : std::uint8_t;

  template <Action kAction, bool kNarrow>
  static Flow perform(const Thread*& at, std::int64_t& allowance, const Limits& limits);
  /// Called with no thread, it only sets `handlers_`.
  template <bool kNarrow>
  Exit dispatch(const Thread* at, std::int64_t steps_less_pc, std::int64_t limit);
  Exit enter(const Thread* at, std::int64_t steps_less_pc, std::int64_t limit);
  void link();
  void choose_handler(std::size_t operation);

  RegisterCode code_;
  Model model_;
  Sought sought_;
  const void* const* handlers_ = nullptr;  // By two actions.
  std::vector<Thread> threads_;
  std::vector<std::uint8_t> holds_;
  std::vector<std::uint32_t> blockers_;  // By operation: how many reasons it has to be off.
};

}  // namespace imp
