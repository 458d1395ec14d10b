#pragma once

#include <span>
#include <utility>
#include <vector>

#include "src/logic/prover.hpp"
#include "src/support/child.hpp"

namespace imp {

/// To make a context takes longer than most questions do. A process calls this before it forks, and
/// never uses the context itself, so each child inherits it as new.
z3::context& context_for_children();

/// The prover, for formulas that come from people's programs. Parts of Z3 heed no limit, so it
/// works in a child process, whose end only makes the question at hand `unknown`.
class Solver {
 public:
  Solver(Model model, Names names, Effort effort = Effort::thorough)
      : model_(model), names_(std::move(names)), effort_(effort) {}

  /// After a few `unknown`s it spends less on each question, so that many hard ones end too.
  std::vector<Prover::Answer> prove_each(std::span<const Term> formulas);
  Prover::Answer prove(Term formula) { return prove_each({&formula, 1})[0]; }

 private:
  [[nodiscard]] bool is_tired() const;
  void serve(std::span<const Term> formulas, const Child& child);

  Model model_;
  Names names_;
  Effort effort_;
  std::size_t unknowns_ = 0;
};

}  // namespace imp
