#pragma once

// A transformation is usually wrong for want of one side condition. A hazard is a statement that
// breaks such a condition, put into a program that the transformation applied to.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "generators/case.hpp"
#include "generators/rng.hpp"

namespace imp {

/// Every hazard in every gap of a program: for each variable a write, a read that accumulates, a
/// division and a loop that may not end; and inside each test, variants of that test. Before those
/// comes each factor and divisor with the other sign, which is the commonest side condition of a
/// rule of algebra.
class Hazards {
 public:
  /// `c` must outlive this object.
  explicit Hazards(const Case& c);

  [[nodiscard]] std::size_t count() const { return factors_.size() + all_.size(); }
  /// The case with one of them. The order is mixed, so that the first few are of many kinds.
  [[nodiscard]] Case with(std::size_t number) const;

 private:
  enum class Kind : std::uint8_t {
    step,
    overwrite,
    guarded_write,
    looped_write,
    read,
    division,
    endless,
    retest
  };
  enum class Gap : std::uint8_t { before, after };
  struct Hazard {
    Com place;
    Gap gap;
    Kind kind;
    Var x = {};
    Term test = {};  // The comparison that `retest` varies.
  };

  void add_in(Com block, Term guard);
  static Term statement(const Hazard& hazard, Rng& rng, Case& c);

  const Case& c_;
  std::vector<Term> factors_;
  std::vector<Hazard> all_;
};

}  // namespace imp
