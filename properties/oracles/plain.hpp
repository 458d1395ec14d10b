// IMP once more, as plainly as it can be written: on GMP's numbers, straight from the definitions.
// The engines share their values, their evaluator and their way to find a lasso, so they agree on
// any mistake there. This shares only the tree with them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <gmpxx.h>

#include "src/core/tree.hpp"
#include "src/semantics/run.hpp"

namespace imp::plain {

using Number = mpz_class;
using Values = std::vector<std::optional<Number>>;

Number number(const Int& n);
Int to_int(const Number& n);
Values values(const Store& store);
Store to_store(const Values& values);
Number power_of_two(std::size_t exponent);

/// In bits; 0 for unbounded.
unsigned width(Ints ints);
/// What an exact result becomes. Nothing on overflow.
std::optional<Number> fit(Ints ints, const Number& exact);
inline bool is_value(Ints ints, const Number& n) { return fit(ints, n) == n; }
/// `a op b` over the integers. A divisor is not 0.
Number exact(Op op, const Number& a, const Number& b, Division division);
bool relates(Op op, const Number& a, const Number& b);

/// A value, which for a test is 1 or 0; or why there is none.
struct Result {
  Stop stop = Stop::none;
  Number value = 0;
};
Result operate(Model model, Op op, const Number& a, const Number& b);
Result evaluate(Model model, Term t, const Values& store);

/// The value of a term of an assertion, whose arithmetic is total. Throws FormulaTooLarge.
Number logical_value(Model model, Term t, const Values& store);
inline bool holds(Model model, Term p, const Values& store) {
  return !p || logical_value(model, p, store) != 0;
}

struct Trace {
  Stop stop = Stop::none;
  Values store;                // Where the run ended, or went wrong.
  std::uint64_t steps = 0;     // Reductions.
  std::size_t most_turns = 0;  // Of one execution of one loop.
  bool fails_assert = false;   // Before it falsifies any `assume`.
  bool keeps_assumptions = true;
  Values printed = {};
  std::set<NodeId> reached = {};
  Com endless = {};  // The loop that came back to a store, if one did.

  [[nodiscard]] bool terminates() const { return stop == Stop::none; }
  [[nodiscard]] bool diverges() const { return stop == Stop::lasso; }
  [[nodiscard]] bool is_unknown() const {
    return stop == Stop::out_of_steps || stop == Stop::value_too_large;
  }
  [[nodiscard]] bool goes_wrong() const { return !terminates() && !diverges() && !is_unknown(); }
};
/// Sees the run so far, each time that a loop is about to make its test.
using Watcher = std::function<void(Com loop, const Trace&)>;

/// It keeps every store at the head of a loop, so it is for short runs. Throws FormulaTooLarge.
Trace run(Model model, Com c, Values store, std::uint64_t max_steps = 1000,
          const Watcher& watch = {});
std::string show(const Trace& trace, const Names& names);

}  // namespace imp::plain
