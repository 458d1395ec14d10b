#pragma once

// A small front end for IMP: a parser, an optimiser and a virtual machine.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <impcheck/language.hpp>

namespace front {

using impcheck::Integer;
using impcheck::Op;
using impcheck::Term;

/// Reads the canonical syntax. Throws std::runtime_error.
Term parse(std::string_view text);

/// Computes what is constant, and drops each branch that cannot be taken.
Term optimise(Term term);

/// `a op b`, where a test gives 1 or 0. The divisor is not 0.
Integer apply(Op op, const Integer& a, const Integer& b);

/// A program compiled for a stack machine.
class Vm {
 public:
  explicit Vm(const Term& program);

  /// Gives up after that many iterations of loops.
  impcheck::Run operator()(const impcheck::Store& store,
                           std::uint64_t max_iterations = UINT64_MAX) const;

 private:
  enum class Action : std::uint8_t { push, load, save, apply, jump, jump_if_zero };
  struct Instruction {
    Action action;
    std::size_t operand = 0;  // A slot, or the place to jump to.
    Op op = Op::skip;
    Integer value = 0;
  };

  void compile(const Term& term);
  void compile_choice(const Term& test, const Term& yes, const Term& no);
  std::size_t emit(Instruction instruction);
  std::size_t slot_of(const std::string& name);

  std::vector<Instruction> code_;
  std::vector<std::string> names_;
};

}  // namespace front
