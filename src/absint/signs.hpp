#pragma once

#include <bitset>

#include "src/absint/domain.hpp"

namespace imp {

/// The domain of signs: which of negative, zero and positive a value may be.
class Signs {
 public:
  using Value = std::bitset<3>;

  virtual ~Signs() = default;

  [[nodiscard]] static Value abstract(const Interval& range);
  [[nodiscard]] static Interval hull(Value a);
  [[nodiscard]] static bool contains(Value a, const Int& n) {
    return leq(abstract(Interval::exactly(n)), a);
  }
  [[nodiscard]] static bool leq(Value a, Value b) { return (a & ~b).none(); }
  [[nodiscard]] static Value join(Value a, Value b) { return a | b; }
  [[nodiscard]] static Value meet(Value a, Value b) { return a & b; }
  [[nodiscard]] static Value widen(Value a, Value b, std::span<const Int> /*thresholds*/) {
    return a | b;
  }
  [[nodiscard]] virtual Value apply(Op op, Value a, Value b, Division division) const;
  [[nodiscard]] static Value fit(Value a, Model model);
  [[nodiscard]] static Value refine(Op op, Value a, Value b);
};

static_assert(Domain<Signs>);

}  // namespace imp
