#include "src/machine/register_code.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace imp {
namespace {

constexpr auto kActionOf = inverse_of_op<kActions>();

class Translation {
 public:
  Translation(const Translator& rules, const Code& code, std::size_t variables, Model model)
      : rules_(rules), code_(code), model_(model) {
    out_.entry.assign(code.size() + 1, RegisterCode::kNoEntry);
    out_.registers.resize(variables);
    out_.users.resize(variables);
  }

  RegisterCode finish() {
    for (Pc pc = 0; pc <= length(code_);) {
      out_.entry[std::size_t(pc)] = next_operation();
      const std::optional<Pc> end = segment(pc);
      if (!end) out_.operations.push_back({.action = Action::leave, .resume = pc});
      pc = end.value_or(pc + 1);
    }
    return std::move(out_);
  }

 private:
  struct Operand {
    Register place;
    std::optional<std::int64_t> constant = std::nullopt;
  };
  /// Bounds the work on code that pushes and pushes but never completes a segment.
  static constexpr Pc kMaxSegment = 256;

  [[nodiscard]] std::uint32_t next_operation() const {
    return std::uint32_t(out_.operations.size());
  }
  [[nodiscard]] const Instruction& at(Pc pc) const { return code_[std::size_t(pc)]; }

  Register fresh(std::int64_t value) {
    out_.registers.push_back(value);
    return Register(out_.registers.size() - 1);
  }

  Register variable(Var x) {
    named_.push_back(x);
    return Register(x);
  }

  void arithmetic(Op op, Pc resume) {
    const Operand b = stack_.back();
    stack_.pop_back();
    Operation operation{kActionOf[op], stack_.back().place, b.place, fresh(0), resume};
    if (is_division(op) && b.constant && rules_.divides_by_shift(*b.constant, model_)) {
      operation.action = op == Op::div ? Action::shift : Action::mask;
      operation.b =
          fresh(op == Op::div ? std::countr_zero(std::uint64_t(*b.constant)) : *b.constant - 1);
    }
    stack_.back() = {operation.result};
    out_.operations.push_back(operation);
  }

  /// Translates the instructions that only compute, and gives the position of the first other.
  Pc operands(Pc pc, Pc resume) {
    stack_.clear();
    for (const Pc limit = std::min(length(code_), pc + kMaxSegment); pc < limit; ++pc) {
      const Instruction& i = at(pc);
      if (i.opcode == Opcode::var) {
        stack_.push_back({variable(i.var())});
      } else if (i.opcode == Opcode::const_) {
        const std::optional<std::int64_t> word = rules_.constant(i.value, model_);
        if (!word) break;
        stack_.push_back({fresh(*word), word});
      } else if (is_arithmetic(i.opcode) && stack_.size() >= 2) {
        arithmetic(op_of(i.opcode), resume);
      } else {
        break;
      }
    }
    return pc;
  }

  [[nodiscard]] bool is_test(Pc pc) const {
    return pc < length(code_) && is_conditional(at(pc).opcode) && stack_.size() == 2;
  }

  void test(Op op, Pc resume, Pc target, std::int64_t charge) {
    out_.operations.push_back(
        {kActionOf[op], stack_[0].place, stack_[1].place, {}, resume, target, charge});
  }

  void assignment(Var x, Pc start, Pc pc) {
    if (pc == start + 1)
      out_.operations.push_back({.action = Action::move, .a = stack_[0].place, .resume = start});
    out_.operations.back().result = variable(x);
  }

  /// A jump back to a loop's test does that test on the spot, and so saves a jump in each turn.
  void branch(Pc pc) {
    const Pc target = pc + 1 + at(pc).operand;
    const std::int64_t charge = pc + 1 - target;
    if (target >= 0 && target < pc) {
      const std::size_t before = out_.operations.size();
      const Pc end = operands(target, pc);
      if (is_test(end)) {
        test(rules_.reentry_test(op_of(at(end).opcode)), pc, end + 1, charge);
      } else {
        out_.operations.resize(before);
      }
    }
    out_.operations.push_back(
        {.action = Action::jump, .resume = pc, .target = target, .charge = charge});
  }

  /// Translates the segment that starts at `start`, if one does, and gives its end.
  std::optional<Pc> segment(Pc start) {
    const std::uint32_t first = next_operation();
    const std::size_t registers = out_.registers.size();
    named_.clear();
    const Pc pc = operands(start, start);
    const Opcode last = pc < length(code_) ? at(pc).opcode : Opcode::halt;
    if (last == Opcode::setvar && stack_.size() == 1) {
      assignment(at(pc).var(), start, pc);
    } else if (last == Opcode::branch && stack_.empty()) {
      branch(pc);
    } else if (is_test(pc)) {
      test(op_of(last), start, pc + 1 + at(pc).operand, -std::int64_t{at(pc).operand});
    } else {
      out_.operations.resize(first);
      out_.registers.resize(registers);
      return std::nullopt;
    }
    for (const Var x : named_) out_.users[index(x)].push_back(first);
    return pc + 1;
  }

  const Translator& rules_;
  const Code& code_;
  Model model_;
  RegisterCode out_;
  std::vector<Operand> stack_;
  std::vector<Var> named_;  // By the segment in hand.
};

}  // namespace

std::optional<std::int64_t> Translator::constant(const Int& n, Model model) const {
  return model.contains(n) ? n.to_word() : std::nullopt;
}

bool Translator::divides_by_shift(std::int64_t divisor, Model model) const {
  const bool rounds_down = model.division != Division::trunc || model.ints == Ints::nat;
  return rounds_down && divisor > 0 && std::has_single_bit(std::uint64_t(divisor));
}

RegisterCode Translator::translate(const Code& code, std::size_t variables, Model model) const {
  return Translation(*this, code, variables, model).finish();
}

}  // namespace imp
