#pragma once

#include "generators/case.hpp"
#include "generators/rng.hpp"

namespace imp {

/// Gives some nodes and variables a form. Each case has a few kinds only, and many have none.
void draw_forms(Rng& rng, Case& c);

/// What a case's `choice` says to a target. An analyser's cases are drawn with one, and a
/// compiler's were in earlier releases. Constants are the rarer start, since a good compiler folds
/// the whole function then.
struct Choice {
  std::uint32_t number;

  [[nodiscard]] bool has_idioms() const { return (number & 2U) != 0; }
  [[nodiscard]] bool is_constant(Var x) const { return !excepts(x) && number % 5 == 1; }
  [[nodiscard]] bool is_narrow(Var x) const { return !excepts(x) && (number & 4U) != 0; }
  [[nodiscard]] bool is_static(Var x) const { return !excepts(x) && (number & 24U) == 24U; }

 private:
  [[nodiscard]] bool excepts(Var x) const { return ((number >> (5 + (index(x) % 7))) & 1U) != 0; }
};

/// The case with the forms that its `choice` stands for, and no choice.
Case with_choice_as_forms(Case c);

}  // namespace imp
