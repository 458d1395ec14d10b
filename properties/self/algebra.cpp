// The reasoning about products that Z3 is spared, against plain evaluation.

#include <algorithm>
#include <array>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <z3++.h>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/plain.hpp"
#include "properties/z3_turn.hpp"
#include "src/logic/entailment.hpp"
#include "src/logic/ideal.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

using Coordinates = std::array<std::int64_t, 3>;

Coordinates draw_point(Rng& rng, std::int64_t least) {
  return {rng.between(least, 2), rng.between(least, 2), rng.between(least, 2)};
}

plain::Number value_at(const Coordinates& point, const Polynomial& p) {
  plain::Number sum = 0;
  for (const auto& [monomial, n] : p.terms()) {
    plain::Number product = plain::number(n);
    for (const std::size_t factor : monomial) product *= point[factor];
    sum += product;
  }
  return sum;
}

Polynomial draw_polynomial(Rng& rng) {
  Polynomial sum;
  for (std::size_t terms = 1 + rng.below(3); terms > 0; --terms) {
    Monomial monomial(1 + rng.below(2));
    for (std::size_t& factor : monomial) factor = rng.below(3);
    std::ranges::sort(monomial, std::greater());
    sum.add(rng.between(-3, 3), monomial);
  }
  return sum;
}

Verdict ideals_invent_nothing(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  const Coordinates point = draw_point(rng, -2);
  const auto at = [&](const Polynomial& p) { return value_at(point, p); };
  Findings findings;
  const Polynomial p = draw_polynomial(rng);
  const Polynomial q = draw_polynomial(rng);
  findings.expect(
      at(p + q) == at(p) + at(q) && at(p - q) == at(p) - at(q) && at(p * q) == at(p) * at(q),
      "a sum or a product of polynomials");
  findings.expect((p * q - q * p).is_zero(), "a polynomial has two forms");

  Ideal ideal;
  std::set<std::size_t> true_there;
  for (std::size_t i = 0; i < 3; ++i) {
    Polynomial zero = draw_polynomial(rng);
    if (rng.percent(75)) zero = zero - Polynomial(plain::to_int(at(zero)));
    if (at(zero) == 0) true_there.insert(i);
    ideal.add({zero, {i}});
  }
  ideal.complete(3);
  for (const Equation& e : ideal.basis())
    findings.expect(!std::ranges::includes(true_there, e.premises) || at(e.zero) == 0,
                    "an equation is false where its premises hold");
  const Ideal::Remainder r = ideal.reduce(p * q);
  findings.expect(!std::ranges::includes(true_there, r.premises) ||
                      plain::number(r.multiple) * at(p) * at(q) == at(r.rest),
                  "a remainder is wrong where its premises hold");
  return findings.verdict("algebra gives a false equation");
}

/// Comparisons of polynomials, and the points of a small cube at which to try what is said of them.
class Entailments {
 public:
  explicit Entailments(const Case& c) : rng_(choices_of(c)), model_(c.model) {
    for (plain::Values& store : stores_) {
      for (const std::int64_t n : draw_point(rng_, model_.ints == Ints::nat ? 0 : -2))
        store.emplace_back(n);
    }
    for (std::size_t i = 0; i < kComparisonCount; ++i) formulas_.push_back(comparison());
    for (const plain::Values& store : stores_) {
      std::vector<Term> pins;
      for (const Var x : names_.all())
        pins.push_back(related(Op::eq, tree_.var(x), tree_.num(0), store));
      formulas_.push_back(all_of(tree_, pins));
    }
    formulas_.push_back(too_long_to_multiply_out());
    formulas_.push_back(tree_.truth(false));
  }

  Verdict judge() {
    const Z3Turn turn(Z3Runs::in_this_process);
    z3::context z3;
    Entailment entailment(z3, model_, names_, formulas_);
    const auto any = [&] { return rng_.below(kComparisonCount); };
    for (int question = 0; question < 6; ++question) {
      const std::size_t goal = any();
      ask(entailment, {any(), any(), any()}, {goal});
    }
    ask(entailment, {}, {formulas_.size() - 2});
    ask(entailment, {}, {formulas_.size() - 1}, {0});
    // The lemmas of all those questions stay. A false one rules out some point.
    for (std::size_t i = 0; i < stores_.size(); ++i)
      ask(entailment, {kComparisonCount + i}, {formulas_.size() - 1});
    Verdict verdict = findings_.verdict("an entailment is judged wrongly");
    return verdict.failed() || is_answered_ ? verdict : Verdict::over_budget();
  }

 private:
  static constexpr std::size_t kComparisonCount = 7;

  Term factor() {
    const Term x = tree_.var(Var(rng_.below(3)));
    const Term n = tree_.num(rng_.between(1, 3));
    const std::size_t kind = rng_.below(20);
    if (kind < 4) return tree_.make(std::array{Op::add, Op::sub, Op::div, Op::mod}[kind], x, n);
    return kind == 4 ? tree_.make(Op::ite, tree_.make(Op::lt, x, tree_.num(1)), n, x) : x;
  }

  Term product() {
    const Term first = factor();
    return rng_.percent(60) ? tree_.make(Op::mul, first, factor()) : first;
  }

  /// `a op b + k`, for the k that makes the two sides equal in `store`.
  Term related(Op op, Term a, Term b, const plain::Values& store) {
    const plain::Number gap =
        plain::logical_value(model_, a, store) - plain::logical_value(model_, b, store);
    const Term k = tree_.num(plain::to_int(abs(gap)));
    return gap < 0 ? tree_.make(op, tree_.make(Op::add, a, k), b)
                   : tree_.make(op, a, tree_.make(Op::add, b, k));
  }

  Term comparison() {
    const Term a = product();
    const Term b = rng_.coin() ? product() : tree_.num(0);
    const Op op = rng_.percent(40) ? Op::eq : rng_.pick(kComparisons);
    const Term p = related(op, a, b, stores_[rng_.below(3)]);
    if (!rng_.percent(20)) return p;
    const Op connective = rng_.pick(std::array{Op::and_, Op::or_, Op::implies});
    return tree_.make(connective, p, comparison());
  }

  /// It is false in the first store.
  Term too_long_to_multiply_out() {
    Term sum = tree_.num(1);
    for (const Var x : names_.all()) sum = tree_.make(Op::add, sum, tree_.var(x));
    const Term cube = tree_.make(Op::mul, sum, tree_.make(Op::mul, sum, sum));
    const Term half = tree_.make(Op::mul, cube, cube);
    return related(Op::ne, tree_.make(Op::mul, half, half), tree_.num(0), stores_[0]);
  }

  void ask(Entailment& entailment, const Entailment::Formulas& hypotheses,
           const Entailment::Formulas& goals, Allowance allowance = {20'000}) {
    const Entailment::Answer answer = entailment.check(hypotheses, goals, allowance);
    is_answered_ |= answer.validity != Validity::unknown;
    const auto refutes = [&](const Entailment::Formulas& assumed, const plain::Values& store) {
      const auto holds = [&](std::size_t i) { return plain::holds(model_, formulas_[i], store); };
      return std::ranges::all_of(assumed, holds) && !std::ranges::all_of(goals, holds);
    };
    const auto question = [&] {
      std::string text;
      for (const std::size_t i : hypotheses) text += to_json_text(formulas_[i], names_) + " ";
      return text + "entail " + to_json_text(formulas_[goals[0]], names_);
    };
    if (answer.validity == Validity::invalid)
      findings_.expect(refutes(hypotheses, plain::values(answer.counterexample)),
                       [&] { return "no counterexample: " + question(); });
    for (const plain::Values& store : stores_)
      findings_.expect(answer.validity != Validity::valid || !refutes(answer.formulas, store), [&] {
        return fmt::format("valid, but false in {}: {}", show(plain::to_store(store), names_),
                           question());
      });
  }

  Rng rng_;
  Model model_;
  Names names_ = Names::standard(3);
  Tree tree_;
  std::array<plain::Values, 8> stores_;
  /// The comparisons, one that pins each store, one that is too long, and `false`.
  std::vector<Term> formulas_;
  Findings findings_;
  bool is_answered_ = false;
};

}  // namespace

Properties algebra_properties() {
  GeneratorParameters not_wrapping = kSeedOnly;
  not_wrapping.holds_in = [](Model model) { return !model.wraps(); };
  return {
      {.id = "solver.ideals",
       .statement = "What is derived from polynomial equations is true wherever its premises are.",
       .parts = {Part::values},
       .inputs = kSeedOnly,
       .cost = Cost::moderate,
       .check = ideals_invent_nothing},
      {.id = "solver.entailments",
       .statement = "What is said to follow from comparisons of polynomials is true in sampled "
                    "stores, and no lemma about products rules out a store.",
       .parts = {Part::values},
       .inputs = not_wrapping,
       .cost = Cost::solver,
       .check = [](const Toolchain&, const Case& c) { return Entailments(c).judge(); }}};
}

}  // namespace imp
