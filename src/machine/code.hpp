#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "src/core/integer.hpp"
#include "src/core/op.hpp"
#include "src/core/variables.hpp"

namespace imp {

/// Leroy's instructions (leroy09 3.1), with the other operators and comparisons added.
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

struct OpcodeFacts {
  std::string_view mnemonic;
  Op op = Op::skip;  // The operator that it applies, or the comparison on which it jumps.
};

constexpr OpcodeFacts facts_of(Opcode code) {
  switch (code) {
    case Opcode::const_: return {"const"};
    case Opcode::var: return {"var"};
    case Opcode::setvar: return {"setvar"};
    case Opcode::add: return {"add", Op::add};
    case Opcode::sub: return {"sub", Op::sub};
    case Opcode::mul: return {"mul", Op::mul};
    case Opcode::div: return {"div", Op::div};
    case Opcode::mod: return {"mod", Op::mod};
    case Opcode::branch: return {"branch"};
    case Opcode::beq: return {"beq", Op::eq};
    case Opcode::bne: return {"bne", Op::ne};
    case Opcode::blt: return {"blt", Op::lt};
    case Opcode::ble: return {"ble", Op::le};
    case Opcode::bgt: return {"bgt", Op::gt};
    case Opcode::bge: return {"bge", Op::ge};
    case Opcode::halt: return {"halt"};
  }
  return {};
}

constexpr std::string_view name(Opcode code) { return facts_of(code).mnemonic; }
constexpr Op op_of(Opcode code) { return facts_of(code).op; }
constexpr bool is_arithmetic(Opcode code) { return is_arithmetic(op_of(code)); }
constexpr bool is_conditional(Opcode code) { return is_comparison(op_of(code)); }
constexpr bool is_jump(Opcode code) { return code == Opcode::branch || is_conditional(code); }
constexpr bool names_variable(Opcode code) { return code == Opcode::var || code == Opcode::setvar; }

inline constexpr auto kOpcodeOf = inverse_of_op<kEvery<Opcode>>();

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
