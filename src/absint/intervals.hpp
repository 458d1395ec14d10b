#pragma once

#include "src/absint/domain.hpp"

namespace imp {

/// The domain of intervals over the unbounded integers.
class Intervals {
 public:
  using Value = Interval;
  /// A bound longer than this is loosened, so that repeated squaring stays cheap.
  static constexpr unsigned kMaxBits = 4096;

  virtual ~Intervals() = default;

  [[nodiscard]] static Interval abstract(const Interval& range) { return range; }
  [[nodiscard]] static Interval hull(const Interval& a) { return a; }
  [[nodiscard]] static bool contains(const Interval& a, const Int& n) { return a.contains(n); }
  [[nodiscard]] static bool leq(const Interval& a, const Interval& b) { return a.within(b); }
  [[nodiscard]] virtual Interval join(const Interval& a, const Interval& b) const;
  [[nodiscard]] static Interval meet(const Interval& a, const Interval& b);
  [[nodiscard]] virtual Interval widen(const Interval& a, const Interval& b,
                                       std::span<const Int> thresholds) const;
  [[nodiscard]] Interval apply(Op op, const Interval& a, const Interval& b,
                               Division division) const;
  [[nodiscard]] virtual Interval fit(const Interval& a, Model model) const;
  [[nodiscard]] virtual Interval refine(Op op, const Interval& a, const Interval& b) const;

 protected:
  // No operand of these is empty.
  [[nodiscard]] virtual Interval difference(const Interval& a, const Interval& b) const;
  [[nodiscard]] virtual Interval product(const Interval& a, const Interval& b) const;
  // In these two, `b` lies on one side of 0.
  [[nodiscard]] virtual Interval quotients(const Interval& a, const Interval& b,
                                           Division division) const;
  [[nodiscard]] virtual Interval remainders(const Interval& a, const Interval& b,
                                            Division division) const;

  static Bound corner_quotient(const Bound& a, const Bound& b, Division division);
};

static_assert(Domain<Intervals>);

}  // namespace imp
