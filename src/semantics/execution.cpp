#include "src/semantics/execution.hpp"

#include <algorithm>

namespace imp {

Int Execution::fit_slowly(const Int& exact) {
  std::optional<Int> value = model().fit(exact);
  if (!value) return fail(Stop::overflow);
  if (value->bits() > budget().bits) return fail(Stop::value_too_large);
  return std::move(*value);
}

Int Execution::apply_slowly(Op op, const Int& a, const Int& b) {
  if (!both_small(a, b) && !afford(op, a, b)) return fail(Stop::value_too_large);
  switch (op) {
    case Op::add: return fit(a + b);
    case Op::sub: return fit(a - b);
    case Op::mul: return fit(a * b);
    default: break;
  }
  if (b == 0) return fail(Stop::division_by_zero);
  return fit(op == Op::div ? quotient(a, b, model().division) : remainder(a, b, model().division));
}

// A step on huge values costs far more than one on words, and many such values fill the memory.
// Both are bounded here, so that no short program can exhaust the machine.
bool Execution::afford(Op op, const Int& a, const Int& b) {
  constexpr std::size_t kMaxBytes = std::size_t{512} << 20U;
  constexpr std::uint64_t kFreeWork = 4'000'000'000;
  const std::size_t longer = std::max(a.bits(), b.bits()) / 64;
  const std::size_t shorter = std::min(a.bits(), b.bits()) / 64;
  const bool is_linear = op == Op::add || op == Op::sub;
  long_arithmetic_ += 32 + (longer * (is_linear ? 1 : 1 + std::min<std::size_t>(shorter, 256)));
  return long_arithmetic_ <= std::max(kFreeWork, budget().steps) &&
         Int::bytes_in_use() <= kMaxBytes;
}

}  // namespace imp
