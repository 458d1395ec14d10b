#include "folder.hpp"

#include <vector>

namespace folder {

using impcheck::number;
using impcheck::Op;
using impcheck::Term;

Term fold(Term term) {
  std::vector<Term>& parts = term.children;
  for (Term& part : parts) part = fold(part);
  if (term.op == Op::if_ && parts[0].op == Op::true_) return parts[1];
  if (term.op == Op::if_ && parts[0].op == Op::false_) return parts[2];
  if (term.op == Op::while_ && parts[0].op == Op::false_) return {Op::skip};
  if (parts.size() != 2 || parts[0].op != Op::num || parts[1].op != Op::num) return term;
  const impcheck::Integer& a = parts[0].value;
  const impcheck::Integer& b = parts[1].value;
  switch (term.op) {
    case Op::add: return number(a + b);
    case Op::sub: return number(a - b);
    case Op::mul: return number(a * b);
    case Op::lt: return {a < b ? Op::true_ : Op::false_};
    case Op::eq: return {a == b ? Op::true_ : Op::false_};
    default: return term;
  }
}

}  // namespace folder
