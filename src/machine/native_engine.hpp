#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "src/machine/word_engine.hpp"
#include "src/machine/x86_64.hpp"
#include "src/support/executable_memory.hpp"

namespace imp {

/// When a region is assembled.
enum class Assembling : std::uint8_t { when_hot, at_once };

/// Runs regions of a word engine's code as machine code, on that engine's words. It may stop at the
/// start of any segment, so whatever it cannot do is left to that engine.
class NativeEngine {
 public:
  struct Position {
    Pc pc;
    std::uint64_t steps;
  };

  NativeEngine(const Backend& rules, WordEngine& engine, Model model, Assembling assembling);

  [[nodiscard]] bool can_enter(Pc pc) const;
  /// Runs at most until a backward jump finds that `steps` has reached `limit`. Until the region is
  /// hot, it only counts the call and stays where it is.
  Position run(Position from, std::uint64_t limit);
  /// Must be told when a variable is given a value that is no word.
  void distrust(Var x);

 private:
  struct Loaded {
    Assembly assembly;
    ExecutableMemory memory;
  };
  struct Slot {
    std::size_t calls = 0;
    std::unique_ptr<Loaded> loaded;
  };

  const Loaded* code_for(std::size_t region);

  const Backend& rules_;
  WordEngine& engine_;
  Model model_;
  Assembling assembling_;
  ControlFlow flow_;
  std::vector<Slot> slots_;  // By region.
  VarSet distrusted_;
  bool is_refused_ = !has_assembler();
};

}  // namespace imp
