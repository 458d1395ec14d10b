#include <algorithm>
#include <stdexcept>
#include <utility>

#include "faults.hpp"
#include "front.hpp"

namespace front {

Integer apply(Op op, const Integer& a, const Integer& b) {
  Integer result;
  switch (op) {
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: mpz_fdiv_q(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); return result;
    case Op::mod: mpz_fdiv_r(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); return result;
    case Op::eq: return int(a == b);
    case Op::ne: return int(a != b);
    case Op::lt: return int(a < b);
    case Op::le: return int(a <= b);
    case Op::gt: return int(a > b);
    case Op::ge: return int(a >= b);
    default: throw std::invalid_argument("that is no operator");
  }
}

Vm::Vm(const Term& program) { compile(program); }

std::size_t Vm::emit(Instruction instruction) {
  code_.push_back(std::move(instruction));
  return code_.size() - 1;
}

std::size_t Vm::slot_of(const std::string& name) {
  const auto slot = std::size_t(std::ranges::find(names_, name) - names_.begin());
  if (slot == names_.size()) names_.push_back(name);
  return slot;
}

void Vm::compile_choice(const Term& test, const Term& yes, const Term& no) {
  compile(test);
  const std::size_t to_no = emit({Action::jump_if_zero});
  compile(yes);
  const std::size_t to_end = emit({Action::jump});
  code_[to_no].operand = code_.size();
  compile(no);
  code_[to_end].operand = code_.size();
}

void Vm::compile(const Term& term) {
  const std::vector<Term>& parts = term.children;
  const std::size_t start = code_.size();
  switch (term.op) {
    case Op::num: emit({.action = Action::push, .value = term.value}); break;
    case Op::true_:
    case Op::false_: emit({.action = Action::push, .value = int(term.op == Op::true_)}); break;
    case Op::var: emit({Action::load, slot_of(term.name)}); break;
    case Op::not_: compile_choice(parts[0], {Op::false_}, {Op::true_}); break;
    case Op::and_: compile_choice(parts[0], parts[1], {Op::false_}); break;
    case Op::or_: compile_choice(parts[0], {Op::true_}, parts[1]); break;
    case Op::if_: compile_choice(parts[0], parts[1], parts[2]); break;
    case Op::skip:
    case Op::assert_: break;
    case Op::assign:
      compile(parts[0]);
      emit({Action::save, slot_of(term.name)});
      break;
    case Op::while_: {
      compile(parts[0]);
      const std::size_t to_end = emit({Action::jump_if_zero});
      compile(parts[1]);
      emit({Action::jump, start});
      code_[to_end].operand = code_.size();
      break;
    }
    default:
      for (const Term& part : parts) compile(part);
      if (term.op != Op::seq) emit({Action::apply, 0, term.op});
  }
}

impcheck::Run Vm::operator()(const impcheck::Store& store, std::uint64_t max_iterations) const {
  impcheck::Store result = store;
  std::vector<Integer*> slots;
  slots.reserve(names_.size());
  for (const std::string& name : names_) slots.push_back(&result[name]);
  std::vector<Integer> stack;
  const auto pop = [&] {
    Integer top = std::move(stack.back());
    stack.pop_back();
    return top;
  };
  for (std::size_t pc = 0; pc < code_.size();) {
    const auto& [action, operand, op, value] = code_[pc++];
    switch (action) {
      case Action::push: stack.push_back(value); break;
      case Action::load: stack.push_back(*slots[operand]); break;
      case Action::save: *slots[operand] = pop(); break;
      case Action::apply: {
        const Integer b = pop();
        if ((op == Op::div || op == Op::mod) && b == 0) return {impcheck::Outcome::wrong};
        stack.back() = op == Op::mod && has_fault("remainder") ? Integer(stack.back() % b)
                                                               : apply(op, stack.back(), b);
        break;
      }
      case Action::jump_if_zero: pc = pop() == 0 ? operand : pc; break;
      case Action::jump:
        if (operand < pc && max_iterations-- == 0) return {impcheck::Outcome::unknown};
        pc = operand;
        break;
    }
  }
  return {impcheck::Outcome::terminates, std::move(result)};
}

}  // namespace front
