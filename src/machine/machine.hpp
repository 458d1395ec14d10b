#pragma once

#include <functional>
#include <span>

#include "src/machine/code.hpp"
#include "src/semantics/execution.hpp"

namespace imp {

using Stack = std::vector<Int>;  // The top is last.

/// `(pc, σ, s)`
struct MachineState {
  MachineState(const Setting& setting, Store store) : s(setting, std::move(store)) {
    stack.reserve(16);
  }

  Pc pc = 0;
  Stack stack;
  Execution s;
};

/// The stack machine, one transition at a time (leroy09 3.1). It takes any code: where no
/// transition applies, the run goes wrong.
class Machine {
 public:
  using Observer = std::function<void(const MachineState&)>;
  /// Code that only pushes never repeats a state, and must not fill the memory.
  static constexpr std::size_t kMaxStack = std::size_t{1} << 22U;

  virtual ~Machine() = default;

  [[nodiscard]] Run run(const Setting& setting, const Code& code, Store store,
                        const Observer& observe = {}) const;
  /// Runs until the machine halts, stops, or has its counter outside `[from, to)`.
  void run_within(const Code& code, Pc from, Pc to, MachineState& m) const;
  /// `C ⊢ m → m'`. False where the machine has halted or stopped.
  bool transition(const Code& code, MachineState& m) const;

 protected:
  // Defined here, so that the compiler can inline a rule wherever it has not been replaced.
  [[gnu::always_inline]] virtual Int trans_arithmetic(Op op, const Int& n1, const Int& n2,
                                                      Execution& s) const {
    return s.apply(op, n1, n2);
  }
  [[nodiscard, gnu::always_inline]] virtual bool trans_condition(Op op, const Int& n1,
                                                                 const Int& n2) const {
    return compare(op, n1, n2);
  }
  /// The position that the jump at `pc` leads to.
  [[nodiscard]] virtual Pc trans_branch(Pc pc, Pc offset) const { return pc + 1 + offset; }
  [[gnu::always_inline]] virtual void trans_setvar(Var x, MachineState& m) const {
    m.s.write(x, std::move(m.stack.back()));
    m.stack.pop_back();
  }

 private:
  // Each is false where the machine halts or stops. A jump changes `next`.
  template <Op kOp>
  bool operate(MachineState& m, Pc offset, Pc& next) const;
  bool execute(const Instruction& i, MachineState& m, Pc& next) const;
  bool step(std::span<const Instruction> code, MachineState& m) const;
  template <class Proceed>
  void run_while(std::span<const Instruction> code, MachineState& m, const Proceed& proceed) const;
};

}  // namespace imp
