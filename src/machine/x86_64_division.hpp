// The three roundings of division in x86-64, for `x86_64.cpp` alone.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <vector>

#include <xbyak/xbyak.h>

#include "src/machine/x86_64.hpp"

namespace imp {

/// An assembler that can divide. It uses `rax`, `rcx` and `rdx`.
class DividingAssembler : protected Xbyak::CodeGenerator {
 protected:
  // Given a buffer, Xbyak leaves the protection of memory alone.
  DividingAssembler(const AssemblyJob& job, Assembly& out)
      : CodeGenerator(out.bytes.size(), out.bytes.data()),
        rules_(job.rules),
        division_(job.model.division) {}

  /// `rax / rcx` to `rax`, and the remainder to `rdx`. Jumps to `out` where that may be no word.
  void divide(Xbyak::Label& out) {
    Xbyak::Label& wide = labels_.emplace_back();
    Xbyak::Label& done = labels_.emplace_back();
    mov(rdx, rax);
    or_(rdx, rcx);
    shr(rdx, rules_.short_division_bits());
    jnz(wide);
    test(ecx, ecx);
    jz(out);
    div(ecx);
    L(done);
    rare_paths_.emplace_back([this, &wide, &done, &out] {
      L(wide);
      test(rcx, rcx);
      jz(out);
      cmp(rax, 1);  // Overflows on the least word alone, which the processor cannot divide by -1.
      jo(out);
      cqo();
      idiv(rcx);
      round_quotient();
      jmp(done);
    });
  }

  /// As `divide`, of `rcx`, though it may leave out the result that `op` does not want.
  void divide_by_constant(Op op, std::int64_t divisor, Xbyak::Label& out) {
    const std::int64_t d = divisor < 0 ? -divisor : divisor;
    const Division division = division_;
    const bool may_round_up =
        division == Division::trunc || (division == Division::floor && divisor < 0);
    divide_by_reciprocal(d);
    if (op == Op::mod || may_round_up) {
      mov(rdx, std::uint64_t(-d));
      imul(rdx, rax);
      add(rdx, rcx);
    }
    if (may_round_up) {
      Xbyak::Label done;
      if (division == Division::trunc) {
        test(rcx, rcx);
        jns(done);
      }
      test(rdx, rdx);
      jz(done);
      inc(rax);
      mov(rcx, std::uint64_t(d));
      sub(rdx, rcx);
      L(done);
    }
    if (op == Op::div && divisor < 0) {
      neg(rax);
      jo(out);
    }
  }

  /// Those of `divide`, which belong out of the way of the loops.
  void emit_rare_paths() {
    for (const std::function<void()>& emit : rare_paths_) emit();
  }

 private:
  /// Turns the processor's quotient and remainder, in `rax` and `rdx`, into the model's. The
  /// divisor is in `rcx`.
  void round_quotient() {
    Xbyak::Label done;
    Xbyak::Label down;
    test(rdx, rdx);
    switch (division_) {
      case Division::trunc: return;
      case Division::floor:
        jz(done);
        xor_(rdx, rcx);
        js(down);
        xor_(rdx, rcx);
        jmp(done);
        L(down);
        xor_(rdx, rcx);
        break;
      case Division::euclid:
        jns(done);
        test(rcx, rcx);
        jns(down);
        inc(rax);
        sub(rdx, rcx);
        jmp(done);
        L(down);
        break;
    }
    dec(rax);
    add(rdx, rcx);
    L(done);
  }

  /// `rcx / d` rounded down, to `rax`. For a negative n that is `~(~n / d)`.
  void divide_by_reciprocal(std::int64_t d) {
    mov(rax, rcx);
    if (d == 1) return;
    const Reciprocal reciprocal = rules_.reciprocal(d);
    cqo();
    xor_(rax, rdx);
    mov(rdx, reciprocal.multiplier);
    mul(rdx);
    shr(rdx, reciprocal.shift);
    mov(rax, rcx);
    sar(rax, 63);
    xor_(rax, rdx);
  }

  const Backend& rules_;
  Division division_;
  std::deque<Xbyak::Label> labels_;
  std::vector<std::function<void()>> rare_paths_;
};

}  // namespace imp
