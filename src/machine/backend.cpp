#include "src/machine/backend.hpp"

#include <bit>

namespace imp {

bool Backend::is_immediate(std::int64_t n) const { return n >= INT32_MIN && n <= INT32_MAX; }

// A word wraps at a multiple of every narrower modulus, so a model that wraps loses nothing.
bool Backend::tests_overflow(Op /*op*/, Model model) const { return !model.wraps(); }

bool Backend::needs_fitting(Op op, Model model) const {
  if (model.ints == Ints::nat) return op == Op::sub;
  return model.is_bounded() && model.width() < 64 && op != Op::mod;
}

Reciprocal Backend::reciprocal(std::int64_t divisor) const {
  const auto bits = unsigned(std::bit_width(std::uint64_t(divisor - 1)));
  const Int multiplier = quotient(Int::power_of_two(63 + bits), divisor, Division::floor) + 1;
  return {std::uint64_t(multiplier.wrapped(64).to_word().value_or(0)), int(bits) - 1};
}

}  // namespace imp
