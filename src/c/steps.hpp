#pragma once

// Halfway from C to IMP: expressions are pure terms, and only the jumps are left to remove.

#include <cstdint>
#include <functional>
#include <vector>

#include "src/core/program.hpp"

namespace imp::c {

/// Names a list of steps that a jump leaves: the body of a loop, the loop, or a function.
enum class Label : std::uint32_t {};

struct Step;
using Steps = std::vector<Step>;

struct Step {
  enum class Kind : std::uint8_t {
    assign,
    assigned,  // Does nothing. It says that a call has set its target, which flags would hide.
    assert_,
    assume,
    print,
    if_,
    loop,
    leave
  };

  Kind kind;
  std::size_t offset;  // In the source.
  Term term = {};      // A value, or a test.
  Var target = {};
  Steps first = {};  // The body of a loop, or the branches.
  Steps second = {};
  Label label = {};
  Term invariant = {};
  Term variant = {};
};

/// `not p`, without a double negation.
Term negated(Tree& tree, Term p);

/// Whether a run may come to the end of the steps.
bool falls_through(const Steps& steps);
/// Whether a run may read `x` before it assigns it.
bool may_read_first(std::span<const Step> steps, Var x);

/// Turns `while true do P; if b then leave; Q done` into `P; while not b do Q; P done`, which needs
/// no flag, and so has simpler invariants. `label` is that of the loop.
Steps rotated(Tree& tree, Step loop, Label label);

/// The same steps, with no jump to `label`. What follows a jump moves into the other branch where
/// it can. Otherwise it is guarded by a variable, which `new_flag` is asked for.
Steps without_jumps(Tree& tree, Steps steps, Label label, const std::function<Var()>& new_flag);

/// The command for steps that have no jump. `line_of` gives the line of an offset.
Com command_of(Program& program, const Steps& steps,
               const std::function<std::uint32_t(std::size_t)>& line_of);

}  // namespace imp::c
