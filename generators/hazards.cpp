#include "generators/hazards.hpp"

#include <array>
#include <utility>

#include "generators/policy.hpp"
#include "generators/shrink/edits.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Writes one hazard into a copy of its case.
class HazardWriter {
 public:
  HazardWriter(const HazardSite& site, Rng& rng, Case& c)
      : site_(site), rng_(rng), c_(c), tree_(c.program.tree), k_(rng.between(1, 3)) {}

  /// What replaces a term, or what is put beside a statement.
  Term write(Hazard hazard) {
    using enum Hazard;
    const Var x = site_.x;
    switch (hazard) {
      case other_sign: return tree_.num(-site_.place.value());
      case dividing_test: return test_with_division();
      case dividing_value: return sum_with_quotient(tree_.copy(site_.place));
      case buried_value: return buried();
      case step: return stepped(k_);
      case overwrite: return tree_.assign(x, tree_.num(k_));
      case guarded_write: {
        const Term test = with(Op::lt, Var(rng_.below(c_.store.size())), k_);
        const Term change = stepped(1);
        return tree_.if_(test, change, tree_.skip());
      }
      case looped_write: {
        const Term test = with(Op::lt, x, k_);
        return tree_.while_(test, tree_.assign(x, with(Op::add, x, 2)));
      }
      case distant_write: return padded(stepped(k_));
      case read: return accumulated(result(), tree_.var(x));
      case division:
      case guarded_division: return divides();
      case endless: return stalls_at(k_ + 2);
      case shielded_division: {
        const Term shield = stalls_at(0);
        return tree_.seq(shield, divides());
      }
      case retest: return variant_of_test();
    }
    no_such_case();
  }

 private:
  Term with(Op op, Var y, std::int64_t n) {
    const Term left = tree_.var(y);
    return tree_.make(op, left, tree_.num(n));
  }
  Var result() {
    const Var r = add_variable(c_, 0);
    c_.live.insert(r);
    return r;
  }
  Term stepped(std::int64_t by) {
    return tree_.assign(site_.x, with(rng_.coin() ? Op::add : Op::sub, site_.x, by));
  }
  Term accumulated(Var r, Term e) {
    return tree_.assign(r, tree_.make(Op::add, with(Op::mul, r, 2), e));
  }
  Term stalls_at(std::int64_t value) {
    const Term test = with(Op::eq, site_.x, value);
    return tree_.while_(test, tree_.skip());
  }

  Term divisor() {
    const Term test = site_.test;
    if (!test) return tree_.var(site_.x);
    const Term left = tree_.copy(test.left());
    if (test.right().is(Op::num) && test.right().value() == 0) return left;
    return tree_.make(Op::sub, left, tree_.copy(test.right()));
  }
  Term quotient() {
    const Term dividend = tree_.num(k_ + 5);
    const Term by = divisor();
    return tree_.make(rng_.coin() ? Op::div : Op::mod, dividend, by);
  }
  Term sum_with_quotient(Term e) {
    const Term q = quotient();
    return rng_.coin() ? tree_.make(Op::add, e, q) : tree_.make(Op::sub, q, e);
  }
  Term divides() {
    const Term e = rng_.coin() ? quotient() : sum_with_quotient(tree_.num(k_));
    return tree_.assign(result(), e);
  }

  Term test_with_division() {
    const Term q = quotient();
    const Term bound = tree_.num(k_);
    const Term added = tree_.make(rng_.pick(kComparisons), q, bound);
    if (rng_.below(3) == 0) return added;
    const Term old = tree_.copy(site_.place);
    return tree_.make(rng_.coin() ? Op::and_ : Op::or_, old, added);
  }

  /// `y - y * (y - y * ... e)`, or its mirror image, which no rule for like terms shortens.
  Term buried() {
    const Var y = add_variable(c_, 1);
    const bool is_left = rng_.coin();
    Term e = tree_.copy(site_.place);
    for (std::size_t i = policy::kPadding.long_tailed(rng_); i > 0; --i) {
      const Op op = i % 2 == 0 ? Op::mul : Op::sub;
      e = is_left ? tree_.make(op, e, tree_.var(y)) : tree_.make(op, tree_.var(y), e);
    }
    return e;
  }

  Term padded(Term last) {
    const Var r = result();
    const Var y = add_variable(c_, 1);
    std::vector<Term> parts;
    for (std::size_t i = policy::kPadding.long_tailed(rng_) / 2; i > 0; --i) {
      const Term left = tree_.var(r);
      parts.push_back(
          tree_.assign(r, tree_.make(i % 2 == 0 ? Op::mul : Op::sub, left, tree_.var(y))));
    }
    parts.push_back(last);
    return tree_.sequence(parts);
  }

  Term variant_of_test() {
    Term right = tree_.copy(site_.test.right());
    const std::int64_t shift = rng_.pick(std::array<std::int64_t, 7>{0, 1, -1, 2, -2, 3, -3});
    if (right.is(Op::num)) right = tree_.num(right.value() + shift);
    const Op op = rng_.coin() ? site_.test.op() : rng_.pick(kComparisons);
    const Term test = tree_.make(op, tree_.copy(site_.test.left()), right);
    const Var r = result();
    const Term yes = tree_.assign(r, with(Op::add, r, 1));
    return tree_.if_(test, yes, tree_.assign(r, with(Op::sub, r, 1)));
  }

  const HazardSite& site_;
  Rng& rng_;
  Case& c_;
  Tree& tree_;
  std::int64_t k_;
};

/// The sequence is written anew, so that what is added makes no group of its own.
Term with_added(Tree& tree, Term t, const HazardSite& site, Term added) {
  return rewrite(tree, t, [&](Term node) -> Term {
    if (!node.is(Op::seq) && node.id() != site.place.id()) return {};
    std::vector<Term> parts;
    const auto add_at = [&](HazardSite::Gap gap) {
      if (gap != site.gap) return;
      for (const Com s : Statements{Com(added)}) parts.push_back(s);
    };
    for (const Com s : Statements{Com(node)}) {
      if (s.id() != site.place.id()) {
        parts.push_back(with_added(tree, s, site, added));
        continue;
      }
      add_at(HazardSite::Gap::before);
      parts.push_back(s);
      add_at(HazardSite::Gap::after);
    }
    return tree.sequence(parts);
  });
}

constexpr std::size_t kKinds = std::size_t(Hazard::retest) + 1;

}  // namespace

std::vector<Term> literal_factors(Com c) {
  std::vector<Term> factors;
  for (const Term t : nodes_where(c, [](Op op) { return op == Op::mul || is_division(op); })) {
    if (t.right().is(Op::num) && t.right().value() != 0) factors.push_back(t.right());
  }
  return factors;
}

Hazards::Hazards(const Case& c) : c_(c) {
  for (const Term factor : literal_factors(c.body())) factors_.push_back({factor});
  add_in(c.body(), {});
}

/// `tests` are the comparisons of the statements that enclose the block.
void Hazards::add_in(Com block, const std::vector<Term>& tests) {
  using enum HazardSite::Gap;
  const std::vector<Com> parts = statement_list(block);
  const bool is_inner = block.id() != c_.body().id();
  // Only a variable that is named near a gap can matter there.
  VarSet named = named_variables(block);
  for (const Term test : tests) named = named | free_variables(test);
  const std::vector<Var> near = named.elements();
  const auto add = [&](Sites& by_variable, Sites& by_test, Term place, HazardSite::Gap gap) {
    for (const Var x : near) by_variable.push_back({place, gap, x});
    for (const Term test : tests) by_test.push_back({place, gap, {}, test});
  };
  for (const Com s : parts) {
    // Nothing that stands before the whole program comes between two of its parts.
    if (is_inner || s.id() != parts.front().id()) add(gaps_by_variable_, gaps_by_test_, s, before);
    if (s.is(Op::seq)) add_in(s, tests);
    if (s.is(Op::assign)) add(values_, values_, s.expression(), before);
    if (!has_guard(s.op())) continue;
    std::vector<Term> inner = tests;
    for (const Term test : nodes_where(s.guard(), is_comparison)) {
      inner.push_back(test);
      add(comparisons_, comparisons_, test, before);
      comparisons_.push_back({.place = test, .test = test});
      gaps_by_test_.push_back({s, after, {}, test});
    }
    add_in(s.then_branch(), inner);
    if (s.is(Op::if_)) add_in(s.else_branch(), inner);
  }
  if (is_inner && !block.is(Op::skip)) add(gaps_by_variable_, gaps_by_test_, parts.back(), after);
}

const Hazards::Sites& Hazards::sites_of(Hazard hazard) const {
  using enum Hazard;
  if (hazard == other_sign) return factors_;
  if (hazard == dividing_test) return comparisons_;
  if (hazard == dividing_value || hazard == buried_value) return values_;
  return hazard == guarded_division || hazard == retest ? gaps_by_test_ : gaps_by_variable_;
}

std::size_t Hazards::count() const {
  std::size_t total = 0;
  for (std::size_t kind = 0; kind < kKinds; ++kind) total += sites_of(Hazard(kind)).size();
  return total;
}

Case Hazards::with(std::size_t number) const {
  // Steps of a large prime visit each site once, and far from the one before.
  constexpr std::size_t kStride = 1'000'003;
  const std::size_t start = Rng(c_.store.hash() + count()).next() % kStride;
  std::size_t turn = 0;
  const auto hazard = [&] { return Hazard((start + turn) % kKinds); };
  for (std::size_t left = number; turn / kKinds >= sites_of(hazard()).size() || left-- > 0;) ++turn;
  const Sites& sites = sites_of(hazard());
  const HazardSite& site =
      sites[(start + std::size_t(hazard()) + (turn / kKinds * kStride)) % sites.size()];

  Rng rng(start + number);
  const auto write = [&](Case& c) { return HazardWriter(site, rng, c).write(hazard()); };
  if (!is_command(site.place.op())) return with_replaced(c_, site.place, write);
  Case c = c_;
  const Term added = write(c);
  c.program.set_body(with_added(c.program.tree, c_.body(), site, added));
  tidy(c);
  return c;
}

}  // namespace imp
