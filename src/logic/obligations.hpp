#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "src/core/program.hpp"
#include "src/logic/symbolic.hpp"

namespace imp {

enum class Correctness : std::uint8_t { partial, total };

/// What is known after an `assert`.
enum class AfterAssert : std::uint8_t { it_alone, all_that_was };

enum class ObligationKind : std::uint8_t {
  entry,      // An invariant or an assertion holds when it is reached.
  preserved,  // An invariant holds again after the body.
  exit,       // The postcondition holds.
  variant,    // A loop's variant is not negative, and falls.
  safety,     // An expression does not go wrong.
};

constexpr std::string_view name(ObligationKind kind) {
  switch (kind) {
    case ObligationKind::entry: return "entry";
    case ObligationKind::preserved: return "preserved";
    case ObligationKind::exit: return "exit";
    case ObligationKind::variant: return "variant";
    case ObligationKind::safety: return "safety";
  }
  return {};
}

/// What must be valid for one annotation to lead to the next.
struct Obligation {
  ObligationKind kind;
  Term formula;
  Com origin;  // The loop or `assert` whose annotation is assumed; absent for the precondition.
  Com goal;    // The command that the obligation is about; absent for the postcondition.
};

/// The variables that have a value at the start of a triple, even where others can be unset.
VarSet given_variables(const Program& program);
/// Makes all of them given, by an `x = x` in the precondition for each that is not.
void give_every_variable(Program& program);

/// The conditions of `vcgen`, split by what each must establish, and in a size that is polynomial
/// in the program's. As in the papers, an annotation is all that is known after it.
class ObligationGenerator {
 public:
  virtual ~ObligationGenerator() = default;

  /// Builds its formulas in the program's tree. Throws FormulaTooLarge.
  [[nodiscard]] std::vector<Obligation> obligations(
      Program& program, Model model, Correctness correctness,
      AfterAssert known = AfterAssert::it_alone) const;

  /// That a variant which was `before` at the start of the body has fallen to `after`.
  virtual Term falls(Symbolic& symbolic, Term before, Term after) const;
  /// What is known at the start of a branch, given the state there and the state before the test.
  [[nodiscard]] virtual Term branch_path(const SymbolicState& in_branch, Term /*before_test*/,
                                         std::size_t /*depth*/) const {
    return in_branch.path;
  }
};

}  // namespace imp
