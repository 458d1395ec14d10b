#include "generators/expressions.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <tuple>
#include <utility>

#include "generators/idioms/idiom.hpp"
#include "generators/idioms/near_miss.hpp"

namespace imp {
namespace {

/// An operation whose result just fits a word, or just does not. Chance would rarely pair these.
std::tuple<Int, Op, Int> draw_corner(Rng& rng, Model model) {
  const unsigned width =
      model.is_bounded() ? model.width()
                         : rng.pick(std::array{32U, 32U, 32U, 64U, 64U, 64U, 63U, 54U, 33U, 65U});
  const Int least = -Int::power_of_two(width - 1);
  const Int greatest = -least - 1;
  const Int root = Int::power_of_two(width / 2);
  switch (rng.below(6)) {
    case 0: return {least, rng.pick(std::array{Op::div, Op::div, Op::mod, Op::mul}), -1};
    case 1: return {rng.between(-1, 0), Op::sub, least};
    case 2: return {greatest - rng.between(0, 1), Op::add, 1};
    case 3: return {least + rng.between(0, 1), Op::sub, 1};
    case 4:
      return {root + rng.between(-1, 1), Op::mul,
              quotient(root, rng.between(1, 2), Division::floor)};
    default:
      return {rng.coin() ? greatest + 2 : least - 1, rng.pick(kArithmetic), rng.between(1, 3)};
  }
}

}  // namespace

using Number = ExpressionGenerator::Number;
using Truth = ExpressionGenerator::Truth;

Number ExpressionGenerator::literal(Int n) {
  last_literal_ = permitted(std::move(n), swarm_.model, swarm_.allowed);
  return {tree_.num(last_literal_), last_literal_};
}

Number ExpressionGenerator::variable(Var x) {
  if (!store().has(x)) return literal(rng_.between(0, 3));
  return {tree_.var(x), store()[x]};
}

Number ExpressionGenerator::leaf() {
  const std::size_t kind = rng_.below(400);
  if (kind >= 4 * swarm_.literal_leaves) return variable(any_variable());
  if (kind % 8 == 1) return literal(last_literal_);
  if (kind % 16 == 3 && last_literal_.bits() <= 64)
    return literal(related_value(rng_, last_literal_));
  if (const Var x = any_variable(); kind % 8 == 2 && store().has(x)) return literal(store()[x]);
  if (kind == 0 &&
      swarm_.allowed.has_all({Construct::unfit, Construct::negatives, Construct::big})) {
    const Int n = draw_value(rng_, Model(), swarm_.allowed, 60);
    if (const std::optional<Int> value = swarm_.model.fit(n)) return {tree_.num(n), *value};
  }
  return literal(draw_value(rng_, swarm_.model, swarm_.allowed, swarm_.edge_values));
}

Number ExpressionGenerator::operation(Op op, Number a, const Number& b) {
  if (!swarm_.allowed.has(op)) return a;
  Int value = state_.apply(op, a.value, b.value);
  if (std::exchange(state_.stop, Stop::none) != Stop::none) return a;
  return {tree_.make(op, a.term, b.term), std::move(value)};
}

Op ExpressionGenerator::any_operator() {
  const Op op = swarm_.can_calculate() ? kArithmetic[rng_.weighted(swarm_.operators)] : Op::add;
  return tame_ && (op == Op::mul || is_division(op)) ? Op::sub : op;
}

Number ExpressionGenerator::combined(Number a, Number b) {
  if (rng_.percent(25)) std::swap(a, b);
  return operation(any_operator(), std::move(a), b);
}

std::optional<Number> ExpressionGenerator::again(Term e) {
  if (!e) return std::nullopt;
  Int value = Evaluator().aeval(Aexp(e), state_);
  if (std::exchange(state_.stop, Stop::none) != Stop::none) return std::nullopt;
  return Number{tree_.copy(e), std::move(value)};
}

Term ExpressionGenerator::recall(bool (*is_of_sort)(Op)) {
  Term found;
  for (std::size_t i = earlier_.size(); i-- > 0;) {
    if (!is_of_sort(earlier_[i].op())) continue;
    found = earlier_[i];
    if (rng_.percent(60)) break;
  }
  return found;
}

void ExpressionGenerator::truncate(std::size_t nodes) {
  tree_.truncate(nodes);
  std::erase_if(earlier_, [&](Term t) { return index(t.id()) >= nodes; });
}

Int ExpressionGenerator::constant() {
  Int n = rng_.between(1, rng_.percent(75) ? 5 : 12);
  const std::size_t kind = rng_.below(100);
  if (kind < 16 && !constants_.empty()) {
    n = related_value(rng_, rng_.coin() ? constants_.back() : rng_.pick(constants_));
  } else if (const Var x = any_variable(); kind < 22 && store().has(x)) {
    n = store()[x];
  } else if (kind < 34) {
    n = draw_value(rng_, swarm_.model, swarm_.allowed, 10 + swarm_.edge_values);
  } else if (kind < 58) {
    n = -n;
  }
  if (n.bits() <= 64) constants_.push_back(n);
  return n;
}

Term ExpressionGenerator::familiar(bool (*is_of_sort)(Op)) {
  const std::size_t kind = rng_.below(100);
  Term t;
  if (kind < swarm_.repeats) {
    t = recall(is_of_sort);
    if (t && rng_.percent(45)) t = near_miss(rng_, *this, tree_, t);
  } else if (kind < swarm_.repeats + swarm_.idioms && !tame_) {
    Idiom idiom(rng_, swarm_, tree_, *this);
    t = is_of_sort(Op::num) ? idiom.expression() : idiom.test();
  }
  return t && is_allowed(t) ? t : Term();
}

Truth ExpressionGenerator::test() {
  if (const Term t = familiar(is_condition)) {
    const bool value = Evaluator().beval(Bexp(t), state_);
    if (std::exchange(state_.stop, Stop::none) == Stop::none) {
      remember(t);
      return {tree_.copy(t), value};
    }
  }
  const Truth fresh = test(2);
  remember(fresh.term);
  return fresh;
}

Number ExpressionGenerator::expression(std::size_t depth) {
  if (depth == 0 || !swarm_.can_calculate()) return leaf();
  const std::size_t kind = rng_.below(100);
  if (depth <= 3) {
    if (std::optional<Number> known = again(familiar(is_expression))) return std::move(*known);
  }
  if (kind >= 80 && kind < 84 && swarm_.allowed.has(Op::sub)) {  // IMP's only way to negate.
    Number nought = literal(0);
    return operation(Op::sub, std::move(nought),
                     depth == 1 ? variable(any_variable()) : expression(depth - 1));
  }
  if (kind < 28 && swarm_.theme == Theme::edges) {
    const auto [a, op, b] = draw_corner(rng_, swarm_.model);
    Number first = literal(a);
    return operation(op, std::move(first), literal(b));
  }
  Number deep = expression(depth - 1);
  if (kind >= 94 && depth <= 2) {  // `e - e`, `e / e`: what algebraic simplifiers look for.
    const std::optional<Number> twin = again(deep.term);
    if (twin) return operation(any_operator(), std::move(deep), *twin);
  }
  if (kind >= 86 && depth <= 2) {  // `e / 2 / -3`: and constants that they may merge.
    const Op op = any_operator();
    deep = operation(op, std::move(deep), literal(rng_.between(-3, 4)));
    const Op next = rng_.percent(60) ? op : any_operator();
    Number outer = literal(rng_.between(-3, 4));
    if (!is_division(next) && rng_.percent(30)) std::swap(deep, outer);
    return operation(next, std::move(deep), outer);
  }
  Number shallow = expression(rng_.coin() ? rng_.below(std::min<std::size_t>(depth, 3)) : 0);
  // Deep expressions of one case lean the same way, which is what fills a stack or the registers.
  if (depth > 3 ? swarm_.size % 2 == 0 : rng_.percent(40)) std::swap(deep, shallow);
  return operation(any_operator(), std::move(deep), shallow);
}

Number ExpressionGenerator::zero() {
  const Var x = any_variable();
  Number candidate = variable(x);
  if (candidate.value != 0) {
    const Number equal = rng_.percent(70) ? literal(candidate.value) : variable(x);
    candidate = operation(Op::sub, std::move(candidate), equal);
  }
  return candidate.value == 0 ? candidate : literal(0);
}

Term ExpressionGenerator::failing() {
  const Model& model = swarm_.model;
  for (int attempt = 0; attempt < 8; ++attempt) {
    const Var x = any_variable();
    if (!store().has(x) && rng_.percent(70)) return tree_.var(x);
    const Op op = model.is_checked() && rng_.coin() ? rng_.pick(kArithmetic)
                                                    : rng_.pick(std::array{Op::div, Op::mod});
    if (!swarm_.allowed.has(op)) continue;
    const Number a = rng_.percent(15) ? literal(0) : expression(rng_.below(2));
    const Number b = is_division(op)
                         ? zero()
                         : literal(rng_.coin() ? model.least_word() : model.greatest_word());
    state_.apply(op, a.value, b.value);
    if (outcome_of(std::exchange(state_.stop, Stop::none)) == Outcome::wrong)
      return tree_.make(op, a.term, b.term);
  }
  return {};
}

Term ExpressionGenerator::comparison(Op op, Term a, Term b) {
  const bool can_negate = swarm_.allowed.has(Op::not_);
  std::size_t form = rng_.weighted(std::array{12, 4, 1, 1});
  for (std::size_t tried = 0; tried < 4; ++tried, form = (form + 1) % 4) {
    const bool mirror = form % 2 == 1;
    const bool negate = form >= 2;
    Op written = mirror ? mirrored(op) : op;
    if (negate) written = negated(written);
    if (!swarm_.allowed.has(written) || (negate && !can_negate)) continue;
    const Term t = mirror ? tree_.make(written, b, a) : tree_.make(written, a, b);
    return negate ? tree_.make(Op::not_, t) : t;
  }
  return {};
}

Truth ExpressionGenerator::atomic_test() {
  if (!swarm_.can_compare() || (rng_.percent(4) && swarm_.allowed.has(Construct::booleans))) {
    const bool value = rng_.coin();
    return {tree_.truth(value), value};
  }
  const auto side = [&] {
    return rng_.percent(65) ? variable(any_variable()) : expression(1 + rng_.below(4) / 3);
  };
  Number a = side();
  const std::int64_t reach = rng_.coin() ? std::int64_t(horizon_) : 0;
  Number b =
      rng_.percent(55) ? literal(a.value + rng_.between(-1 - (reach / 3), 1 + reach)) : side();
  if (rng_.percent(25)) std::swap(a, b);
  const Op op = kComparisons[rng_.weighted(swarm_.comparisons)];
  return {tree_.make(op, a.term, b.term), compare(op, a.value, b.value)};
}

Truth ExpressionGenerator::test(std::size_t depth) {
  if (depth == 0 || !rng_.percent(swarm_.compound_tests)) return atomic_test();
  const Op op = rng_.pick(std::array{Op::not_, Op::and_, Op::or_});
  const Truth a = test(depth - 1);
  if (!swarm_.allowed.has(op)) return a;
  if (op == Op::not_) return {tree_.make(op, a.term), !a.value};
  if (a.value != (op == Op::or_)) {
    const Truth b = test(depth - 1);
    return {tree_.make(op, a.term, b.term), b.value};
  }
  // The right side is not evaluated here, so it may as well go wrong.
  Term unused = swarm_.can_compare() && rng_.percent(25) ? failing() : Term();
  const Op relation = kComparisons[rng_.weighted(swarm_.comparisons)];
  if (unused) unused = tree_.make(relation, unused, leaf().term);
  return {tree_.make(op, a.term, unused ? unused : test(depth - 1).term), a.value};
}

std::optional<Truth> ExpressionGenerator::test_that_is(bool wanted) {
  for (int attempt = 0; attempt < 12; ++attempt) {
    const Truth t = test();
    if (t.value == wanted) return t;
    if (is_comparison(t.term.op()) && swarm_.allowed.has(negated(t.term.op()))) {
      return Truth{tree_.make(negated(t.term.op()), t.term.left(), t.term.right()), wanted};
    }
  }
  return std::nullopt;
}

}  // namespace imp
