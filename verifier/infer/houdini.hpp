#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "src/logic/entailment.hpp"
#include "src/logic/horn.hpp"
#include "verifier/infer/guesses.hpp"

namespace imp {

/// Sorts out guessed facts, as Houdini does (Flanagan and Leino, 2001): it drops each that some
/// clause does not establish from the others, until the rest are inductive.
class Houdini {
 public:
  /// Facts by their places in the list.
  using Chosen = std::set<std::size_t>;

  /// `program`, `system` and `allowance` must outlive this.
  Houdini(z3::context& z3, Program& program, Model model, const HornSystem& system,
          Allowance& allowance);

  /// A state from which one step breaks a guess, though all those not yet dropped were true in it.
  struct Counterexample {
    Store before;
    std::size_t loop;
    Store after;
    bool breaks_equation;
    bool is_deep;  // It breaks an equation that no state with small values does.
  };

  /// Adds the largest part of `guesses` that is inductive, given what was kept before.
  std::vector<Counterexample> sift(const std::vector<Fact>& guesses);
  [[nodiscard]] std::vector<Fact> kept() const { return facts_of_choice(kept_); }

  /// Whether the kept facts prove a clause that has a goal. It must outlive this.
  Entailment::Answer prove(const Clause& goal);

  /// Whether they prove it of the states whose values are all small.
  bool proves_when_small(const Clause& goal) { return holds_when_small(goal, {}); }

  /// Few of the kept facts that are inductive still, and prove these goals. No more can be asked
  /// after this.
  std::vector<Fact> needed_for(const std::vector<const Clause*>& goals);

 private:
  /// One clause, with a formula for each fact that it may assume or establish.
  struct Encoded {
    std::vector<std::pair<std::size_t, std::size_t>> assumed;  // A fact, and its formula.
    std::map<std::size_t, std::size_t> established;
    std::optional<Entailment> entailment;
  };

  Encoded& encoded(const Clause& clause);
  /// In the answer, `formulas` are facts. With none `wanted`, it asks for the clause's goal.
  Entailment::Answer ask(const Clause& clause, const Chosen& assumed, const Chosen& wanted,
                         Entailment::Formulas hypotheses = {});
  bool holds_when_small(const Clause& clause, const Chosen& wanted);
  Term smallness(const Clause& clause);
  [[nodiscard]] Chosen established_by(const Clause& clause, const Chosen& among) const;
  bool sift_clause(const Clause& clause, const Chosen& settled, std::vector<Counterexample>& found);
  void add_support(const Clause& clause, const Chosen& wanted, Chosen& needed);
  bool suffices(const Chosen& facts, const std::vector<const Clause*>& goals);
  [[nodiscard]] std::vector<std::size_t> worst_first(const Chosen& facts) const;
  [[nodiscard]] std::vector<Fact> facts_of_choice(const Chosen& chosen) const;

  z3::context& z3_;
  Program& program_;
  Model model_;
  const HornSystem& system_;
  Allowance& allowance_;
  Symbolic symbolic_;
  std::vector<Fact> facts_;
  Chosen kept_;
  std::map<const Clause*, Encoded> encoded_;
};

}  // namespace imp
