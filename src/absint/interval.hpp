#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "src/core/integer.hpp"
#include "src/core/variables.hpp"

namespace imp {

/// An integer, -∞ or +∞.
class Bound {
 public:
  Bound(Int value) : value_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  static Bound infinite(int sign) {
    Bound bound(0);
    bound.infinity_ = sign < 0 ? -1 : 1;
    return bound;
  }

  [[nodiscard]] bool is_finite() const { return infinity_ == 0; }
  [[nodiscard]] const Int& value() const { return value_; }
  [[nodiscard]] int sign() const {
    return is_finite() ? int(value_ > 0) - int(value_ < 0) : infinity_;
  }

  /// Not of opposite infinities.
  friend Bound operator+(const Bound& a, const Bound& b) {
    if (a.is_finite() && b.is_finite()) return a.value_ + b.value_;
    return a.is_finite() ? b : a;
  }
  friend Bound operator-(const Bound& a) {
    return a.is_finite() ? Bound(-a.value_) : infinite(-a.infinity_);
  }
  friend Bound operator*(const Bound& a, const Bound& b) {
    if (a.is_finite() && b.is_finite()) return a.value_ * b.value_;
    return a.sign() * b.sign() == 0 ? Bound(0) : infinite(a.sign() * b.sign());
  }
  friend std::strong_ordering operator<=>(const Bound& a, const Bound& b) = default;

 private:
  int infinity_ = 0;
  Int value_;
};

/// The integers from `low` to `high`. By default, all of them.
struct Interval {
  Bound low = Bound::infinite(-1);
  Bound high = Bound::infinite(1);

  static Interval none() { return {Bound::infinite(1), Bound::infinite(-1)}; }
  static Interval exactly(const Int& n) { return {n, n}; }
  /// Every empty interval is `none()`.
  static Interval between(Bound low, Bound high) {
    return low <= high ? Interval{std::move(low), std::move(high)} : none();
  }

  [[nodiscard]] bool is_empty() const { return low > high; }
  [[nodiscard]] bool is_singleton() const { return low == high; }
  [[nodiscard]] bool contains(const Int& n) const { return low <= n && n <= high; }
  [[nodiscard]] bool within(const Interval& other) const {
    return other.low <= low && high <= other.high;
  }
  void include(const Int& n) {
    low = std::min<Bound>(low, n);
    high = std::max<Bound>(high, n);
  }
  bool operator==(const Interval&) const = default;
};

/// An interval for each variable.
using Ranges = std::vector<Interval>;

/// `0..10`, `..5`, `3..` or `..`; also read from a single number. Reading throws InputError.
std::string to_text(const Interval& interval);
Interval read_interval(std::string_view text);
/// `{x in 0..10}`, without the variables that may be anything.
std::string show(const Ranges& ranges, const Names& names);
/// `{"x": ["0", null]}`. A variable that is missing is unbounded, and one not in `names` is
/// ignored.
nlohmann::ordered_json to_json(const Ranges& ranges, const Names& names);
Ranges read_ranges(const nlohmann::ordered_json& object, const Names& names);

}  // namespace imp
