#include "src/semantics/evaluator.hpp"

namespace imp {

bool Evaluator::conjunction(Bexp b1, Bexp b2, Execution& s) const {
  return beval(b1, s) && beval(b2, s);
}

bool Evaluator::disjunction(Bexp b1, Bexp b2, Execution& s) const {
  return beval(b1, s) || beval(b2, s);
}

Int Evaluator::any_expression(Aexp e, Execution& s) const {
  switch (e.kind()) {
    case AexpKind::num: return s.fit(e.value());
    case AexpKind::var: return s.read(e.var());
    case AexpKind::arithmetic: {
      const Int n1 = aeval(e.left(), s);
      return arithmetic(e.op(), n1, aeval(e.right(), s), s);
    }
    case AexpKind::ite: break;  // No program has one.
  }
  no_such_case();
}

bool Evaluator::any_test(Bexp b, Execution& s) const {
  switch (b.kind()) {
    case BexpKind::true_: return true;
    case BexpKind::false_: return false;
    case BexpKind::comparison: {
      const Int n1 = aeval(b.lhs(), s);
      return comparison(b.op(), n1, aeval(b.rhs(), s));
    }
    case BexpKind::not_: return !beval(b.operand(), s);
    case BexpKind::and_: return conjunction(b.left(), b.right(), s);
    case BexpKind::or_: return disjunction(b.left(), b.right(), s);
    case BexpKind::implies:
    case BexpKind::call: break;  // Only assertions have these.
  }
  no_such_case();
}

}  // namespace imp
