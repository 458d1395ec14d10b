#pragma once
// A case as a function in a target's language, with the calls that are defined there.

#include <cstdint>
#include <functional>
#include <variant>
#include <vector>

#include "generators/case.hpp"
#include "harness/targets/target.hpp"
#include "properties/verdict.hpp"

namespace imp {

/// The C type of a variable. A narrow one is promoted when it is read, so no result changes.
enum class Width : std::uint8_t { full, signed_char, unsigned_char };

/// How the function gets a variable's first value, and where it keeps the variable.
struct Declaration {
  bool is_constant = false;  // Otherwise the value is an argument.
  bool is_static = false;
  Width width = Width::full;
  Interval range = {};  // Outside this the function returns at once.

  [[nodiscard]] bool is_parameter() const {
    return !is_constant && !is_static && width == Width::full;
  }
};

struct Call {
  Store start;
  Store end;
};

struct TargetTrial {
  Model model;
  Program program;  // No node is shared. An analyser's has a `print` wherever a value is asked for.
  std::vector<Declaration> declarations;
  bool has_idioms = false;  // Such as `x += 2` and `if (x)`.
  std::vector<Call> calls;  // The first is from the case's own store.

  [[nodiscard]] const Declaration& operator[](Var x) const { return declarations[index(x)]; }
  /// The variables whose first values are arguments.
  [[nodiscard]] std::vector<Var> arguments() const;
};

enum class Calls : std::uint8_t { own_store, several_stores };

/// The case's `choice` picks the declarations and idioms. Where the case's own run is not defined
/// in the target's language, or a tool may rightly refuse the program, this is an undecided
/// verdict.
std::variant<TargetTrial, Verdict> trial_of(const Target& target, const Case& c, Calls calls);

using SeeValue = std::function<void(Term, const Int&)>;

/// Shows `see` each expression and test that a run evaluates, operands first, and each assignment,
/// with its value. A test's is 1 or 0. The run must terminate.
void watch_run(Model model, Com c, const Store& start, const SeeValue& see);

}  // namespace imp
