#pragma once

#include <cstdint>

#include "src/machine/register_code.hpp"

namespace imp {

/// For n below 2^63, `n / d` is the high word of `n * multiplier`, shifted right.
struct Reciprocal {
  std::uint64_t multiplier;
  int shift;
};

/// The rules by which the native engine chooses instructions.
class Backend {
 public:
  virtual ~Backend() = default;

  /// Whether an instruction can hold `n` itself. The processor extends the sign of 32 bits.
  [[nodiscard]] virtual bool is_immediate(std::int64_t n) const;
  /// Whether a sum, difference or product that is no word must leave the native code.
  [[nodiscard]] virtual bool tests_overflow(Op op, Model model) const;
  /// Whether `op` can take values of the model to a word that is not one.
  [[nodiscard]] virtual bool needs_fitting(Op op, Model model) const;
  /// Of a divisor of 2 or more (Granlund and Montgomery 1994, theorem 4.2).
  [[nodiscard]] virtual Reciprocal reciprocal(std::int64_t divisor) const;
  /// Operands that have no more bits than this take the processor's short, quick division.
  [[nodiscard]] virtual int short_division_bits() const { return 32; }
  /// What a jump adds to `steps - pc`.
  [[nodiscard]] virtual std::int64_t charge(const Operation& jump) const { return jump.charge; }
  /// The comparison to make once a constant on the left has changed places with the right operand.
  [[nodiscard]] virtual Op commuted(Op comparison) const { return mirrored(comparison); }
};

}  // namespace imp
