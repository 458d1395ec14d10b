#include "src/machine/compiler.hpp"

#include "src/syntax/walk.hpp"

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

void Compiler::compile_expr(Term e, Code& code) const {
  if (e.is(Op::var)) {
    code.push_back(Instruction::on(Opcode::var, e.var()));
  } else if (e.is(Op::num)) {
    code.push_back({Opcode::const_, 0, e.value()});
  } else {
    compile_expr(e.left(), code);
    compile_expr(e.right(), code);
    code.push_back({opcode_of(e.op())});
  }
}

void Compiler::compile_test(Term b, bool when, Label& label, Code& code) const {
  if (is_comparison(b.op())) {
    compile_expr(b.left(), code);
    compile_expr(b.right(), code);
    jump(opcode_of(when ? b.op() : negated(b.op())), label, code);
  } else if (b.is(Op::not_)) {
    compile_test(b.operand(), !when, label, code);
  } else if (is_connective(b.op())) {
    const bool decisive = b.is(Op::or_);  // The left value that makes the right needless.
    Label past;
    compile_test(b.left(), decisive, decisive == when ? label : past, code);
    compile_test(b.right(), when, label, code);
    place(past, length(code), code);
  } else if (b.is(Op::true_) == when) {
    jump(Opcode::branch, label, code);
  }
}

void Compiler::compile_bool_expr(Term b, Pc offset, Code& code) const {
  Label otherwise;
  compile_test(b, false, otherwise, code);
  place(otherwise, length(code) + offset, code);
}

void Compiler::compile_assign(Term c, Code& code) const {
  compile_expr(c.operand(), code);
  code.push_back(Instruction::on(Opcode::setvar, c.var()));
}

void Compiler::compile_seq(Term c, Code& code) const {
  for (const Term part : Statements{c}) compile_cmd(part, code);
}

void Compiler::compile_if(Term c, Code& code) const {
  Label otherwise;
  Label past;
  compile_test(c.guard(), false, otherwise, code);
  compile_cmd(c.then_branch(), code);
  jump(Opcode::branch, past, code);
  place(otherwise, length(code), code);
  compile_cmd(c.else_branch(), code);
  place(past, length(code), code);
}

void Compiler::compile_while(Term c, Code& code) const {
  const Pc head = length(code);
  Label past;
  compile_test(c.guard(), false, past, code);
  compile_cmd(c.body(), code);
  code.push_back({Opcode::branch, offset(length(code), head)});
  place(past, length(code), code);
}

void Compiler::compile_cmd(Term c, Code& code) const {
  switch (c.op()) {
    case Op::assign: compile_assign(c, code); break;
    case Op::seq: compile_seq(c, code); break;
    case Op::if_: compile_if(c, code); break;
    case Op::while_: compile_while(c, code); break;
    default: break;
  }
}

Code Compiler::compile_program(Term c) const {
  Code code;
  code.reserve(c.tree().size() + 1);
  compile_cmd(c, code);
  code.push_back({Opcode::halt});
  return code;
}

}  // namespace imp
