#include "src/machine/x86_64.hpp"

#ifdef IMPCHECK_XBYAK

#include <algorithm>
#include <array>
#include <bit>
#include <deque>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include <xbyak/xbyak.h>

#include "src/machine/x86_64_division.hpp"

namespace imp {
namespace {

using Xbyak::Reg64;

/// One pass over a region. `rax`, `rcx` and `rdx` are scratch. A variable is written only after all
/// the checks of its segment, so every exit finds the variables as they were at a segment's start.
class Assembler : DividingAssembler {
 public:
  Assembler(const AssemblyJob& job, Assembly& out)
      : DividingAssembler(job, out), job_(job), out_(out) {
    setDefaultJmpNEAR(true);
    variables_ = job.flow.busiest_variables(job.region);
    variables_.resize(std::min(variables_.size(), for_variables_.size()));
  }

  void run() {
    epilogue();
    prologue();
    const std::vector<Operation>& operations = job_.code.operations;
    for (at_ = job_.region.first; at_ < job_.region.end; ++at_) {
      if (job_.flow.is_label(at_)) land();
      translate(operations[at_]);
    }
    if (falls_through_) jmp(exit_to(operations[at_].resume, base_));
    emit_rare_paths();
    for (std::size_t i = 0; i < exit_labels_.size(); ++i) {
      L(exit_labels_[i]);
      mov(eax, i);
      jmp(epilogue_);
    }
    out_.bytes.resize(getSize());
  }

 private:
  /// Where a value is: in a register, in the code, or else in the engine's words.
  struct Place {
    Register home;
    std::optional<Reg64> reg = {};
    std::optional<std::int64_t> constant = {};
  };

  struct Landing {
    Xbyak::Label label;
    std::optional<std::int64_t> base;
  };

  // Entering and leaving, by the System V convention.

  void prologue() {
    out_.function = getSize();
    for (const Reg64& saved : callee_saved_) push(saved);
    for (std::size_t i = 0; i < variables_.size(); ++i) mov(for_variables_[i], slot(variables_[i]));
    jmp(rdx);
  }

  void epilogue() {
    L(epilogue_);
    for (std::size_t i = 0; i < variables_.size(); ++i) mov(slot(variables_[i]), for_variables_[i]);
    for (std::size_t i = callee_saved_.size(); i-- > 0;) pop(callee_saved_[i]);
    mov(rdx, counter_);
    ret();
  }

  Xbyak::Label& exit_to(Pc pc, std::int64_t base) {
    if (out_.exits.empty() || out_.exits.back().pc != pc || out_.exits.back().base != base) {
      out_.exits.push_back({pc, base});
      exit_labels_.emplace_back();
    }
    return exit_labels_.back();
  }

  /// The exit that leaves the segment in hand to a slower engine.
  Xbyak::Label& bail_out() { return exit_to(job_.code.operations[at_].resume, base_); }

  // Operands.

  [[nodiscard]] Xbyak::Address slot(Register r) const {
    return qword[words_ + (8 * std::size_t(r))];
  }

  [[nodiscard]] Place place_of_variable(Register r) const {
    const auto found = std::ranges::find(variables_, r);
    if (found == variables_.end()) return {r};
    return {r, for_variables_[std::size_t(found - variables_.begin())]};
  }

  /// A temporary is read once, which frees its register.
  Place source(Register r) {
    if (job_.code.is_variable(r)) return place_of_variable(r);
    const auto found = std::ranges::find(temporaries_, r, &Place::home);
    if (found == temporaries_.end())
      return {.home = r, .constant = job_.code.registers[std::size_t(r)]};
    const Place place = *found;
    temporaries_.erase(found);
    return place;
  }

  Place destination(Register r) {
    if (job_.code.is_variable(r)) return place_of_variable(r);
    for (const Reg64& reg : for_temporaries_) {
      if (std::ranges::none_of(temporaries_, [&](const Place& p) { return p.reg == reg; }))
        return temporaries_.emplace_back(Place{r, reg});
    }
    return temporaries_.emplace_back(Place{r});
  }

  void load(const Reg64& to, const Place& from) {
    if (from.constant) {
      mov(to, std::uint64_t(*from.constant));
    } else if (!from.reg) {
      mov(to, slot(from.home));
    } else if (*from.reg != to) {
      mov(to, *from.reg);
    }
  }

  void store(const Place& to, const Reg64& from) {
    if (!to.reg) {
      mov(slot(to.home), from);
    } else if (*to.reg != from) {
      mov(*to.reg, from);
    }
  }

  /// Calls `emit` with the second operand of an instruction, in its cheapest form.
  template <class Emit>
  void with_operand(const Place& place, const Emit& emit) {
    if (place.reg) {
      emit(*place.reg);
    } else if (!place.constant) {
      emit(slot(place.home));
    } else if (job_.rules.is_immediate(*place.constant)) {
      emit(std::uint32_t(*place.constant));
    } else {
      load(rcx, place);
      emit(rcx);
    }
  }

  // Arithmetic.

  /// Makes the exact result of `op` a value of the model, or leaves.
  void fit(Op op, const Reg64& r) {
    if (!job_.rules.needs_fitting(op, job_.model)) return;
    const int spare_bits = 64 - int(job_.model.width());
    switch (facts_of(job_.model.ints).overflow) {
      case Overflow::never: break;
      case Overflow::stops_at_zero:
        xor_(ecx, ecx);
        test(r, r);
        cmovs(r, rcx);
        break;
      case Overflow::wraps:
        shl(r, spare_bits);
        sar(r, spare_bits);
        break;
      case Overflow::goes_wrong:
        mov(rcx, r);
        shl(rcx, spare_bits);
        sar(rcx, spare_bits);
        cmp(rcx, r);
        jne(bail_out());
        break;
    }
  }

  void multiply(const Reg64& r, const Xbyak::Operand& by) { imul(r, by); }
  void multiply(const Reg64& r, std::uint32_t by) { imul(r, r, std::int32_t(by)); }

  void division(const Operation& operation) {
    const Op op = op_of(operation.action);
    const Place a = source(operation.a);
    const Place b = source(operation.b);
    if (const std::int64_t d = b.constant.value_or(0); d != 0 && d != INT64_MIN) {
      load(rcx, a);
      divide_by_constant(op, d, bail_out());
    } else {
      load(rax, a);
      load(rcx, b);
      divide(bail_out());
    }
    const Reg64& result = op == Op::div ? rax : rdx;
    fit(op, result);
    store(destination(operation.result), result);
  }

  /// For the operations that are one instruction, which `emit` gives.
  template <class Emit>
  void compute(const Operation& operation, const Emit& emit) {
    const Place a = source(operation.a);
    const Place b = source(operation.b);
    const Place to = destination(operation.result);
    const Reg64 r = job_.code.is_variable(to.home) || to.reg == b.reg ? rax : to.reg.value_or(rax);
    load(r, a);
    with_operand(b, [&](const auto& operand) { emit(r, operand); });
    if (const Op op = op_of(operation.action); is_arithmetic(op)) {
      if (job_.rules.tests_overflow(op, job_.model)) jo(bail_out());
      fit(op, r);
    }
    store(to, r);
  }

  void copy(const Operation& operation) {
    const Place from = source(operation.a);
    const Place to = destination(operation.result);
    const Reg64 r = to.reg.value_or(rax);
    load(r, from);
    if (operation.action == Action::shift)
      sar(r, int(job_.code.registers[std::size_t(operation.b)]));
    store(to, r);
  }

  // Control.

  Landing& landing(std::size_t operation) {
    Landing& landing = landings_[operation];
    if (job_.flow.is_loop_head(operation)) landing.base = job_.code.operations[operation].resume;
    return landing;
  }

  void land() {
    constexpr std::size_t kFetchBytes = 32;
    Landing& here = landing(at_);
    const std::int64_t base = here.base.value_or(base_);
    if (falls_through_ && base != base_) sub(counter_, std::uint32_t(base - base_));
    if (job_.flow.is_loop_head(at_)) nop((kFetchBytes - (getSize() % kFetchBytes)) % kFetchBytes);
    L(here.label);
    base_ = base;
    out_.entries[at_] = {getSize(), base};
  }

  /// Without a comparison, it always jumps.
  void jump_if(std::optional<Op> comparison, const Xbyak::Label& label) {
    if (!comparison) {
      jmp(label);
      return;
    }
    switch (kind_of<Relation>(*comparison)) {
      case Relation::eq: je(label); break;
      case Relation::ne: jne(label); break;
      case Relation::lt: jl(label); break;
      case Relation::le: jle(label); break;
      case Relation::gt: jg(label); break;
      case Relation::ge: jge(label); break;
    }
  }

  void jump(const Operation& operation, std::optional<Op> comparison) {
    const std::int64_t base = base_ - job_.rules.charge(operation);
    const std::size_t target = job_.code.operation_at(operation.target).value_or(job_.region.end);
    if (!comparison && target == at_ + 1 && target < job_.region.end) {
      base_ = base;
      return;
    }
    falls_through_ = comparison.has_value();
    if (target >= job_.region.end) {
      jump_if(comparison, exit_to(operation.target, base));
      return;
    }
    Landing& there = landing(target);
    const std::int64_t base_there = there.base.value_or(base);
    there.base = base_there;
    if (target > at_ && base_there == base) {
      jump_if(comparison, there.label);
      return;
    }
    Xbyak::Label not_taken;
    if (comparison) jump_if(negated(*comparison), not_taken);
    sub(counter_, std::uint32_t(base_there - base));
    if (target <= at_) jg(there.label);
    jmp(target <= at_ ? exit_to(operation.target, base_there) : there.label);
    L(not_taken);
  }

  void compare_and_jump(const Operation& operation) {
    Op op = op_of(operation.action);
    Place a = source(operation.a);
    Place b = source(operation.b);
    if (a.constant) {
      std::swap(a, b);
      op = job_.rules.commuted(op);
    }
    const Reg64 r = a.reg.value_or(rax);
    load(r, a);
    with_operand(b, [&](const auto& operand) { cmp(r, operand); });
    jump(operation, op);
  }

  void require_words(const Operation& operation) {
    for (const Register r : registers_of(operation)) {
      const std::uint8_t* const mark = job_.code.is_variable(r) ? job_.mark_of(Var(r)) : nullptr;
      if (mark == nullptr) continue;
      mov(rax, std::bit_cast<std::uintptr_t>(mark));
      cmp(byte[rax], 0);
      je(bail_out());
    }
  }

  void translate(const Operation& operation) {
    falls_through_ = operation.action != Action::leave;
    require_words(operation);
    switch (operation.action) {
      case Action::add: compute(operation, [this](auto r, const auto& b) { add(r, b); }); break;
      case Action::sub: compute(operation, [this](auto r, const auto& b) { sub(r, b); }); break;
      case Action::mul:
        compute(operation, [this](auto r, const auto& b) { multiply(r, b); });
        break;
      case Action::mask: compute(operation, [this](auto r, const auto& b) { and_(r, b); }); break;
      case Action::div:
      case Action::mod: division(operation); break;
      case Action::shift:
      case Action::move: copy(operation); break;
      case Action::jump: jump(operation, std::nullopt); break;
      case Action::jeq:
      case Action::jne:
      case Action::jlt:
      case Action::jle:
      case Action::jgt:
      case Action::jge: compare_and_jump(operation); break;
      case Action::leave: jmp(bail_out()); break;
    }
  }

  const Reg64 words_ = rdi;
  const Reg64 counter_ = rsi;
  const std::array<Reg64, 2> for_temporaries_ = {r8, r9};
  const std::array<Reg64, 8> for_variables_ = {r10, r11, rbx, rbp, r12, r13, r14, r15};
  const std::array<Reg64, 6> callee_saved_ = {rbx, rbp, r12, r13, r14, r15};

  const AssemblyJob& job_;
  Assembly& out_;
  std::vector<Register> variables_;  // Those in `for_variables_`.
  std::vector<Place> temporaries_;   // Those that are yet to be read.
  std::size_t at_ = 0;
  std::int64_t base_ = 0;
  bool falls_through_ = false;
  Xbyak::Label epilogue_;
  std::map<std::size_t, Landing> landings_;
  std::deque<Xbyak::Label> exit_labels_;
};

}  // namespace

bool has_assembler() { return true; }

Assembly assemble(const AssemblyJob& job) {
  constexpr std::size_t kMostBytes = 320;  // Of one operation, or of entering and leaving.
  Assembly assembly;
  assembly.bytes.resize(kMostBytes * (job.region.end - job.region.first + 1));
  Assembler(job, assembly).run();
  return assembly;
}

}  // namespace imp

#else

namespace imp {

bool has_assembler() { return false; }

Assembly assemble(const AssemblyJob& /*job*/) { no_such_case(); }

}  // namespace imp

#endif
