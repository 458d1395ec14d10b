#pragma once

#include "src/core/tree.hpp"
#include "src/semantics/execution.hpp"

namespace imp {

/// `[[e]] s` and `[[b]] s` (leroy09 1.1). Operands are evaluated left to right.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  // An operator between two leaves is the commonest tree, and is evaluated without a call.
  [[gnu::always_inline]] Int aeval(Aexp e, Execution& s) const {
    if (const Op op = e.op(); is_arithmetic(op)) {
      const Int* n1 = at_hand(e.left(), s);
      const Int* n2 = at_hand(e.right(), s);
      if (n1 != nullptr && n2 != nullptr) return arithmetic(op, *n1, *n2, s);
    } else if (const Int* n = at_hand(e, s)) {
      return *n;
    }
    return any_expression(e, s);
  }
  [[gnu::always_inline]] bool beval(Bexp b, Execution& s) const {
    if (const Op op = b.op(); is_comparison(op)) {
      const Int* n1 = at_hand(b.lhs(), s);
      const Int* n2 = at_hand(b.rhs(), s);
      if (n1 != nullptr && n2 != nullptr) return comparison(op, *n1, *n2);
    }
    return any_test(b, s);
  }

 protected:
  virtual Int arithmetic(Op op, const Int& n1, const Int& n2, Execution& s) const {
    return s.apply(op, n1, n2);
  }
  [[nodiscard]] virtual bool comparison(Op op, const Int& n1, const Int& n2) const {
    return compare(op, n1, n2);
  }
  virtual bool conjunction(Bexp b1, Bexp b2, Execution& s) const;
  virtual bool disjunction(Bexp b1, Bexp b2, Execution& s) const;

 private:
  /// The value of `e`, if it is already stored somewhere.
  [[gnu::always_inline]] static const Int* at_hand(Aexp e, const Execution& s) {
    if (e.is(Op::var)) return s.store.has(e.var()) ? &s.store[e.var()] : nullptr;
    return e.is(Op::num) && s.is_plain(e.value()) ? &e.value() : nullptr;
  }
  Int any_expression(Aexp e, Execution& s) const;
  bool any_test(Bexp b, Execution& s) const;
};

/// What every engine is given besides the command and the store.
struct Semantics {
  const Evaluator& eval;
  Setting setting;
};

}  // namespace imp
