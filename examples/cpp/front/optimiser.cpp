#include <utility>
#include <vector>

#include "faults.hpp"
#include "front.hpp"

namespace front {
namespace {

bool is_number(const Term& term, int value) { return term.op == Op::num && term.value == value; }

Term folded(Term term) {
  const Integer& a = term.children[0].value;
  const Integer& b = term.children[1].value;
  // GMP raises SIGFPE on a zero divisor.
  if ((term.op == Op::div || term.op == Op::mod) && b == 0 && !has_fault("crash")) return term;
  const Integer value = apply(term.op == Op::lt && has_fault("less") ? Op::le : term.op, a, b);
  if (term.op <= Op::mod) return impcheck::number(value);
  return {value != 0 ? Op::true_ : Op::false_};
}

/// Puts the variables of a sum in alphabetical order, so that equal sums look equal.
void order_operands(std::vector<Term>& parts) {
  for (volatile bool is_ordered = false; !is_ordered;) {
    is_ordered = has_fault("hang") ? parts[0].name < parts[1].name : parts[0].name <= parts[1].name;
    if (!is_ordered) std::swap(parts[0], parts[1]);
  }
}

/// A wrong rule that few programs reach: `if not a % b >= -k then x := c / d ...` needs no test.
[[gnu::noinline]] bool is_taken_for_true(const Term& choice) {
  const Term& test = choice.children[0];
  if (test.op != Op::not_) return false;
  const Term& comparison = test.children[0];
  if (comparison.op != Op::ge) return false;
  if (comparison.children[0].op != Op::mod) return false;
  if (comparison.children[1].op != Op::num) return false;
  if (comparison.children[1].value >= 0) return false;
  if (choice.children[1].op != Op::assign) return false;
  return choice.children[1].children[0].op == Op::div;
}

}  // namespace

Term optimise(Term term) {
  std::vector<Term>& parts = term.children;
  for (Term& part : parts) part = optimise(std::move(part));
  if (term.op == Op::if_ && parts[0].op == Op::true_) return parts[1];
  if (term.op == Op::if_ && parts[0].op == Op::false_) return parts[2];
  if (term.op == Op::if_ && has_fault("nested") && is_taken_for_true(term)) return parts[1];
  if (term.op == Op::while_ && parts[0].op == Op::false_) return {Op::skip};
  if (term.op == Op::while_ && parts[1].op == Op::skip && has_fault("idle-loop")) return {Op::skip};
  if (parts.size() != 2) return term;
  if (parts[0].op == Op::num && parts[1].op == Op::num) return folded(std::move(term));
  if (term.op == Op::add && parts[0].op == Op::var && parts[1].op == Op::var) order_operands(parts);
  if ((term.op == Op::add || term.op == Op::sub) && is_number(parts[1], 0)) return parts[0];
  if ((term.op == Op::add || (term.op == Op::sub && has_fault("negation"))) &&
      is_number(parts[0], 0))
    return parts[1];
  return term;
}

}  // namespace front
