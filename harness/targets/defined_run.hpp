#pragma once
// The runs that a target's language defines, and the values that they go through.

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "generators/case.hpp"
#include "harness/targets/target.hpp"

namespace imp {

struct Call {
  Store start;
  Store end;
  std::uint64_t long_turns = 0;  // Of a loop that takes noticeable time.
};

/// The least and the greatest value in a run. The interval of what it never evaluates is empty.
struct Extremes {
  Ranges of_variables;
  std::vector<Interval> of_nodes;
};

struct DefinedRun {
  Call call;
  Extremes extremes;
};

/// Nothing if the run goes wrong, or is too long for a simulated processor. No node may be shared.
std::optional<DefinedRun> defined_run(const Target& target, Com body, const Store& start);

/// The same for a counted loop with as many turns as the target can take. The native engine runs it
/// unwatched, so its extremes are those of the model.
std::optional<DefinedRun> defined_long_run(const Target& target, Com body, const Store& start);

/// A compiler folds constants in dead code too, and may refuse a file where that goes wrong.
bool has_undefined_constant(const Target& target, Com body);

using SeeValue = std::function<void(Term, const Int&)>;

/// Shows `see` each expression and test that a run evaluates, operands first, and each assignment,
/// with its value. A test's is 1 or 0. The run must terminate.
void watch_run(Model model, Com c, const Store& start, const SeeValue& see);

}  // namespace imp
