#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "generators/forms.hpp"
#include "src/absint/interval.hpp"
#include "src/core/program.hpp"
#include "src/machine/machine.hpp"
#include "src/semantics/small_step.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {

/// `C1`, `C2` and `σ`: what compiled code is placed in.
struct Context {
  Code before;
  Code after;
  Stack stack;
};

/// What a parser is given.
struct Text {
  std::string bytes;
  std::string is;  // Such as `a program in the syntax done`.

  bool operator==(const Text&) const = default;
};

/// All that one test of a theorem is given. An input that the theorem does not use is empty.
struct Case {
  Model model = {};
  Program program = {};
  Store store = {};
  Store other = {};  // A second store, in which every variable has a value.
  VarSet live = {};
  Ranges ranges = {};  // They contain `store`.
  Context context = {};
  std::uint32_t choice = 0;  // Picks among what the theorem is stated for: a step, a fuel, a rule.
  std::optional<Text> text = {};             // Whoever changes the program must write it again.
  std::vector<VariableForm> variables = {};  // For a target. Those beyond the end are plain.

  [[nodiscard]] Com body() const { return program.body(); }
  [[nodiscard]] const Names& names() const { return program.names; }
  [[nodiscard]] VariableForm form_of(Var x) const {
    return index(x) < variables.size() ? variables[index(x)] : VariableForm();
  }
};

constexpr std::uint32_t kChoices = 4096;

/// Well above what a generated case needs.
constexpr Budget kCaseBudget = {.steps = 400'000, .bits = 4096};

inline Setting setting_of(const Case& c) { return {c.model, kCaseBudget}; }

/// Runs by the unaltered rules, which guide generation and shrinking whatever is under test.
Run reference_run(const Setting& setting, Com c, Store store);
Run reference_trace(const Setting& setting, Com c, Store store, const SmallStep::Observer& observe);

/// Whether the case's run has a value, or a part of one, that needs over 32 bits.
bool has_large_value(const Case& c);

/// The inputs besides the program that are not empty, each with its name, for people to read.
std::vector<std::pair<std::string, std::string>> describe_inputs(const Case& c);

}  // namespace imp
