#pragma once
// Which of a case's forms keep the result of a run, in a target's language and at its widths.

#include <vector>

#include "harness/targets/defined_run.hpp"

namespace imp {

/// How the function gets a variable's first value, and where it keeps the variable.
struct Declaration : VariableForm {
  unsigned bits = 0;    // Of a bit-field.
  Interval range = {};  // Outside this the function returns at once.

  [[nodiscard]] bool is_parameter() const { return VariableForm::operator==({}); }
  bool operator==(const Declaration&) const = default;
};

/// All that decides the text of a program. It is right for each run that it was granted for.
struct Rendering {
  std::vector<Declaration> declarations;
  std::vector<NodeForm> forms;  // By node.
  /// By node: an operand that is cast to the target's own type, since its operation would
  /// otherwise take place in one that cannot hold the values.
  std::vector<bool> is_widened;

  bool operator==(const Rendering&) const = default;
};

/// Grants the forms of `body`'s nodes and the wanted declarations, as far as the extremes allow.
Rendering rendering_of(const Target& target, Com body, std::vector<Declaration> wanted,
                       const Extremes& extremes);

/// The symbol of an operator that the language writes between its operands, or nothing.
std::string_view infix_symbol(const Notation& notation, Op op);

}  // namespace imp
