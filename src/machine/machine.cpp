#include "src/machine/machine.hpp"

#include <utility>

#include "src/semantics/lasso.hpp"

namespace imp {

namespace {

bool stuck(MachineState& m, Stop why) {
  m.s.end(why);
  return false;
}

[[gnu::always_inline]] inline bool push(MachineState& m, const Int& value) {
  m.stack.push_back(value);
  return true;
}

}  // namespace

template <Op kOp>
[[gnu::always_inline]] inline bool Machine::operate(MachineState& m, Pc offset, Pc& next) const {
  if (m.stack.size() < 2) return stuck(m, Stop::stack_underflow);
  Int& n2 = m.stack.back();
  Int& n1 = *(&n2 - 1);
  if constexpr (is_arithmetic(kOp)) {
    n1 = trans_arithmetic(kOp, n1, n2, m.s);
  } else {
    if (trans_condition(kOp, n1, n2)) next = trans_branch(next - 1, offset);
    m.stack.pop_back();
  }
  m.stack.pop_back();
  return !is_arithmetic(kOp) || m.s.running();
}

[[gnu::always_inline]] inline bool Machine::execute(const Instruction& i, MachineState& m,
                                                    Pc& next) const {
  // Half of all transitions push, and a test for them is cheaper than the jump of a `switch`.
  if (i.opcode == Opcode::var) {
    if (m.s.store.has(i.var())) [[likely]]
      return push(m, m.s.store[i.var()]);
    return push(m, m.s.read(i.var())) && m.s.running();
  }
  if (i.opcode == Opcode::const_ && m.s.is_plain(i.value)) return push(m, i.value);
  switch (i.opcode) {
    case Opcode::const_: return push(m, m.s.fit(i.value)) && m.s.running();
    case Opcode::setvar:
      if (m.stack.empty()) return stuck(m, Stop::stack_underflow);
      trans_setvar(i.var(), m);
      return m.s.running();
    case Opcode::add: return operate<Op::add>(m, i.operand, next);
    case Opcode::sub: return operate<Op::sub>(m, i.operand, next);
    case Opcode::mul: return operate<Op::mul>(m, i.operand, next);
    case Opcode::div: return operate<Op::div>(m, i.operand, next);
    case Opcode::mod: return operate<Op::mod>(m, i.operand, next);
    case Opcode::branch: next = trans_branch(next - 1, i.operand); return true;
    case Opcode::beq: return operate<Op::eq>(m, i.operand, next);
    case Opcode::bne: return operate<Op::ne>(m, i.operand, next);
    case Opcode::blt: return operate<Op::lt>(m, i.operand, next);
    case Opcode::ble: return operate<Op::le>(m, i.operand, next);
    case Opcode::bgt: return operate<Op::gt>(m, i.operand, next);
    case Opcode::bge: return operate<Op::ge>(m, i.operand, next);
    case Opcode::var:
    case Opcode::halt: break;
  }
  return false;
}

[[gnu::always_inline]] inline bool Machine::step(std::span<const Instruction> code,
                                                 MachineState& m) const {
  const Pc pc = m.pc;
  if (std::size_t(pc) >= code.size()) [[unlikely]]
    return stuck(m, Stop::outside_code);
  const Instruction& i = code[std::size_t(pc)];
  if (m.s.steps == m.s.budget().steps) [[unlikely]]
    return i.opcode != Opcode::halt && stuck(m, Stop::out_of_steps);
  Pc next = pc + 1;
  if (!execute(i, m, next)) return false;
  if (next <= pc && m.stack.size() > kMaxStack) return stuck(m, Stop::value_too_large);
  ++m.s.steps;
  m.pc = next;
  return true;
}

bool Machine::transition(const Code& code, MachineState& m) const {
  return m.s.running() && step(code, m);
}

template <class Proceed>
[[gnu::flatten]] void Machine::run_while(std::span<const Instruction> code, MachineState& m,
                                         const Proceed& proceed) const {
  Lasso lasso;
  Pc kept_pc = 0;
  Stack kept_stack;
  const auto same_control = [&] { return m.pc == kept_pc && m.stack == kept_stack; };
  const auto keep_control = [&] {
    kept_pc = m.pc;
    kept_stack = m.stack;
  };
  for (Pc from = m.pc; proceed() && step(code, m); from = m.pc) {
    // Every cycle has a backward jump.
    if (m.pc <= from && lasso.closes(m.s.store, same_control, keep_control)) {
      m.s.end(Stop::lasso);
      return;
    }
  }
}

void Machine::run_within(const Code& code, Pc from, Pc to, MachineState& m) const {
  if (m.s.running()) run_while(code, m, [&] { return m.pc >= from && m.pc < to; });
}

Run Machine::run(const Setting& setting, const Code& code, Store store,
                 const Observer& observe) const {
  MachineState m(setting, std::move(store));
  if (observe) {
    run_while(code, m, [&] {
      observe(m);
      return true;
    });
  } else {
    run_while(code, m, [] { return true; });
  }
  return m.s.finish();
}

}  // namespace imp
