#include "generators/oversized.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "generators/programs.hpp"

namespace imp {
namespace {

/// Its sums alternate in sign, so that they stay small. It puts many terms in a statement, as a
/// long sequence is a deep one in JSON.
class Oversized {
 public:
  Oversized(Rng& rng, Tree& tree, std::size_t count) : rng_(rng), tree_(tree), count_(count) {}

  Term program(Countable what) {
    switch (what) {
      case Countable::constants: return sums([&](std::size_t i) { return number(i + 2); });
      case Countable::variables: return variables();
      case Countable::jump: return jump();
      case Countable::labels: return labels();
      case Countable::nesting: return rng_.coin() ? nested_tests() : nested_operands();
    }
    no_such_case();
  }

 private:
  static constexpr Var kSum{0};
  static constexpr Var kInput{1};
  static constexpr Var kCounter{2};
  static constexpr std::size_t kTermsInAStatement = 12;

  Term number(std::size_t n) { return tree_.num(std::int64_t(n)); }
  Term step(Var x) { return tree_.assign(x, tree_.make(Op::add, tree_.var(x), number(1))); }

  /// `x := t0 - (t1 - ... x)`, which no rule for adding up constants or like terms shortens.
  template <class Make>
  Term sums(const Make& term) {
    std::vector<Term> parts;
    for (std::size_t i = 0; i < count_;) {
      Term e = tree_.var(kSum);
      for (const std::size_t end = std::min(count_, i + kTermsInAStatement); i < end; ++i)
        e = tree_.make(Op::sub, term(i), e);
      parts.push_back(tree_.assign(kSum, e));
    }
    return tree_.sequence(parts);
  }

  /// All are live at once, and differ.
  Term variables() {
    return sums([&](std::size_t i) { return tree_.var(Var(i + 1)); });
  }

  Term jump() {
    count_ /= 2;  // A term takes at least two instructions.
    const Term bulk =
        sums([&](std::size_t i) { return tree_.var(i % 3 == 0 ? kCounter : kInput); });
    const Term test = tree_.make(Op::lt, tree_.var(kCounter), number(rng_.below(4)));
    if (rng_.coin()) return tree_.while_(test, tree_.seq(step(kCounter), bulk));
    const Term other = step(kSum);
    return rng_.coin() ? tree_.if_(test, bulk, other) : tree_.if_(test, other, bulk);
  }

  /// A tree of tests, which takes about two labels for each. The run goes to the last leaves.
  Term labels() {
    const std::size_t leaves = count_ / 2 + 2;
    const Term first =
        tree_.assign(kCounter, tree_.make(Op::sub, number(leaves), tree_.var(kCounter)));
    return tree_.seq(first, search(0, leaves));
  }
  Term search(std::size_t from, std::size_t to) {
    if (to - from == 1) return tree_.assign(kSum, number(from));
    const std::size_t middle = (from + to) / 2;
    const Term test = tree_.make(Op::lt, tree_.var(kCounter), number(middle));
    const Term below = search(from, middle);
    return tree_.if_(test, below, search(middle, to));
  }

  Term nested_tests() {
    Term inner = step(kSum);
    for (std::size_t i = 0; i < count_; ++i) {
      const Term test = tree_.make(Op::lt, tree_.var(kInput), number(i + 3));
      inner = tree_.if_(test, inner, tree_.skip());
    }
    return inner;
  }

  /// Each operand waits on the stack.
  Term nested_operands() {
    Term e = tree_.var(kSum);
    for (std::size_t i = 0; i < count_; ++i)
      e = tree_.make(Op::sub, tree_.var(Var(1 + (i % 2))), e);
    return tree_.assign(kSum, e);
  }

  Rng& rng_;
  Tree& tree_;
  std::size_t count_;
};

}  // namespace

bool generate_oversized(Rng& rng, Constructs allowed, Countable what, std::size_t limit, Case& c) {
  const std::size_t count = limit + 2 + rng.below(12);
  if (!c.model.contains(std::int64_t(4 * count))) return false;
  Case draft{.store = Store(what == Countable::variables ? count + 1 : 3, Unset::zero)};
  draft.program.names = Names::standard(draft.store.size());
  draft.program.set_body(Oversized(rng, draft.program.tree, count).program(what));
  for (const Var x : draft.store.all())
    draft.store.set(x, index(x) < 3 ? rng.between(0, 3) : std::int64_t(index(x)));
  return adopt_if_allowed(std::move(draft), allowed, c);
}

}  // namespace imp
