#include "src/semantics/execution.hpp"

#include <algorithm>
#include <optional>

namespace imp {

Int exact_result(Op op, const Int& a, const Int& b, Division division) {
  switch (kind_of<Arithmetic>(op)) {
    case Arithmetic::add: return a + b;
    case Arithmetic::sub: return a - b;
    case Arithmetic::mul: return a * b;
    case Arithmetic::div: return quotient(a, b, division);
    case Arithmetic::mod: return remainder(a, b, division);
  }
  no_such_case();
}

Int Execution::fit_slowly(const Int& exact) {
  std::optional<Int> value = model().fit(exact);
  if (!value) return fail(Stop::overflow);
  if (value->bits() > budget().bits) return fail(Stop::value_too_large);
  return std::move(*value);
}

Int Execution::apply_slowly(Op op, const Int& a, const Int& b) {
  if (!both_small(a, b) && !afford(op, a, b)) return fail(Stop::value_too_large);
  if (is_division(op) && b == 0) return fail(Stop::division_by_zero);
  return fit(exact_result(op, a, b, model().division));
}

// A step on huge values costs far more than one on words, and many such values fill the memory.
// Both are bounded here, so that no short program can exhaust the machine.
bool Execution::afford(Op op, const Int& a, const Int& b) {
  constexpr std::size_t kMaxBytes = std::size_t{512} << 20U;
  constexpr std::uint64_t kFreeWork = 4'000'000'000;
  // Words are free, so that it makes no difference which engine works on them.
  if (a.to_word() && b.to_word()) return true;
  const std::size_t longer = std::max(a.bits(), b.bits()) / 64;
  const std::size_t shorter = std::min(a.bits(), b.bits()) / 64;
  const bool is_linear = op == Op::add || op == Op::sub;
  long_arithmetic_ += 32 + (longer * (is_linear ? 1 : 1 + std::min<std::size_t>(shorter, 256)));
  return long_arithmetic_ <= std::max(kFreeWork, budget().steps) &&
         Int::bytes_in_use() <= kMaxBytes;
}

}  // namespace imp
