#pragma once

#include "src/semantics/execution.hpp"
#include "src/syntax/tree.hpp"

namespace imp {

/// `[[e]] s` and `[[b]] s` (leroy09 1.1). Operands are evaluated left to right.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  // An operator between two leaves is the commonest tree, and is evaluated without a call.
  [[gnu::always_inline]] Int aeval(Term e, Execution& s) const {
    const Op op = e.op();
    if (op == Op::var) return s.read(e.var());
    if (op == Op::num) return s.fit(e.value());
    const Int* n1 = at_hand(e.left(), s);
    const Int* n2 = at_hand(e.right(), s);
    return n1 != nullptr && n2 != nullptr ? arithmetic(op, *n1, *n2, s) : any_operation(e, s);
  }
  [[gnu::always_inline]] bool beval(Term b, Execution& s) const {
    if (const Op op = b.op(); is_comparison(op)) {
      const Int* n1 = at_hand(b.left(), s);
      const Int* n2 = at_hand(b.right(), s);
      if (n1 != nullptr && n2 != nullptr) return comparison(op, *n1, *n2);
    }
    return any_condition(b, s);
  }

 protected:
  [[gnu::always_inline]] virtual Int arithmetic(Op op, const Int& n1, const Int& n2,
                                                Execution& s) const {
    return s.apply(op, n1, n2);
  }
  [[nodiscard]] virtual bool comparison(Op op, const Int& n1, const Int& n2) const {
    return compare(op, n1, n2);
  }
  virtual bool conjunction(Term b1, Term b2, Execution& s) const;
  virtual bool disjunction(Term b1, Term b2, Execution& s) const;

 private:
  /// The value of `e`, if it is already stored somewhere.
  [[gnu::always_inline]] static const Int* at_hand(Term e, const Execution& s) {
    if (e.is(Op::var)) return s.store.has(e.var()) ? &s.store[e.var()] : nullptr;
    return e.is(Op::num) && s.is_plain(e.value()) ? &e.value() : nullptr;
  }
  Int any_operation(Term e, Execution& s) const;
  bool any_condition(Term b, Execution& s) const;
};

/// What every engine is given besides the command and the store.
struct Semantics {
  const Evaluator& eval;
  Setting setting;
};

}  // namespace imp
