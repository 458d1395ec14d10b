#pragma once

#include "src/semantics/evaluator.hpp"

namespace imp {

/// Natural semantics, `c, s ⇒ s'` (leroy09 1.3). Each rule counts the reductions that it stands
/// for, so that a budget means the same to every engine.
class BigStep {
 public:
  virtual ~BigStep() = default;

  [[nodiscard]] Run run(const Semantics& semantics, Com c, Store store) const;

 protected:
  void exec(const Evaluator& eval, Com c, Execution& s) const;
  virtual void exec_assign(const Evaluator& eval, Com c, Execution& s) const;
  virtual void exec_if(const Evaluator& eval, Com c, Execution& s) const;
  /// `exec_while_loop` for as long as it applies, then `exec_while_stop`.
  virtual void exec_while(const Evaluator& eval, Com c, Execution& s) const;
};

}  // namespace imp
