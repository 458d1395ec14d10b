#pragma once

#include <algorithm>
#include <cmath>

#include "src/support/signals.hpp"
#include "src/support/stopwatch.hpp"

namespace imp {

/// Where a check gets its time from, so that a test can replace it.
class Clock {
 public:
  virtual ~Clock() = default;
  /// In seconds since the check began. Any thread may ask.
  [[nodiscard]] virtual double now() const = 0;
  /// Whether the user has asked the check to stop, which makes every deadline pass.
  [[nodiscard]] virtual bool is_interrupted() const = 0;
};

class SteadyClock final : public Clock {
 public:
  [[nodiscard]] double now() const override { return stopwatch_.seconds(); }
  [[nodiscard]] bool is_interrupted() const override { return imp::is_interrupted(); }

 private:
  Stopwatch stopwatch_;
};

/// A moment on a clock. By default it never comes.
struct Deadline {
  const Clock* clock = nullptr;
  double at = HUGE_VAL;

  [[nodiscard]] double remaining() const { return std::isinf(at) ? at : at - clock->now(); }
  [[nodiscard]] bool has_passed() const {
    return clock != nullptr && (clock->is_interrupted() || remaining() <= 0);
  }
  /// This, or `seconds` from now if that is sooner.
  [[nodiscard]] Deadline within(double seconds) const {
    return {clock, std::min(at, clock->now() + seconds)};
  }
};

}  // namespace imp
