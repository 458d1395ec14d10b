#include "generators/assertions.hpp"

#include "src/logic/assertion.hpp"

namespace imp {
namespace {

Int value_or_zero(const Store& store, Var x) { return store.has(x) ? store[x] : Int(); }

}  // namespace

void AssertionGenerator::use_predicates() {
  if (!program_.predicates.empty()) return;
  const Term m = tree_.var(Predicate::parameter(0));
  program_.predicates.push_back(
      {"le", {"m", "n"}, tree_.make(Op::le, m, tree_.var(Predicate::parameter(1))).id()});
  at_most_ = 0;
}

Term AssertionGenerator::comparison(Op op, Term a, Term b) {
  if (!at_most_ || op == Op::eq || op == Op::ne) return tree_.make(op, a, b);
  const bool swaps = op == Op::ge || op == Op::lt;
  const Term call = instantiate(program_, *at_most_, swaps ? std::array{b, a} : std::array{a, b});
  return op == Op::le || op == Op::ge ? call : tree_.make(Op::not_, call);
}

Term AssertionGenerator::about(Var x, Op op, const Int& n) {
  const Term variable = tree_.var(x);
  return comparison(op, variable, tree_.num(n));
}

Term AssertionGenerator::pinning(const Store& store) {
  std::vector<Term> equations;
  for (const Var x : store.all()) equations.push_back(about(x, Op::eq, value_or_zero(store, x)));
  return all_of(tree_, equations);
}

Term AssertionGenerator::compound(bool value, const Store& store, std::size_t depth) {
  if (store.size() == 0) return tree_.truth(value);
  if (depth > 0 && rng_.percent(35)) {
    const Op op = rng_.pick(std::array{Op::not_, Op::and_, Op::or_, Op::implies});
    if (op == Op::not_) return tree_.make(op, compound(!value, store, depth - 1));
    const bool first = value == (op == Op::and_) ? value : rng_.coin();
    const bool is_decided = first == value && value != (op == Op::and_);
    const Term left = compound(first != (op == Op::implies), store, depth - 1);
    return tree_.make(op, left, compound(is_decided ? rng_.coin() : value, store, depth - 1));
  }
  const Var x = Var(rng_.below(store.size()));
  Term e = tree_.var(x);
  Int n = value_or_zero(store, x);
  if (const Var y = Var(rng_.below(store.size())); rng_.percent(25)) {
    const Op op = rng_.coin() ? Op::add : Op::sub;
    e = tree_.make(op, e, tree_.var(y));
    n = logical_operation(model_, op, n, value_or_zero(store, y));
  }
  const Op holding = rng_.pick(std::array{Op::eq, Op::eq, Op::le, Op::ge});
  const Term constant = tree_.num(n);
  const Op op = value ? holding : negated(holding);
  return rng_.percent(80) ? comparison(op, e, constant) : comparison(mirrored(op), constant, e);
}

Term AssertionGenerator::with_truth(bool value, const Store& store) {
  return compound(value, store, 2);
}

Term AssertionGenerator::separating(const Store& yes, const Store& no) {
  std::vector<Var> differing;
  for (const Var x : yes.all()) {
    if (value_or_zero(yes, x) != value_or_zero(no, x)) differing.push_back(x);
  }
  if (differing.empty()) return {};
  const Var x = rng_.pick(differing);
  const Int a = value_or_zero(yes, x);
  const Int b = value_or_zero(no, x);
  switch (rng_.below(4)) {
    case 0: return about(x, Op::eq, a);
    case 1: return about(x, Op::ne, b);
    case 2: return about(x, a < b ? Op::le : Op::ge, a);
    default: return about(x, a < b ? Op::lt : Op::gt, b);
  }
}

}  // namespace imp
