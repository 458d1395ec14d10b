#include <algorithm>
#include <cstdint>
#include <optional>

#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

struct BleAsBlt final : Machine {
  [[nodiscard]] bool trans_condition(Op op, const Int& n1, const Int& n2) const override {
    return compare(op == Op::le ? Op::lt : op, n1, n2);
  }
};

struct SetvarKeepsItsValue final : Machine {
  void trans_setvar(Var x, MachineState& m) const override { m.s.write(x, m.stack.back()); }
};

struct TagBitLost final : Machine {
  Int trans_arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const override {
    const Int result = s.apply(op, n1, n2);
    return op == Op::sub && result.bits() == 63 ? result.wrapped(63) : result;
  }
};

struct FarBackJumpFallsShort final : Machine {
  [[nodiscard]] Pc trans_branch(Pc pc, Pc offset) const override {
    return Machine::trans_branch(pc, std::max<Pc>(offset, -128));
  }
};

struct ConstantIn32Bits final : Translator {
  [[nodiscard]] std::optional<std::int64_t> constant(const Int& n, Model model) const override {
    return Translator::constant(n, model) ? n.wrapped(32).to_word() : std::nullopt;
  }
};

struct ShiftWhenTruncating final : Translator {
  [[nodiscard]] bool divides_by_shift(std::int64_t divisor, Model model) const override {
    model.division = Division::floor;
    return Translator::divides_by_shift(divisor, model);
  }
};

struct ReentryMirrored final : Translator {
  [[nodiscard]] Op reentry_test(Op exit_test) const override {
    return exit_test == Op::ge ? mirrored(exit_test) : negated(exit_test);
  }
};

}  // namespace

Faults machine_faults() {
  using enum Part;
  return {
      fault<BleAsBlt>(machine, "machine.ble_as_blt", "ble does not jump on equal values."),
      fault<SetvarKeepsItsValue>(machine, "machine.setvar_keeps_its_value",
                                 "setvar does not pop the stack."),
      fault<TagBitLost>(machine, "machine.tag_bit_lost",
                        "A difference of 63 bits loses its top bit to a tag.",
                        Depth::word_boundary),
      fault<FarBackJumpFallsShort>(machine, "machine.far_back_jump_falls_short",
                                   "A jump goes back 128 instructions at most.", Depth::large_body),
      fault<ConstantIn32Bits>(fast_machine, "fast_vm.constant_in_32_bits",
                              "A constant is kept in 32 bits.", Depth::word_boundary),
      fault<ShiftWhenTruncating>(
          fast_machine, "fast_vm.shift_when_truncating",
          "Division by a power of two is a shift, even where it must round toward 0."),
      fault<ReentryMirrored>(fast_machine, "fast_vm.reentry_mirrored",
                             "A loop on < is entered again on <=."),
  };
}

}  // namespace imp
