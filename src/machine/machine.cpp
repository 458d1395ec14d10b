#include "src/machine/machine.hpp"

#include "src/semantics/lasso.hpp"

namespace imp {

Int Machine::trans_arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const {
  return s.apply(op, n1, n2);
}

bool Machine::trans_condition(Op op, const Int& n1, const Int& n2) const {
  return compare(op, n1, n2);
}

Pc Machine::trans_branch(Pc pc, Pc offset) const { return pc + 1 + offset; }

void Machine::trans_setvar(Var x, MachineState& m) const {
  m.s.write(x, std::move(m.stack.back()));
  m.stack.pop_back();
}

[[gnu::always_inline]] inline bool Machine::step(const Code& code, MachineState& m) const {
  const auto stuck = [&](Stop why) {
    m.s.end(why);
    return false;
  };
  if (std::size_t(m.pc) >= code.size()) return stuck(Stop::outside_code);
  const Instruction& i = code[std::size_t(m.pc)];
  if (i.opcode == Opcode::halt) return false;
  if (m.s.steps == m.s.budget().steps) return stuck(Stop::out_of_steps);
  Stack& stack = m.stack;
  Pc next = m.pc + 1;
  if (i.opcode <= Opcode::var) {
    stack.push_back(i.opcode == Opcode::var ? m.s.read(i.var()) : m.s.fit(i.value));
  } else if (i.opcode == Opcode::setvar) {
    if (stack.empty()) return stuck(Stop::stack_underflow);
    trans_setvar(i.var(), m);
  } else if (i.opcode == Opcode::branch) {
    next = trans_branch(m.pc, i.operand);
  } else {
    if (stack.size() < 2) return stuck(Stop::stack_underflow);
    Int& n1 = stack[stack.size() - 2];
    if (is_arithmetic(i.opcode)) {
      n1 = trans_arithmetic(op_of(i.opcode), n1, stack.back(), m.s);
    } else {
      if (trans_condition(op_of(i.opcode), n1, stack.back())) next = trans_branch(m.pc, i.operand);
      stack.pop_back();
    }
    stack.pop_back();
  }
  if (!m.s.running()) return false;
  if (next <= m.pc && stack.size() > kMaxStack) return stuck(Stop::value_too_large);
  ++m.s.steps;
  m.pc = next;
  return true;
}

bool Machine::transition(const Code& code, MachineState& m) const { return step(code, m); }

template <class Proceed>
void Machine::run_while(const Code& code, MachineState& m, const Proceed& proceed) const {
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
  run_while(code, m, [&] { return m.pc >= from && m.pc < to; });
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
