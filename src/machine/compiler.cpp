#include "src/machine/compiler.hpp"

#include <utility>

#include "src/core/walk.hpp"

namespace imp {

void Compiler::jump(Opcode opcode, Label& label, Code& code) {
  code.push_back({opcode, label.last_jump});
  label.last_jump = std::int32_t(length(code) - 1);
}

void Compiler::place(Label label, Pc target, Code& code) const {
  for (Pc at = label.last_jump; at >= 0;) {
    at = std::exchange(code[std::size_t(at)].operand, offset(at, target));
  }
}

std::int32_t Compiler::offset(Pc jump, Pc target) const {
  return std::int32_t(target - (jump + 1));
}

void Compiler::compile_expr(Aexp e, Code& code) const {
  switch (e.kind()) {
    case AexpKind::var: code.push_back(Instruction::on(Opcode::var, e.var())); break;
    case AexpKind::num: code.push_back({Opcode::const_, 0, e.value()}); break;
    case AexpKind::arithmetic:
      compile_expr(e.left(), code);
      compile_expr(e.right(), code);
      code.push_back({kOpcodeOf[e.op()]});
      break;
    case AexpKind::ite: no_such_case();
  }
}

void Compiler::compile_test(Bexp b, bool when, Label& label, Code& code) const {
  switch (b.kind()) {
    case BexpKind::true_:
    case BexpKind::false_:
      if (b.is(Op::true_) == when) jump(Opcode::branch, label, code);
      break;
    case BexpKind::comparison:
      compile_expr(b.lhs(), code);
      compile_expr(b.rhs(), code);
      jump(kOpcodeOf[when ? b.op() : negated(b.op())], label, code);
      break;
    case BexpKind::not_: compile_test(b.operand(), !when, label, code); break;
    case BexpKind::and_:
    case BexpKind::or_: {
      const bool decisive = b.is(Op::or_);  // The left value that makes the right needless.
      Label past;
      compile_test(b.left(), decisive, decisive == when ? label : past, code);
      compile_test(b.right(), when, label, code);
      place(past, length(code), code);
      break;
    }
    case BexpKind::implies:
    case BexpKind::call: no_such_case();
  }
}

void Compiler::compile_bool_expr(Bexp b, Pc offset, Code& code) const {
  Label otherwise;
  compile_test(b, false, otherwise, code);
  place(otherwise, length(code) + offset, code);
}

void Compiler::compile_assign(Com c, Code& code) const {
  compile_expr(c.expression(), code);
  code.push_back(Instruction::on(Opcode::setvar, c.var()));
}

void Compiler::compile_seq(Com c, Code& code) const {
  for (const Com part : Statements{c}) compile_cmd(part, code);
}

void Compiler::compile_if(Com c, Code& code) const {
  Label otherwise;
  Label past;
  compile_test(c.guard(), false, otherwise, code);
  compile_cmd(c.then_branch(), code);
  jump(Opcode::branch, past, code);
  place(otherwise, length(code), code);
  compile_cmd(c.else_branch(), code);
  place(past, length(code), code);
}

void Compiler::compile_while(Com c, Code& code) const {
  const Pc head = length(code);
  Label past;
  compile_test(c.guard(), false, past, code);
  compile_cmd(c.body(), code);
  code.push_back({Opcode::branch, offset(length(code), head)});
  place(past, length(code), code);
}

void Compiler::compile_cmd(Com c, Code& code) const {
  switch (c.kind()) {
    case ComKind::assign: compile_assign(c, code); break;
    case ComKind::seq: compile_seq(c, code); break;
    case ComKind::if_: compile_if(c, code); break;
    case ComKind::while_: compile_while(c, code); break;
    case ComKind::skip:
    case ComKind::assert_:
    case ComKind::print: break;
  }
}

Code Compiler::compile_program(Com c) const {
  Code code;
  code.reserve(c.tree().size() + 1);
  compile_cmd(c, code);
  code.push_back({Opcode::halt});
  return code;
}

}  // namespace imp
