#include "src/absint/intervals.hpp"

#include <algorithm>
#include <span>

namespace imp {
namespace {

template <class Operation>
Interval over_corners(const Interval& a, const Interval& b, const Operation& operation) {
  const auto [low, high] = std::minmax({operation(a.low, b.low), operation(a.low, b.high),
                                        operation(a.high, b.low), operation(a.high, b.high)});
  return {low, high};
}

Interval loosened(Interval a) {
  const auto is_long = [](const Bound& b) {
    return b.is_finite() && b.value().bits() > Intervals::kMaxBits;
  };
  const auto longest = [] { return Int::power_of_two(Intervals::kMaxBits) - 1; };
  if (is_long(a.low)) a.low = a.low.sign() < 0 ? Bound::infinite(-1) : longest();
  if (is_long(a.high)) a.high = a.high.sign() > 0 ? Bound::infinite(1) : -longest();
  return a;
}

}  // namespace

Interval Intervals::join(const Interval& a, const Interval& b) const {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

Interval Intervals::meet(const Interval& a, const Interval& b) {
  return Interval::between(std::max(a.low, b.low), std::min(a.high, b.high));
}

Interval Intervals::widen(const Interval& a, const Interval& b,
                          std::span<const Int> thresholds) const {
  if (a.is_empty()) return b;
  Interval result = a;
  if (b.low < a.low) {
    const auto above =
        std::ranges::partition_point(thresholds, [&](const Int& t) { return t <= b.low; });
    result.low = above == thresholds.begin() ? Bound::infinite(-1) : *(above - 1);
  }
  if (b.high > a.high) {
    const auto next =
        std::ranges::partition_point(thresholds, [&](const Int& t) { return t < b.high; });
    result.high = next == thresholds.end() ? Bound::infinite(1) : *next;
  }
  return result;
}

Interval Intervals::difference(const Interval& a, const Interval& b) const {
  return {a.low + -b.high, a.high + -b.low};
}

Interval Intervals::product(const Interval& a, const Interval& b) const {
  return over_corners(a, b, std::multiplies());
}

Bound Intervals::corner_quotient(const Bound& a, const Bound& b, Division division) {
  if (!a.is_finite()) return Bound::infinite(a.sign() * b.sign());
  // Past the dividend's magnitude, a larger divisor changes nothing.
  return quotient(a.value(), b.is_finite() ? b.value() : (abs(a.value()) + 1) * b.sign(), division);
}

Interval Intervals::quotients(const Interval& a, const Interval& b, Division division) const {
  return over_corners(
      a, b, [&](const Bound& n, const Bound& d) { return corner_quotient(n, d, division); });
}

Interval Intervals::remainders(const Interval& a, const Interval& b, Division division) const {
  const Interval q = quotients(a, b, division);
  const Interval by_definition = difference(a, product(q, b));
  const Bound largest = std::max(-b.low, b.high) + Int(-1);
  if (division == Division::trunc) {
    const Interval toward_zero = join(a, Interval::exactly(0));
    return meet(by_definition, meet(toward_zero, {-largest, largest}));
  }
  const bool is_negative = division == Division::floor && b.high.sign() < 0;
  Interval bounded = is_negative ? Interval{-largest, Int(0)} : Interval{Int(0), largest};
  if (!is_negative && a.low.sign() >= 0) bounded.high = std::min(bounded.high, a.high);
  return meet(by_definition, bounded);
}

Interval Intervals::apply(Op op, const Interval& a, const Interval& b, Division division) const {
  if (a.is_empty() || b.is_empty()) return Interval::none();
  switch (kind_of<Arithmetic>(op)) {
    case Arithmetic::add: return loosened({a.low + b.low, a.high + b.high});
    case Arithmetic::sub: return loosened(difference(a, b));
    case Arithmetic::mul: return loosened(product(a, b));
    case Arithmetic::div:
    case Arithmetic::mod: break;
  }
  Interval result = Interval::none();
  for (const Interval& side : {meet(b, {.high = Int(-1)}), meet(b, {.low = Int(1)})}) {
    if (side.is_empty()) continue;
    const Interval part =
        op == Op::div ? quotients(a, side, division) : remainders(a, side, division);
    result = {std::min(result.low, part.low), std::max(result.high, part.high)};
  }
  return result;
}

Interval Intervals::fit(const Interval& a, Model model) const {
  if (model.ints == Ints::z) return a;
  Interval all = range_of(model);
  if (a.within(all)) return a;
  if (model.is_checked()) return meet(a, all);
  if (!model.wraps()) return {std::max(a.low, all.low), std::max(a.high, all.low)};
  if (!a.low.is_finite() || !a.high.is_finite()) return all;
  const Int low = a.low.value().wrapped(model.width());
  const Interval shifted{low, low + (a.high.value() - a.low.value())};
  return shifted.within(all) ? shifted : all;
}

Interval Intervals::refine(Op op, const Interval& a, const Interval& b) const {
  if (a.is_empty() || b.is_empty()) return Interval::none();
  switch (kind_of<Relation>(op)) {
    case Relation::eq: return meet(a, b);
    case Relation::lt: return meet(a, {.high = b.high + Int(-1)});
    case Relation::le: return meet(a, {.high = b.high});
    case Relation::gt: return meet(a, {.low = b.low + Int(1)});
    case Relation::ge: return meet(a, {.low = b.low});
    case Relation::ne: break;
  }
  if (!b.is_singleton()) return a;
  return Interval::between(a.low == b.low ? a.low + Int(1) : a.low,
                           a.high == b.low ? a.high + Int(-1) : a.high);
}

}  // namespace imp
