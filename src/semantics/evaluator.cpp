#include "src/semantics/evaluator.hpp"

namespace imp {

bool Evaluator::conjunction(Term b1, Term b2, Execution& s) const {
  return beval(b1, s) && beval(b2, s);
}

bool Evaluator::disjunction(Term b1, Term b2, Execution& s) const {
  return beval(b1, s) || beval(b2, s);
}

Int Evaluator::any_operation(Term e, Execution& s) const {
  const Int n1 = aeval(e.left(), s);
  const Int n2 = aeval(e.right(), s);
  return arithmetic(e.op(), n1, n2, s);
}

bool Evaluator::any_condition(Term b, Execution& s) const {
  if (is_comparison(b.op())) {
    const Int n1 = aeval(b.left(), s);
    const Int n2 = aeval(b.right(), s);
    return comparison(b.op(), n1, n2);
  }
  switch (b.op()) {
    case Op::not_: return !beval(b.operand(), s);
    case Op::and_: return conjunction(b.left(), b.right(), s);
    case Op::or_: return disjunction(b.left(), b.right(), s);
    default: return b.is(Op::true_);
  }
}

}  // namespace imp
