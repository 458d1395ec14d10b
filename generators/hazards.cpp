#include "generators/hazards.hpp"

#include <array>
#include <utility>

#include "generators/shrink/edits.hpp"
#include "src/core/walk.hpp"

namespace imp {

Hazards::Hazards(const Case& c) : c_(c) {
  for (const Term t :
       nodes_where(c.body(), [](Op op) { return op == Op::mul || is_division(op); })) {
    if (t.right().is(Op::num) && t.right().value() != 0) factors_.push_back(t.right());
  }
  add_in(c.body(), {});
  Rng rng(all_.size());
  for (std::size_t i = all_.size(); i > 1; --i) std::swap(all_[i - 1], all_[rng.below(i)]);
}

void Hazards::add_in(Com block, Term guard) {
  using enum Kind;
  constexpr std::size_t kVariantsOfATest = 6;
  const std::vector<Com> parts = statement_list(block);
  // Only a variable that is named near a gap can matter there.
  const VarSet near = named_variables(block) | (guard ? free_variables(guard) : VarSet());
  const auto add_gap = [&](Com place, Gap gap) {
    for (const Var x : near.elements()) {
      for (const Kind kind :
           {step, overwrite, guarded_write, looped_write, read, division, endless})
        all_.push_back({place, gap, kind, x});
    }
  };
  for (const Com s : parts) {
    // Nothing that stands before the whole program comes between two of its parts.
    if (guard || s.id() != parts.front().id()) add_gap(s, Gap::before);
    if (s.is(Op::seq)) add_in(s, guard);
    if (has_guard(s.op())) add_in(s.then_branch(), s.guard());
    if (s.is(Op::if_)) add_in(s.else_branch(), s.guard());
  }
  if (!guard) return;
  if (!block.is(Op::skip)) add_gap(parts.back(), Gap::after);
  for (const Term test : nodes_where(guard, is_comparison))
    all_.insert(all_.end(), kVariantsOfATest, {parts.front(), Gap::before, retest, {}, test});
}

Term Hazards::statement(const Hazard& hazard, Rng& rng, Case& c) {
  Tree& tree = c.program.tree;
  const Var x = hazard.x;
  const auto with = [&](Op op, Var y, std::int64_t n) {
    return tree.make(op, tree.var(y), tree.num(n));
  };
  const auto result = [&] {
    const Var r = add_variable(c, 0);
    c.live.insert(r);
    return r;
  };
  const std::int64_t k = rng.between(1, 3);
  const Op sign = rng.coin() ? Op::add : Op::sub;
  switch (hazard.kind) {
    case Kind::step: return tree.assign(x, with(sign, x, k));
    case Kind::overwrite: return tree.assign(x, tree.num(k));
    case Kind::guarded_write: {
      const Term test = with(Op::lt, Var(rng.below(c.store.size())), k);
      return tree.if_(test, tree.assign(x, with(sign, x, 1)), tree.skip());
    }
    case Kind::looped_write: {
      const Term test = with(Op::lt, x, k);
      return tree.while_(test, tree.assign(x, with(Op::add, x, 2)));
    }
    case Kind::read: {
      const Var r = result();
      const Term doubled = with(Op::mul, r, 2);
      return tree.assign(r, tree.make(Op::add, doubled, tree.var(x)));
    }
    case Kind::division: {
      const Term dividend = tree.num(k + 5);
      const Term quotient = tree.make(rng.coin() ? Op::div : Op::mod, dividend, tree.var(x));
      return tree.assign(result(), quotient);
    }
    case Kind::endless: {
      const Term test = with(Op::eq, x, k + 2);
      return tree.while_(test, tree.skip());
    }
    case Kind::retest: break;
  }
  Term right = tree.copy(hazard.test.right());
  const std::int64_t shift = rng.pick(std::array<std::int64_t, 7>{0, 1, -1, 2, -2, 3, -3});
  if (right.is(Op::num)) right = tree.num(right.value() + shift);
  const Term test = tree.make(rng.pick(kComparisons), tree.copy(hazard.test.left()), right);
  const Var r = result();
  const Term yes = tree.assign(r, with(Op::add, r, 1));
  return tree.if_(test, yes, tree.assign(r, with(Op::sub, r, 1)));
}

Case Hazards::with(std::size_t number) const {
  if (number < factors_.size()) {
    const Term factor = factors_[number];
    return with_replaced(c_, factor, [&](Case& c) { return c.program.tree.num(-factor.value()); });
  }
  const Hazard& hazard = all_[number - factors_.size()];
  Rng rng(number);
  Case c = c_;
  const Term added = statement(hazard, rng, c);
  Tree& tree = c.program.tree;
  // The sequence is written anew, so that the hazard makes no group of its own.
  const auto with_hazard = [&](const auto& self, Term t) -> Term {
    return rewrite(tree, t, [&](Term node) -> Term {
      if (!node.is(Op::seq) && node.id() != hazard.place.id()) return {};
      std::vector<Term> parts;
      for (const Com s : Statements{Com(node)}) {
        const bool is_here = s.id() == hazard.place.id();
        if (is_here && hazard.gap == Gap::before) parts.push_back(added);
        parts.push_back(is_here ? Term(s) : self(self, s));
        if (is_here && hazard.gap == Gap::after) parts.push_back(added);
      }
      return tree.sequence(parts);
    });
  };
  c.program.set_body(with_hazard(with_hazard, c_.body()));
  tidy(c);
  return c;
}

}  // namespace imp
