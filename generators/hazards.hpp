#pragma once

// A transformation is usually wrong for want of one side condition. A hazard is an edit that breaks
// such a condition, in a program that the transformation applied to.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "generators/case.hpp"
#include "generators/rng.hpp"

namespace imp {

enum class Hazard : std::uint8_t {
  // These change a term.
  other_sign,      // Of a factor or a divisor.
  dividing_test,   // It gains a division, alone or behind `and` or `or`.
  dividing_value,  // Likewise, the value of an assignment.
  buried_value,    // It goes to the bottom of a long expression.
  // These add statements in a gap.
  step,
  overwrite,
  guarded_write,
  looped_write,
  distant_write,  // After many statements that do not matter.
  read,
  division,
  guarded_division,  // Only a test that encloses it keeps it safe.
  endless,
  shielded_division,  // After a loop that does not end where it would go wrong.
  retest              // A variant of a test.
};

/// Where a hazard goes, and what it is about.
struct HazardSite {
  enum class Gap : std::uint8_t { before, after };

  Term place;  // The term that changes, or the statement beside the gap.
  Gap gap = Gap::before;
  Var x = {};
  /// A comparison that decides whether `place` is reached. A divisor is 0 where its sides are
  /// equal, or without one, where `x` is 0.
  Term test = {};
};

/// The literals other than 0 by which `c` multiplies or divides.
std::vector<Term> literal_factors(Com c);

/// Every hazard at every site of a program, for each variable and each test nearby.
class Hazards {
 public:
  /// `c` must outlive this object.
  explicit Hazards(const Case& c);

  [[nodiscard]] std::size_t count() const;
  /// The case with one of them. The kinds take turns, so that none waits long.
  [[nodiscard]] Case with(std::size_t number) const;

 private:
  using Sites = std::vector<HazardSite>;

  void add_in(Com block, const std::vector<Term>& tests);
  [[nodiscard]] const Sites& sites_of(Hazard hazard) const;

  const Case& c_;
  Sites factors_;
  Sites comparisons_;
  Sites values_;
  Sites gaps_by_variable_;
  Sites gaps_by_test_;
};

}  // namespace imp
