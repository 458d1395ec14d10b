#pragma once

#include "src/semantics/execution.hpp"
#include "src/syntax/tree.hpp"

namespace imp {

/// `[[e]] s` and `[[b]] s` (leroy09 1.1). Operands are evaluated left to right.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  Int aeval(Term e, Execution& s) const {
    if (e.is(Op::var)) return s.read(e.var());
    if (e.is(Op::num)) return s.fit(e.value());
    return operation(e, s);
  }
  bool beval(Term b, Execution& s) const;

 protected:
  virtual Int arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const;
  [[nodiscard]] virtual bool comparison(Op op, const Int& n1, const Int& n2) const;
  virtual bool conjunction(Term b1, Term b2, Execution& s) const;
  virtual bool disjunction(Term b1, Term b2, Execution& s) const;

 private:
  Int operation(Term e, Execution& s) const;
};

/// What every engine is given besides the command and the store.
struct Semantics {
  const Evaluator& eval;
  Setting setting;
};

}  // namespace imp
