#include "src/absint/signs.hpp"

#include "src/absint/intervals.hpp"

namespace imp {
namespace {

/// Each sign is an interval, so the rules of signs follow from those of intervals.
Interval members(std::size_t sign) {
  if (sign == 1) return Interval::exactly(0);
  return sign == 0 ? Interval{.high = Int(-1)} : Interval{.low = Int(1)};
}

template <class Rule>
Signs::Value sign_by_sign(Signs::Value a, Signs::Value b, const Rule& rule) {
  Signs::Value result;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      if (a[i] && b[j]) result |= Signs::abstract(rule(members(i), members(j)));
    }
  }
  return result;
}

}  // namespace

Signs::Value Signs::abstract(const Interval& range) {
  if (range.is_empty()) return {};
  return Value()
      .set(0, range.low.sign() < 0)
      .set(1, range.contains(0))
      .set(2, range.high.sign() > 0);
}

Interval Signs::hull(Value a) {
  Interval range = Interval::none();
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i]) range = Intervals().join(range, members(i));
  }
  return range;
}

Signs::Value Signs::apply(Op op, Value a, Value b, Division division) const {
  return sign_by_sign(a, b, [&](const Interval& x, const Interval& y) {
    return Intervals().apply(op, x, y, division);
  });
}

Signs::Value Signs::fit(Value a, Model model) {
  return sign_by_sign(
      a, a, [&](const Interval& x, const Interval&) { return Intervals().fit(x, model); });
}

Signs::Value Signs::refine(Op op, Value a, Value b) {
  return sign_by_sign(
      a, b, [&](const Interval& x, const Interval& y) { return Intervals().refine(op, x, y); });
}

}  // namespace imp
