#include "generators/shrink/mutate.hpp"

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "generators/inputs.hpp"
#include "generators/shrink/edits.hpp"
#include "generators/swarm.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

class Mutator {
 public:
  Mutator(Rng& rng, Case c)
      : rng_(rng), c_(std::move(c)), tree_(c_.program.tree), sites_(sites_of(c_.program)) {
    if (c_.store.size() == 0) add_variable(c_, 0);
  }

  Case mutate(Drift drift) {
    const Term t = rng_.pick(sites_).term;
    if (drift == Drift::level && rng_.percent(35)) {
      change_input();
    } else if (drift == Drift::level) {
      tree_.overwrite(t.id(), varied(t));
    } else {
      tree_.overwrite(t.id(), drift == Drift::down ? reduced(t) : grown(t));
    }
    tidy(c_);
    return std::move(c_);
  }

 private:
  Var variable() { return Var(rng_.below(c_.store.size())); }

  Int number() {
    const Term t = rng_.pick(sites_).term;
    const Var x = variable();
    Int n = draw_value(rng_, c_.model, Constructs::all(), 8);
    if (t.is(Op::num)) {
      n = t.value();
    } else if (c_.store.has(x) && rng_.percent(40)) {
      n = c_.store[x];
    }
    switch (rng_.below(12)) {
      case 0: n = n + 1; break;
      case 1: n = n - 1; break;
      case 2: n = -n; break;
      case 3: n = n.bits() < 200 ? n * 2 : 0; break;
      default: break;
    }
    return permitted(std::move(n), c_.model, Constructs::all());
  }

  Term leaf() { return rng_.percent(55) ? tree_.var(variable()) : tree_.num(number()); }

  /// A copy of a term of the same sort as `t`, from inside `within`.
  Term relative(Term t, Term within) {
    std::vector<Term> found;
    for_each_node(within, [&](Term u) {
      const bool fits = is_command(u.op()) == is_command(t.op()) &&
                        is_expression(u.op()) == is_expression(t.op());
      if (fits && u.id() != t.id() && !u.is(Op::argument)) found.push_back(u);
    });
    return found.empty() ? Term() : tree_.copy(rng_.pick(found));
  }

  Term smallest_like(Term t) {
    if (is_expression(t.op())) return leaf();
    if (is_condition(t.op())) {
      const Term left = leaf();
      const Op op = rng_.pick(kComparisons);
      return size(t) > 3 && rng_.coin() ? tree_.make(op, left, leaf()) : tree_.truth(rng_.coin());
    }
    const Var x = variable();
    return rng_.coin() ? tree_.skip() : tree_.assign(x, leaf());
  }

  Term reduced(Term t) {
    const Term inner = rng_.percent(65) ? relative(t, t) : Term();
    return inner ? inner : smallest_like(t);
  }

  Term varied(Term t) {
    const bool swaps = rng_.percent(30);
    if (is_binary(t.op()) || t.is(Op::seq)) {
      Op op = t.op();
      if (!swaps && is_arithmetic(op)) op = rng_.pick(kArithmetic);
      if (!swaps && is_comparison(op)) op = rng_.pick(kComparisons);
      if (!swaps && is_connective(op)) op = rng_.coin() ? Op::and_ : Op::or_;
      return swaps || t.is(Op::seq) ? tree_.make(op, t.right(), t.left())
                                    : tree_.make(op, t.left(), t.right());
    }
    if (t.is(Op::assign)) return tree_.assign(variable(), Com(t).expression());
    if (t.is(Op::if_)) {
      const Com c(t);
      return swaps ? tree_.if_(c.guard(), c.else_branch(), c.then_branch())
                   : tree_.while_(c.guard(), c.child(1 + rng_.below(2)));
    }
    return t.child(0) || t.is(Op::skip) ? t : smallest_like(t);
  }

  Term grown(Term t) {
    // A counter may do in one statement what took a chain of copies.
    if (t.is(Op::assign) && rng_.percent(40)) {
      const Op op = rng_.pick(std::array{Op::add, Op::add, Op::sub, Op::mul});
      const Term own = tree_.var(t.var());
      return tree_.assign(t.var(), tree_.make(op, own, Com(t).expression()));
    }
    const Term self = tree_.copy(t);
    const Term borrowed = rng_.coin() && !is_condition(t.op()) ? relative(t, c_.body()) : Term();
    Term other = borrowed ? borrowed : smallest_like(t);
    Op op = Op::seq;
    if (is_expression(t.op())) op = rng_.pick(kArithmetic);
    if (is_condition(t.op())) op = rng_.pick(std::array{Op::not_, Op::and_, Op::or_});
    if (is_command(t.op()) && rng_.percent(30)) {
      const Term left = leaf();
      const Op comparison = rng_.pick(kComparisons);
      const Term guard = tree_.make(comparison, left, leaf());
      return rng_.coin() ? tree_.if_(guard, self, other) : tree_.while_(guard, self);
    }
    if (op == Op::not_) return tree_.make(op, self);
    return rng_.coin() ? tree_.make(op, self, other) : tree_.make(op, other, self);
  }

  void change_input() {
    const Var x = variable();
    const std::size_t kind = rng_.below(8);
    if (kind == 0 && c_.other.size() > 0) {
      c_.other.set(x, number());
    } else if (kind == 1) {
      c_.live.erase(variable());
      c_.live.insert(x);
    } else if (kind <= 3 && !c_.ranges.empty()) {
      c_.ranges = draw_ranges(rng_, Constructs::all(), c_);
    } else if (kind == 4 && c_.choice != 0) {
      c_.choice = std::uint32_t(rng_.below(32));
    } else if (kind == 5 && c_.model.unset != Unset::zero) {
      c_.store.unset(x);
    } else {
      c_.store.set(x, number());
      if (!c_.ranges.empty() && rng_.coin()) c_.ranges[index(x)] = Interval::exactly(c_.store[x]);
    }
  }

  Rng& rng_;
  Case c_;
  Tree& tree_;
  std::vector<Site> sites_;
};

}  // namespace

Case mutated(Rng& rng, const Case& c, Drift drift) { return Mutator(rng, c).mutate(drift); }

Case crossed(Rng& rng, Case c, const Case& donor) {
  if (c.store.size() == 0) add_variable(c, 0);
  Tree& tree = c.program.tree;
  const Term place = rng.pick(sites_of(c.program)).term;
  std::vector<Site> pieces = sites_of(donor.program);
  std::erase_if(pieces, [&](const Site& site) {
    const Op op = site.term.op();
    return is_command(op) != is_command(place.op()) ||
           is_expression(op) != is_expression(place.op()) || !nodes_of(site.term, Op::call).empty();
  });
  if (pieces.empty()) return c;
  const Term piece = tree.copy(rng.pick(pieces).term);
  // The donor's variables become ours, so that the piece takes part in the run.
  for (const Term t : nodes_where(piece, [](Op op) { return op == Op::var || op == Op::assign; })) {
    const auto x = Var(index(t.var()) % c.store.size());
    tree.overwrite(t.id(), t.is(Op::var) ? tree.var(x) : tree.assign(x, Com(t).expression()));
  }
  const bool keeps_both = is_command(place.op()) && rng.coin();
  tree.overwrite(place.id(), keeps_both ? tree.seq(piece, tree.copy(place)) : piece);
  tidy(c);
  return c;
}

}  // namespace imp
