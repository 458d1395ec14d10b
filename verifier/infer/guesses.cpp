#include "verifier/infer/guesses.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <set>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/ideal.hpp"
#include "src/semantics/execution.hpp"
#include "verifier/infer/needs.hpp"
#include "verifier/infer/null_space.hpp"
#include "verifier/infer/terms.hpp"

namespace imp {
namespace {

constexpr std::size_t kMaxNodesOfGuess = 300;
constexpr std::size_t kMaxStated = 300;
constexpr std::size_t kMaxTests = 60;
constexpr std::size_t kMaxGuesses = 900;  // At one loop.
constexpr std::size_t kMaxPaired = 18;    // Variables whose sums and differences are bounded.

constexpr std::size_t kMaxSquaredInParts =
    8;  // Variables, for polynomials on each side of each test.
constexpr std::int64_t kSmallBound = 9;

using Rows = std::vector<std::size_t>;

/// The values of `left - right`.
struct Difference {
  Term left;
  Term right;
  Column values;
};

std::pair<Int, Int> extremes(const Column& values, const Rows& rows) {
  const auto [least, greatest] =
      std::ranges::minmax(rows, {}, [&](std::size_t row) -> const Int& { return values[row]; });
  return {values[least], values[greatest]};
}

bool is_simple(const Polynomial& p) {
  // A long one with large coefficients is most often a coincidence of the states that were seen.
  constexpr std::size_t kMaxTerms = 12;
  constexpr std::size_t kMaxBits = 32;
  std::size_t bits = 0;
  for (const auto& [monomial, n] : p.terms()) bits += n.bits();
  return p.degree() <= 1 || (p.terms().size() <= kMaxTerms && bits <= kMaxBits);
}

}  // namespace

class Guesser::AtLoop {
 public:
  AtLoop(const Guesser& guesser, std::size_t loop, std::span<const Store> states)
      : guesser_(guesser),
        tree_(guesser.program_.tree),
        loop_(loop),
        relevant_(guesser.system_.relevant[loop]),
        valuation_(guesser.model_) {
    const std::vector<Var> variables = relevant_.elements();
    std::set<Column> seen;
    for (const Store& state : states) {
      Column values;
      for (const Var x : variables) values.push_back(state[x]);
      if (seen.insert(std::move(values)).second) states_.push_back(&state);
    }
    all_.resize(states_.size());
    std::iota(all_.begin(), all_.end(), 0);
    choose_features();
  }

  std::vector<Fact> guess(Repertoire repertoire) {
    if (states_.empty()) propose(tree_.truth(false), FactForm::equation);
    seeks_congruences_ = repertoire.degree == 1;
    Ideal known;
    add_equations({}, all_, repertoire.degree, known);
    for (const Term p : guesser_.stated_)
      propose_if_true(
          p, is_comparison(p.op()) && !is_nonlinear(p) ? FactForm::bound : FactForm::stated);
    for (const Term p : guesser_.needs_.at(guesser_.system_.loops[loop_].id()))
      propose_if_true(p, FactForm::stated);
    if (states_.empty() || !repertoire.bounds) return std::move(facts_);

    const std::vector<Difference> tests = differences(guesser_.tests_);
    for (const Difference& d : tests) add_bounds(d);
    for (const Difference& d : differences(guesser_.variations_)) add_bounds(d);
    add_octagon();
    if (repertoire.conditionals)
      add_conditionals(tests, known, variables_ <= kMaxSquaredInParts ? repertoire.degree : 1);
    return std::move(facts_);
  }

 private:
  [[nodiscard]] bool is_relevant(Term t) const { return named_variables(t).subset_of(relevant_); }

  Column column(Term t) {
    Column values;
    values.reserve(states_.size());
    for (const Store* state : states_)
      values.push_back(t.is(Op::var) ? (*state)[t.var()] : valuation_.value(t, *state));
    return values;
  }

  /// An equation then gives what changes in terms of what does not.
  void choose_features() {
    const VarSet assigned = assigned_variables(guesser_.system_.loops[loop_]);
    std::vector<Var> variables = relevant_.elements();
    std::ranges::stable_sort(variables, {}, [&](Var x) {
      return std::pair(!guesser_.favoured_.contains(x), assigned.contains(x));
    });
    for (const Var x : variables) {
      features_.push_back(tree_.var(x));
      if (guesser_.favoured_.contains(x)) ++favoured_;
    }
    variables_ = features_.size();
    std::ranges::copy_if(guesser_.remainders_, std::back_inserter(features_),
                         [&](Term t) { return is_relevant(t); });
    for (const Term t : features_) columns_.push_back(column(t));
  }

  void propose(Term p, FactForm form) {
    const auto is_same = [&](const Fact& fact) { return same(fact.formula, p); };
    if (facts_.size() < kMaxGuesses && std::ranges::none_of(facts_, is_same))
      facts_.push_back({loop_, p, form});
  }

  void propose_if_true(Term p, FactForm form) try {
    const auto holds = [&](const Store* state) { return valuation_.holds(p, *state); };
    if (is_within(p, kMaxNodesOfGuess) && is_relevant(p) && std::ranges::all_of(states_, holds))
      propose(p, form);
  } catch (const FormulaTooLarge&) {
    return;
  }

  /// For what was found by exact arithmetic, which a model of words may not bear out.
  void propose_exact(Term condition, Term p, FactForm form) {
    if (condition) p = tree_.make(Op::implies, condition, p);
    if (condition) form = FactForm::conditional;
    guesser_.model_.wraps() ? propose_if_true(p, form) : propose(p, form);
  }

  void add_equations(Term condition, const Rows& rows, std::size_t degree, Ideal& known) {
    constexpr std::size_t kMaxPolynomials = 10;
    const auto equations = [&](std::size_t features, std::size_t up_to) {
      std::vector<Column> columns(features);
      for (std::size_t i = 0; i < features; ++i) {
        for (const std::size_t row : rows) columns[i].push_back(columns_[i][row]);
      }
      return vanishing_polynomials(columns, up_to, favoured_);
    };
    std::vector<Polynomial> found = equations(features_.size(), 1);
    if (degree > 1)
      std::ranges::copy_if(equations(variables_, degree), std::back_inserter(found),
                           [](const Polynomial& p) { return p.degree() > 1; });
    std::size_t polynomials = 0;
    for (const Polynomial& p : found) {
      if (!is_simple(p) || polynomials == kMaxPolynomials) continue;
      if (p.degree() > 2) known.complete(p.degree() + 1);
      if (!known.add({p})) continue;
      if (p.degree() > 1) ++polynomials;
      propose_exact(condition, comparison(tree_, Op::eq, p, features_),
                    p.degree() > 1 ? FactForm::polynomial : FactForm::equation);
    }
  }

  Difference difference(Term left, Term right) {
    Difference d{left, right, column(left)};
    const Column subtracted = column(right);
    for (const std::size_t row : all_) d.values[row] = d.values[row] - subtracted[row];
    return d;
  }

  std::vector<Difference> differences(std::span<const Term> tests) {
    std::vector<Difference> found;
    for (const Term test : tests) {
      if (!is_relevant(test)) continue;
      Difference d = difference(test.left(), test.right());
      if (std::ranges::count(found, d.values, &Difference::values) == 0)
        found.push_back(std::move(d));
    }
    return found;
  }

  /// The upper bounds that are plausible for something whose greatest value so far is `seen`.
  [[nodiscard]] std::set<Int> bounds_above(const Int& seen) const {
    std::set<Int> bounds;
    const auto is_near = [&](const Int& n) { return abs(abs(n) - abs(seen)) <= 2; };
    if (abs(seen) <= kSmallBound || std::ranges::any_of(guesser_.constants_, is_near))
      bounds.insert(seen);
    if (seen < 0) bounds.insert({-1, 0});
    return bounds;
  }

  void add_bounds(const Difference& d) {
    const auto [least, greatest] = extremes(d.values, all_);
    const auto add = [&](Op op, const Int& bound) {
      propose_exact({}, comparison(tree_, op, d.left, d.right, bound), FactForm::bound);
    };
    for (const Int& bound : bounds_above(greatest)) add(Op::le, bound);
    for (const Int& bound : bounds_above(-least)) add(Op::ge, -bound);
    // A loop may be too long to watch to its end.
    if (d.right.is(Op::num) && greatest < -kSmallBound) add(Op::le, 1);
    if (d.right.is(Op::num) && least > kSmallBound) add(Op::ge, -1);

    // Z3 is slow with the remainders of products.
    if (seeks_congruences_ && !is_nonlinear(d.left) && !is_nonlinear(d.right))
      add_congruence(d, least);
  }

  void add_congruence(const Difference& d, const Int& least) {
    Int modulus;
    for (const std::size_t row : all_) {
      if (modulus != 1) modulus = greatest_common_divisor(modulus, d.values[row] - least);
    }
    if (modulus < 2 || modulus > 1000) return;
    const Term shifted =
        comparison(tree_, Op::eq, d.left, d.right, remainder(least, modulus, Division::floor));
    const Term multiple = shifted.right().is(Op::num) && shifted.right().value() == 0
                              ? shifted.left()
                              : tree_.make(Op::sub, shifted.left(), shifted.right());
    propose_if_true(
        tree_.make(Op::eq, tree_.make(Op::mod, multiple, tree_.num(modulus)), tree_.num(0)),
        FactForm::congruence);
  }

  void add_octagon() {
    std::vector<std::size_t> distinct;
    for (std::size_t i = 0; i < variables_; ++i) {
      add_bounds({features_[i], tree_.num(0), columns_[i]});
      const auto [least, greatest] = extremes(columns_[i], all_);
      const auto is_twin = [&](std::size_t j) { return columns_[j] == columns_[i]; };
      if (least != greatest && distinct.size() < kMaxPaired &&
          std::ranges::none_of(distinct, is_twin))
        distinct.push_back(i);
    }
    for (const std::size_t i : distinct) {
      for (const std::size_t j : distinct) {
        if (j >= i) break;
        add_bounds(difference(features_[i], features_[j]));
        const auto is_natural = [&](std::size_t k) {
          return extremes(columns_[k], all_).first >= 0;
        };
        Difference sum{tree_.make(Op::add, features_[j], features_[i]), tree_.num(0), columns_[i]};
        for (const std::size_t row : all_) sum.values[row] = sum.values[row] + columns_[j][row];
        // That of two naturals is most often bounded only as they are.
        const bool is_dull =
            is_natural(i) && is_natural(j) &&
            extremes(sum.values, all_).first ==
                extremes(columns_[i], all_).first + extremes(columns_[j], all_).first;
        if (!is_dull) add_bounds(sum);
      }
    }
  }

  void add_conditional_bounds(Term condition, const Rows& rows, const Difference& d) {
    const auto [least, greatest] = extremes(d.values, rows);
    const auto [least_of_all, greatest_of_all] = extremes(d.values, all_);
    const auto add = [&](Op op, const Int& bound) {
      propose_exact(condition, comparison(tree_, op, d.left, d.right, bound),
                    FactForm::conditional);
    };
    if (const Int bound = std::max(greatest, Int(-1)); bound < greatest_of_all && bound <= 3)
      add(Op::le, bound);
    if (const Int bound = std::min(least, Int(1)); bound > least_of_all && bound >= -3)
      add(Op::ge, bound);
    const auto is_zero = [&](std::size_t row) { return d.values[row] == 0; };
    if (least < 0 && greatest > 0 && std::ranges::none_of(rows, is_zero) &&
        std::ranges::any_of(all_, is_zero))
      add(Op::ne, 0);
  }

  void add_conditionals(const std::vector<Difference>& tests, const Ideal& known,
                        std::size_t degree) {
    struct Side {
      Term condition;
      Rows rows;
      const Difference* test;
    };
    std::vector<Side> sides;
    if (const Term guard = guesser_.system_.loops[loop_].guard(); !is_comparison(guard.op())) {
      std::array<Side, 2> of_guard = {Side{negation(tree_, guard), {}, nullptr},
                                      Side{guard, {}, nullptr}};
      for (const std::size_t row : all_)
        of_guard[valuation_.holds(guard, *states_[row]) ? 1 : 0].rows.push_back(row);
      if (!of_guard[0].rows.empty() && !of_guard[1].rows.empty())
        sides.assign(of_guard.begin(), of_guard.end());
    }
    for (const Difference& d : tests) {
      for (const Op op : {Op::gt, Op::lt, Op::ge, Op::le, Op::eq, Op::ne}) {
        Rows rows;
        std::ranges::copy_if(all_, std::back_inserter(rows),
                             [&](std::size_t row) { return compare(op, d.values[row], 0); });
        if (rows.empty() || rows == all_) continue;
        const auto is_alike = [&](const Side& side) {
          return side.rows == rows && side.test == &d;
        };
        if (std::ranges::none_of(sides, is_alike))
          sides.push_back({tree_.make(op, d.left, d.right), std::move(rows), &d});
      }
    }
    for (const Side& side : sides) {
      Ideal here;
      for (const Equation& e : known.basis()) here.add(e);
      add_equations(side.condition, side.rows, degree, here);
    }
    for (const Side& side : sides) {
      for (const Difference& d : tests) {
        if (&d != side.test) add_conditional_bounds(side.condition, side.rows, d);
      }
    }
  }

  const Guesser& guesser_;
  Tree& tree_;
  std::size_t loop_;
  const VarSet& relevant_;
  Valuation valuation_;
  std::vector<const Store*> states_;
  Rows all_;
  std::vector<Term> features_;  // The favoured variables, the others, and then the remainders.
  std::vector<Column> columns_;
  bool seeks_congruences_ = false;
  std::size_t favoured_ = 0;
  std::size_t variables_ = 0;
  std::vector<Fact> facts_;
};

Guesser::Guesser(Program& program, Model model, const HornSystem& system,
                 std::span<const Term> hints)
    : program_(program),
      model_(model),
      system_(system),
      constants_(constants_of(program)),
      needs_(needs_of_loops(program, model)) {
  for (const Com loop : system.loops) {
    favoured_ |= named_variables(loop.guard());
    for_each_node(loop.guard(), [&](Term t) { read(t); });
  }
  for (const Term part : conjuncts(program.pre())) add_once(stated_, part);
  program.for_each_part([&](Term part) { for_each_node(part, [&](Term t) { read(t); }); });
  for (const Term hint : hints) add_once(stated_, hint);
  for (const Term test : tests_) {
    const std::vector<Term> divisions = nodes_where(test, is_division);
    if (is_nonlinear(test) &&
        std::ranges::all_of(divisions, [](Term t) { return t.right().is(Op::num); }))
      add_variations(test);
  }
}

void Guesser::read(Term t) {
  constexpr std::size_t kMaxRemainders = 6;
  if (stated_.size() >= kMaxStated ||
      !is_within(is_command(t.op()) ? t.left() : t, kMaxNodesOfGuess))
    return;
  Tree& tree = program_.tree;
  if (t.is(Op::assign) && !named_variables(t.left()).contains(t.var()))
    read(tree.make(Op::eq, tree.var(t.var()), t.left()));
  if (t.is(Op::assert_) || has_guard(t.op())) {
    for (const Term part : conjuncts(t.left())) add_once(stated_, part);
    add_once(stated_, negation(tree, t.left()));
  }
  if (is_comparison(t.op()) && named_variables(t) != VarSet()) {
    add_once(stated_, t);
    add_once(stated_, negation(tree, t));
    if (t.is(Op::lt) || t.is(Op::gt))
      add_once(stated_, tree.make(t.is(Op::lt) ? Op::le : Op::ge, t.left(), t.right()));
    if (tests_.size() < kMaxTests) add_once(tests_, tree.make(Op::eq, t.left(), t.right()));
  }
  if (t.is(Op::mul) && is_nonlinear(t) && same(t.left(), t.right()))
    favoured_ |= named_variables(t);
  if (is_division(t.op()) && remainders_.size() < kMaxRemainders && named_variables(t) != VarSet())
    add_once(remainders_, t);
}

// After `if m * m <= n then x := m`, the test is true of `x`.
void Guesser::add_variations(Term test) {
  Tree& tree = program_.tree;
  for (const Var x : named_variables(test).elements()) {
    for (const Var y : assigned_variables(program_.body()).elements()) {
      if (variations_.size() == 2 * kMaxTests) return;
      add_once(variations_, rewrite(tree, test, [&](Term t) {
                 return t.is(Op::var) && t.var() == x ? tree.var(y) : Term();
               }));
    }
  }
}

std::vector<Fact> Guesser::guess(std::size_t loop, std::span<const Store> states,
                                 Repertoire repertoire) {
  return AtLoop(*this, loop, states).guess(repertoire);
}

}  // namespace imp
