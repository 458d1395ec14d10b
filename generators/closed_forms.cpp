#include "generators/closed_forms.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "generators/inflate.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Writes the program with small numbers, to be inflated later.
class Sketch {
 public:
  Sketch(Rng& rng, Tree& tree, Model model, std::size_t variables)
      : rng_(rng), tree_(tree), model_(model), variables_(variables) {}

  Term program() {
    std::vector<Term> parts;
    if (rng_.percent(70)) {
      if (rng_.percent(30)) parts.push_back(statement(0));
      loop(parts, 1);
      if (rng_.percent(20)) parts.push_back(statement(1));
    } else {
      for (std::size_t left = 1 + rng_.below(3); left > 0; --left) parts.push_back(facts(3));
    }
    return tree_.sequence(parts);
  }

 private:
  Var any_variable() { return Var(rng_.below(variables_)); }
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
    for (std::size_t left = rng_.weighted(std::array{3, 8, 4, 2, 1}); left > 0; --left) {
      const auto op = rng_.choose<Op>(
          {{Op::mul, 45}, {Op::add, 25}, {Op::sub, 20}, {Op::div, 6}, {Op::mod, 4}});
      e = with_number(op, e);
    }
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

  /// Tests inside tests, from which an optimiser gathers what it knows.
  Term facts(std::size_t depth) {
    if (depth == 0 || rng_.percent(25)) return rng_.percent(70) ? decision() : statement(0);
    const Term guard = test();
    Term inner = facts(depth - 1);
    if (rng_.percent(25)) inner = tree_.seq(statement(0), inner);
    return rng_.percent(70) ? tree_.if_(guard, inner, tree_.skip())
                            : tree_.if_(guard, tree_.skip(), inner);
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
    if (nesting > 0 && counters_.size() + 2 <= variables_ && rng_.percent(15))
      loop(body, nesting - 1);
    body.insert(rng_.percent(80) ? body.end() : body.begin(), step(i, counter.by));
    counters_.pop_back();
    parts.push_back(tree_.while_(guard, tree_.sequence(body)));
  }

  Rng& rng_;
  Tree& tree_;
  Model model_;
  std::size_t variables_;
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
  model.ints = rng.percent(80) ? fitting.back() : rng.pick(fitting);
  return model;
}

bool adopt(Case sketch, Constructs allowed, Case& c) {
  if (!allowed.has_all(constructs_of(sketch.program, sketch.store, c.model))) return false;
  c.program = std::move(sketch.program);
  c.store = std::move(sketch.store);
  return true;
}

}  // namespace

bool generate_closed_form(Rng& rng, Constructs allowed, Case& c) {
  constexpr int kAttempts = 12;
  const Model words = checked_words(rng, c.model);
  for (int attempt = 0; attempt < kAttempts && c.model.ints != Ints::nat; ++attempt) {
    Case sketch{.model = words,
                .store = Store(2 + rng.weighted(std::array{4, 4, 2, 1}), Unset::zero)};
    sketch.program.names = Names::standard(sketch.store.size());
    for (const Var x : sketch.store.all()) sketch.store.set(x, rng.coin() ? 0 : rng.between(-3, 3));
    sketch.program.set_body(Sketch(rng, sketch.program.tree, words, sketch.store.size()).program());
    if (inflate(rng, sketch) && adopt(std::move(sketch), allowed, c)) return true;
  }
  return false;
}

bool generate_long_loop(Rng& rng, Constructs allowed, std::uint64_t turns, Case& c) {
  if (c.model.width() < 32) return false;
  const auto most = std::int64_t(std::min<std::uint64_t>(turns, INT32_MAX / 2));
  const std::int64_t n = rng.between((most + 1) / 2, most);
  // Anything that grows by at most this in a turn fits.
  const auto amount = [&] { return rng.between(1, rng.coin() ? 1 : INT32_MAX / 2 / n); };
  const std::int64_t by = amount();
  const std::int64_t first = rng.coin() ? 0 : -rng.between(0, n * by);
  const Var i{0};
  Case sketch{.model = c.model, .store = Store(2 + rng.below(3), Unset::zero)};
  sketch.program.names = Names::standard(sketch.store.size());
  sketch.store.set(i, first);
  Tree& tree = sketch.program.tree;
  const auto with = [&](Op op, Term e, std::int64_t k) { return tree.make(op, e, tree.num(k)); };
  std::vector<Term> body;
  for (std::size_t v = 1; v < sketch.store.size(); ++v) {
    const Var x = Var(v);
    const Term grows = tree.assign(x, with(rng.coin() ? Op::add : Op::sub, tree.var(x), amount()));
    const std::size_t kind = rng.below(4);
    if (kind == 0) {
      const Term sum = tree.make(Op::add, tree.var(x), tree.var(i));
      body.push_back(tree.assign(x, with(Op::mod, sum, rng.between(2, 1 << 20))));
    } else if (kind == 1) {
      const Op op = rng.pick(kComparisons);
      const Term test = with(op, tree.var(i), first + (by * rng.between(0, n)));
      body.push_back(tree.if_(test, grows, tree.skip()));
    } else {
      body.push_back(grows);
    }
  }
  body.push_back(tree.assign(i, with(Op::add, tree.var(i), by)));
  const Op op = rng.pick(std::array{Op::lt, Op::ne});
  const Term loop = tree.while_(with(op, tree.var(i), first + (n * by)), tree.sequence(body));
  sketch.program.set_body(rng.coin() ? loop : tree.seq(tree.assign(i, tree.num(first)), loop));
  return adopt(std::move(sketch), allowed, c);
}

std::optional<Int> turns_of_long_loop(Com body, const Store& start) {
  const std::vector<Com> parts = statement_list(body);
  const Com loop = parts.back();
  if (parts.size() > 2 || !loop.is(Op::while_) || loop_depth(body) > 1) return std::nullopt;
  const Bexp guard = loop.guard();
  const Com step = statement_list(loop.body()).back();
  if ((!guard.is(Op::lt) && !guard.is(Op::ne)) || !guard.lhs().is(Op::var) ||
      !guard.rhs().is(Op::num))
    return std::nullopt;
  const Var i = guard.lhs().var();
  const auto assigns_counter = [&](Com c) { return c.is(Op::assign) && c.var() == i; };
  if (!assigns_counter(step) || !suits(Form::update, step) || !step.expression().is(Op::add) ||
      !step.expression().right().is(Op::num) ||
      std::ranges::count_if(nodes_of<Com>(loop, Op::assign), assigns_counter) > 1)
    return std::nullopt;
  const bool is_set = parts.size() == 2;
  if (is_set && (!assigns_counter(parts[0]) || !parts[0].expression().is(Op::num)))
    return std::nullopt;
  const Int distance = guard.rhs().value() - (is_set ? parts[0].expression().value() : start[i]);
  const Int& by = step.expression().right().value();
  if (by <= 0 || distance < 0 ||
      (guard.is(Op::ne) && remainder(distance, by, Division::floor) != 0))
    return std::nullopt;
  return quotient(distance + by - 1, by, Division::floor);
}

}  // namespace imp
