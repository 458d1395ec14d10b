#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "src/syntax/integer.hpp"
#include "src/syntax/op.hpp"
#include "src/syntax/variables.hpp"

namespace imp {

/// Leroy's instructions (leroy09 3.1), with the other operators and comparisons added. Those two
/// groups stand in the same order as in `Op`.
enum class Opcode : std::uint8_t {
  const_,
  var,
  setvar,
  add,
  sub,
  mul,
  div,
  mod,
  branch,
  beq,
  bne,
  blt,
  ble,
  bgt,
  bge,
  halt,
};

constexpr bool is_arithmetic(Opcode code) { return code >= Opcode::add && code <= Opcode::mod; }
constexpr bool is_conditional(Opcode code) { return code >= Opcode::beq && code <= Opcode::bge; }
constexpr bool is_jump(Opcode code) { return code >= Opcode::branch && code <= Opcode::bge; }

/// The instruction that applies an operator, or jumps if a comparison holds; and the reverse.
constexpr Opcode opcode_of(Op op) {
  return Opcode(is_comparison(op) ? int(Opcode::beq) + int(op) - int(Op::eq)
                                  : int(Opcode::add) + int(op) - int(Op::add));
}
constexpr Op op_of(Opcode code) {
  return Op(is_conditional(code) ? int(Op::eq) + int(code) - int(Opcode::beq)
                                 : int(Op::add) + int(code) - int(Opcode::add));
}

/// A position in code. A jump can make it negative.
using Pc = std::int64_t;

struct Instruction {
  Opcode opcode;
  std::int32_t operand = 0;  // A variable, or an offset from the next instruction.
  Int value = {};

  static Instruction on(Opcode opcode, Var x) { return {opcode, std::int32_t(x)}; }
  [[nodiscard]] Var var() const { return Var(operand); }
};

using Code = std::vector<Instruction>;

inline Pc length(const Code& code) { return Pc(code.size()); }

std::string to_text(const Instruction& instruction, const Names& names);
std::vector<std::string> to_text(const Code& code, const Names& names);
/// Both throw InputError.
Instruction read_instruction(std::string_view text, Names& names);
/// Instructions between semicolons or newlines.
Code read_code(std::string_view text, Names& names);

}  // namespace imp
