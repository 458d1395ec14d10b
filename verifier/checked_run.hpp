#pragma once

// Only the small-step semantics shows each `assert` as it is passed, and it is slow. So for a long
// run, the annotations become tests of a program that the native engine can run.

#include <optional>
#include <vector>

#include "verifier/store_search.hpp"

namespace imp {

class CheckedProgram {
 public:
  CheckedProgram(const Program& program, Model model);

  struct Ending {
    Run run;
    /// If the run stopped: the `assert` or `assume` that was not seen to hold, or else the command
    /// that went wrong.
    NodeId place = NodeId::none;
  };
  [[nodiscard]] Ending run(const VerifierPasses& passes, Budget budget, Store start) const;

 private:
  Term checked(Com c);
  Term marker(Com c);

  Model model_;
  Var mark_;  // Holds the number of a place, from 1.
  Tree tree_;
  std::vector<NodeId> places_;
  NodeId body_;
};

}  // namespace imp
