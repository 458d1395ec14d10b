// Intervals whose bounds are too long to be kept exact.

#include <array>

#include <fmt/format.h>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"

namespace imp {
namespace {

/// Bounds of thousands of bits are loosened, which must lose no result.
Verdict long_bounds(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  const auto draw = [&] {
    const plain::Number n = edge_number(rng, 64);
    return rng.coin() ? n : plain::Number(n << (Intervals::kMaxBits - rng.below(8)));
  };
  const plain::Number a = draw();
  const plain::Number b = draw();
  const auto around = [&](const plain::Number& n) {
    const Int exactly = Int::parse(n.get_str()).value_or(0);
    const Int low = exactly - rng.between(0, 1);
    return Interval{low, exactly + rng.between(0, 1)};
  };
  const Op op = rng.pick(kArithmetic);
  if (is_division(op) && b == 0) return Verdict::premise_false("the divisor is 0");
  const Interval left = around(a);
  const Interval result = tools.rules<Intervals>().apply(op, left, around(b), c.model.division);
  if (result.contains(plain::to_int(plain::exact(op, a, b, c.model.division))))
    return Verdict::holds();
  return Verdict::fails(
      "an interval leaves out a result",
      {{"the operation", fmt::format("{} {} {}", abbreviated(a.get_str(), 30), spelling(op),
                                     abbreviated(b.get_str(), 30))}});
}

}  // namespace

Properties long_bound_properties() {
  using enum Part;
  return {
      {.id = "absint.long_bounds",
       .statement =
           "Operations on intervals with bounds of thousands of bits contain their results.",
       .parts = {analyser, values},
       .inputs = kSeedOnly,
       .check = long_bounds},
  };
}

}  // namespace imp
