#pragma once
// A case as a function in a target's language, with the calls that are defined there.

#include <cstdint>
#include <variant>
#include <vector>

#include "harness/targets/rendering.hpp"
#include "properties/verdict.hpp"

namespace imp {

struct TargetTrial {
  Model model;
  Program program;  // No node is shared. An analyser's has a `print` wherever a value is asked for.
  Rendering rendering;
  std::vector<Call> calls;  // The first is from the case's own store.

  [[nodiscard]] const Declaration& operator[](Var x) const {
    return rendering.declarations[index(x)];
  }
  /// The variables whose first values are arguments.
  [[nodiscard]] std::vector<Var> arguments() const;
};

enum class Calls : std::uint8_t { own_store, several_stores };

/// Where the case's own run is not defined in the target's language, or a tool may rightly refuse
/// the program, this is an undecided verdict.
std::variant<TargetTrial, Verdict> trial_of(const Target& target, const Case& c, Calls calls);

}  // namespace imp
