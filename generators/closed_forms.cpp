#include "generators/closed_forms.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "generators/inflate.hpp"
#include "generators/programs.hpp"
#include "generators/swarm.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Writes the program with small numbers, to be inflated later.
class Sketch {
 public:
  /// `c` has its variables, and is given a store.
  Sketch(Rng& rng, Case& c) : rng_(rng), tree_(c.program.tree), model_(c.model), store_(c.store) {
    for (const Var x : store_.all()) store_.set(x, rng_.coin() ? 0 : rng_.between(-3, 3));
  }

  Term counted_loops() {
    std::vector<Term> parts;
    if (rng_.percent(30)) parts.push_back(statement(0));
    loop(parts, 1);
    if (rng_.percent(20)) parts.push_back(statement(1));
    return tree_.sequence(parts);
  }

  /// Tests of affine expressions, with no loop.
  Term decisions() {
    std::vector<Term> parts = {statement(1)};
    while (parts.size() < 2 || rng_.percent(30)) parts.push_back(decision());
    return tree_.sequence(parts);
  }

  /// Each variable but the last is a link, which is computed from the one before. The last gathers
  /// the outcomes of tests.
  Term chain() {
    if (rng_.percent(60))
      store_.set(Var(0), quotient(random_bits(rng_, model_), 2, Division::trunc));
    now_ = store_;
    return links_from(Var(0));
  }

 private:
  Var any_variable() { return Var(rng_.below(store_.size())); }
  /// Inside a loop, mostly a counter.
  Var read() {
    return !counters_.empty() && rng_.percent(65) ? rng_.pick(counters_) : any_variable();
  }
  Var written() {
    Var x = any_variable();
    while (std::ranges::count(counters_, x) > 0) x = any_variable();
    return x;
  }
  Int small() {
    const Int n = rng_.pick(std::array<std::int64_t, 8>{1, 1, 2, 2, 3, 4, 5, 8});
    return rng_.percent(40) ? -n : n;
  }
  Op plus_or_minus() { return rng_.coin() ? Op::add : Op::sub; }
  Term with_number(Op op, Term e) {
    const Term n = tree_.num(small());
    return op != Op::div && op != Op::mod && rng_.percent(15) ? tree_.make(op, n, e)
                                                              : tree_.make(op, e, n);
  }

  /// A variable, scaled and shifted a few times.
  Term affine(Var x) {
    Term e = tree_.var(x);
    for (std::size_t left = rng_.weighted(std::array{3, 8, 4, 2, 1}); left > 0; --left)
      e = with_number(
          rng_.choose<Op>(
              {{Op::mul, 45}, {Op::add, 25}, {Op::sub, 20}, {Op::div, 6}, {Op::mod, 4}}),
          e);
    return e;
  }

  Term linear() {
    Term e = affine(read());
    while (rng_.percent(20)) {
      const Term other = affine(read());
      e = tree_.make(plus_or_minus(), e, other);
    }
    return e;
  }

  Op order() { return rng_.pick(std::array{Op::lt, Op::le, Op::gt, Op::ge}); }
  Op relation() { return rng_.percent(75) ? order() : rng_.pick(std::array{Op::eq, Op::ne}); }

  Term test() {
    const Term left = linear();
    const Term right = rng_.percent(45) ? tree_.num(rng_.coin() ? Int(0) : small()) : linear();
    const Term comparison = tree_.make(relation(), left, right);
    if (!rng_.percent(18)) return comparison;
    const Term other = test();
    return tree_.make(rng_.percent(60) ? Op::and_ : Op::or_, comparison, other);
  }

  Term step(Var x, const Int& by) {
    return tree_.assign(x,
                        tree_.make(by < 0 ? Op::sub : Op::add, tree_.var(x), tree_.num(abs(by))));
  }

  Term assignment(Var x) {
    const std::size_t kind = rng_.below(100);
    if (kind < 50) return tree_.assign(x, linear());
    if (kind < 70) return step(x, small());
    if (kind < 75) return tree_.assign(x, with_number(Op::mul, tree_.var(x)));
    const Term added = affine(read());
    return tree_.assign(x, tree_.make(plus_or_minus(), tree_.var(x), added));
  }

  /// A test whose outcome shows in the store.
  Term decision() {
    const Term guard = test();
    const Var x = written();
    const std::size_t kind = rng_.below(4);
    if (kind == 0) return tree_.if_(guard, step(x, 1), tree_.skip());
    const Term yes = kind == 1 ? tree_.assign(x, tree_.num(1)) : assignment(x);
    if (kind == 1) return tree_.if_(guard, yes, tree_.assign(x, tree_.num(0)));
    return tree_.if_(guard, yes, kind == 2 ? Term(tree_.skip()) : assignment(x));
  }

  Term statement(std::size_t depth) {
    return depth > 0 && rng_.percent(25) ? decision() : assignment(written());
  }

  /// A large factor by which the variable's value still fits.
  Int factor_for(Var x) {
    const Int room = quotient(Int(model_.greatest_word()), 2 * (abs(now_[x]) + 1), Division::trunc);
    const Int size = quotient(room, 1 + std::int64_t(rng_.long_tailed(1, 4096)), Division::trunc);
    const Int factor = size > 1 && rng_.percent(85) ? size : 1;
    return rng_.coin() ? factor : -factor;
  }

  /// `y := x * k + m`, where both are large and the result is small, so that more can follow.
  Term link(Var x, Var y) {
    const Int k = abs(now_[x]) > 1000 && rng_.coin() ? 1 : factor_for(x);
    const Int result = rng_.between(-3, 3);
    const Int m = result - (now_[x] * k);
    now_.set(y, result);
    const Term scaled = k == 1 ? tree_.var(x) : tree_.make(Op::mul, tree_.var(x), tree_.num(k));
    return tree_.assign(y, tree_.make(m < 0 ? Op::sub : Op::add, scaled, tree_.num(abs(m))));
  }

  /// Sets a multiple of `x` against a number or an earlier link.
  Term question(Var x) {
    const Term left = tree_.make(Op::mul, tree_.var(x), tree_.num(factor_for(x)));
    const Term right = rng_.coin() ? tree_.num(small()) : tree_.var(Var(rng_.below(index(x) + 1)));
    return tree_.make(relation(), left, right);
  }

  /// What an optimiser learns of each link, it carries on to the tests of the next ones.
  Term links_from(Var x) {
    const Var outcome = Var(store_.size() - 1);
    std::vector<Term> parts;
    for (std::size_t left = index(x) == 0 ? 0 : 1 + rng_.below(2); left > 0; --left) {
      const Term guard = question(x);
      parts.push_back(
          tree_.if_(guard, step(outcome, Int::power_of_two(outcomes_++ % 6)), tree_.skip()));
    }
    const Var y = Var(index(x) + 1);
    if (y == outcome) return tree_.sequence(parts);
    // Most bounds in real code are near 0, however far the value is.
    Int limit = rng_.percent(65) ? small() : now_[x] + factor_for(x);
    if (limit == now_[x]) limit = limit + 1;
    const Term bound =
        tree_.make(now_[x] < limit ? Op::lt : Op::gt, tree_.var(x), tree_.num(limit));
    std::vector<Term> rest = {link(x, y)};
    for (const Com later : Statements{Com(links_from(y))}) rest.push_back(later);
    const std::size_t kind = rng_.below(100);
    if (kind < 40) {
      parts.push_back(tree_.if_(bound, tree_.sequence(rest), tree_.skip()));
      return tree_.sequence(parts);
    }
    // A loop that this run does not enter leaves the bound as a fact too.
    if (kind < 80) {
      const Term beyond = tree_.make(negated(bound.op()), bound.left(), bound.right());
      parts.push_back(tree_.while_(beyond, rng_.coin() ? assignment(x) : Term(tree_.skip())));
    }
    parts.insert(parts.end(), rest.begin(), rest.end());
    return tree_.sequence(parts);
  }

  struct Counter {
    Int first;
    Int by;
    Int end;  // Its value after the last turn.
  };

  /// Mostly it passes 0, where a large multiple of it changes sign and still fits.
  Counter draw_counter() {
    const Int turns = rng_.pick(std::array<std::int64_t, 8>{1, 2, 2, 2, 3, 3, 4, 7});
    const Int greatest = model_.greatest_word();
    Int by = small();
    if (rng_.percent(10)) by = quotient(greatest, turns + 1, Division::trunc) * (by < 0 ? -1 : 1);
    const Int span = by * turns;
    Int first = quotient(by - span, 2, Division::trunc) + rng_.between(-1, 1);
    if (rng_.percent(12))
      first = (by < 0 ? -greatest : greatest) - span - (by < 0 ? -1 : 1) * rng_.between(0, 2);
    if (rng_.percent(15)) first = 0;
    return {first, by, first + span};
  }

  Term guard_of(Var i, const Counter& counter, Var other) {
    const Op towards = counter.by < 0 ? Op::gt : Op::lt;
    const Term bounded =
        tree_.make(rng_.percent(15) ? Op::ne : towards, tree_.var(i), tree_.num(counter.end));
    const std::size_t kind = rng_.below(100);
    if (kind < 30) return bounded;
    if (kind < 45) return tree_.make(Op::and_, bounded, test());
    // Two counters race, or the body moves the bound.
    const Term left = kind < 85 ? tree_.var(i) : affine(i);
    const Term right = kind < 80 ? tree_.var(other) : affine(other);
    return tree_.make(rng_.coin() ? towards : relation(), left, right);
  }

  void loop(std::vector<Term>& parts, std::size_t nesting) {
    const Var i = written();
    const Counter counter = draw_counter();
    if (!counters_.empty() || rng_.percent(80))
      parts.push_back(tree_.assign(i, tree_.num(counter.first)));
    counters_.push_back(i);
    const Var other = written();
    if (rng_.percent(30)) parts.push_back(tree_.assign(other, tree_.num(small())));
    const Term guard = guard_of(i, counter, other);
    std::vector<Term> body = {rng_.percent(80) ? assignment(other) : decision()};
    while (rng_.percent(30)) body.push_back(statement(1));
    if (nesting > 0 && counters_.size() + 2 <= store_.size() && rng_.percent(15))
      loop(body, nesting - 1);
    body.insert(rng_.percent(80) ? body.end() : body.begin(), step(i, counter.by));
    counters_.pop_back();
    parts.push_back(tree_.while_(guard, tree_.sequence(body)));
  }

  Rng& rng_;
  Tree& tree_;
  Model model_;
  Store& store_;
  Store now_;  // In a chain, whose one run is known as it is written.
  unsigned outcomes_ = 0;
  std::vector<Var> counters_;
};

/// A run that fits these words fits the model too. Narrower ones are the edges of casts, and of
/// the integers that an interpreter keeps unboxed.
Model checked_words(Rng& rng, Model model) {
  std::vector<Ints> fitting;
  for (const Ints ints :
       {Ints::checked8, Ints::checked16, Ints::checked32, Ints::checked53, Ints::checked64}) {
    if (!model.is_bounded() || facts_of(ints).width <= model.width()) fitting.push_back(ints);
  }
  model.ints = rng.percent(policy::kOwnWidthChance) ? fitting.back() : rng.pick(fitting);
  return model;
}

}  // namespace

bool generate_closed_form(Rng& rng, Constructs allowed, Case& c) {
  constexpr int kAttempts = 12;
  const Model words = checked_words(rng, c.model);
  const bool is_chain = rng.percent(policy::kChainChance);
  for (int attempt = 0; attempt < kAttempts && c.model.ints != Ints::nat; ++attempt) {
    Case sketch{
        .model = words,
        .store = Store((is_chain ? 3 : 2) + rng.weighted(std::array{4, 4, 2, 1}), Unset::zero)};
    sketch.program.names = Names::standard(sketch.store.size());
    Sketch writer(rng, sketch);
    if (is_chain) {
      sketch.program.set_body(writer.chain());
    } else {
      sketch.program.set_body(rng.percent(policy::kCountedLoopChance) ? writer.counted_loops()
                                                                      : writer.decisions());
    }
    if ((is_chain || inflate(rng, sketch)) && adopt_if_allowed(std::move(sketch), allowed, c))
      return true;
  }
  return false;
}

}  // namespace imp
