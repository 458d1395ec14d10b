#include <algorithm>
#include <span>

#include "properties/faults/catalogue.hpp"

namespace imp {
namespace {

struct NoCrossCorners final : Intervals {
  [[nodiscard]] Interval product(const Interval& a, const Interval& b) const override {
    const auto [low, high] = std::minmax({a.low * b.low, a.high * b.high});
    return {low, high};
  }
};

struct DifferenceOfLikeBounds final : Intervals {
  [[nodiscard]] Interval difference(const Interval& a, const Interval& b) const override {
    if (!b.low.is_finite() || !b.high.is_finite()) return Intervals::difference(a, b);
    return Interval::between(a.low + -b.low, a.high + -b.high);
  }
};

struct NegativeDivisorUnswapped final : Intervals {
  [[nodiscard]] Interval quotients(const Interval& a, const Interval& b,
                                   Division division) const override {
    if (b.high.sign() > 0) return Intervals::quotients(a, b, division);
    return Interval::between(corner_quotient(a.low, b.high, division),
                             corner_quotient(a.high, b.high, division));
  }
};

struct QuotientAlwaysTruncated final : Intervals {
  [[nodiscard]] Interval quotients(const Interval& a, const Interval& b,
                                   Division /*division*/) const override {
    return Intervals::quotients(a, b, Division::trunc);
  }
};

struct StableBoundFromNewIterate final : Intervals {
  [[nodiscard]] Interval widen(const Interval& a, const Interval& b,
                               std::span<const Int> thresholds) const override {
    const Interval widened = Intervals::widen(a, b, thresholds);
    return {b.low < a.low ? widened.low : b.low, b.high > a.high ? widened.high : b.high};
  }
};

struct BoundsInAWord final : Intervals {
  [[nodiscard]] Interval product(const Interval& a, const Interval& b) const override {
    Interval exact = Intervals::product(a, b);
    if (exact.high.is_finite()) exact.high = std::min<Int>(exact.high.value(), INT64_MAX);
    return Interval::between(exact.low, exact.high);
  }
};

struct WrappingIgnored final : Intervals {
  [[nodiscard]] Interval fit(const Interval& a, Model model) const override {
    return model.wraps() ? meet(a, range_of(model)) : Intervals::fit(a, model);
  }
};

struct UnequalRemovesAnEnd final : Intervals {
  [[nodiscard]] Interval refine(Op op, const Interval& a, const Interval& b) const override {
    const bool has_end = op == Op::ne && b.low.is_finite();
    return Intervals::refine(op, a, has_end ? Interval{b.low, b.low} : b);
  }
};

struct QuotientNeverZero final : Signs {
  [[nodiscard]] Value apply(Op op, Value a, Value b, Division division) const override {
    return Signs::apply(op == Op::div ? Op::mul : op, a, b, division);
  }
};

}  // namespace

Faults domain_faults() {
  using enum Part;
  return {
      fault<NoCrossCorners>(analyser, "interval.no_cross_corners",
                            "A product misses the cross corners."),
      fault<DifferenceOfLikeBounds>(analyser, "interval.difference_of_like_bounds",
                                    "[a, b] - [c, d] is [a - c, b - d]."),
      fault<NegativeDivisorUnswapped>(
          analyser, "interval.negative_divisor_unswapped",
          "The bounds of a quotient are not swapped for a negative divisor."),
      fault<QuotientAlwaysTruncated>(analyser, "interval.quotient_always_truncated",
                                     "Abstract division rounds toward 0, unlike the concrete one."),
      fault<StableBoundFromNewIterate>(analyser, "interval.stable_bound_from_new_iterate",
                                       "Widening takes its stable bound from the new iterate."),
      fault<BoundsInAWord>(analyser, "interval.bounds_in_a_word",
                           "The upper bound of a product stops at the greatest 64-bit integer.",
                           Depth::word_boundary),
      fault<WrappingIgnored>(analyser, "interval.wrapping_ignored",
                             "Results that wrap are dropped."),
      fault<UnequalRemovesAnEnd>(
          analyser, "interval.unequal_removes_an_end",
          "x != y removes y's least value from x, though y may have others."),
      fault<QuotientNeverZero>(
          analyser, "signs.quotient_never_zero",
          "A quotient has the sign of the product, so it is never rounded to 0."),
  };
}

}  // namespace imp
