#include "harness/check/signature.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "generators/shrink/edits.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Whether a loop is there for its turns. `while b do skip` is only the smallest test of `b`.
bool needs_a_loop(const Case& c) {
  return std::ranges::any_of(nodes_of<Com>(c.body(), Op::while_),
                             [](Com loop) { return !loop.body().is(Op::skip); });
}

/// `c` with `to` in the place of each `from`, whose operands may change sides.
Case with_operator(const Case& c, Op from, Op to, Side first) {
  Case result = c;
  Tree& tree = result.program.tree;
  for (const Term t : nodes_of(result.body(), from))
    tree.overwrite(t.id(), first == Side::left ? tree.make(to, t.left(), t.right())
                                               : tree.make(to, t.right(), t.left()));
  tidy(result);
  return result;
}

std::vector<Op> siblings_of(Op op) {
  if (is_arithmetic(op)) return {kArithmetic.begin(), kArithmetic.end()};
  if (is_comparison(op)) return {kComparisons.begin(), kComparisons.end()};
  return {Op::and_, Op::or_};
}

/// `op`, and the operators with which the case fails as well. Empty if most of them do.
Constructs stand_ins(Tester& tester, const Case& c, Op op) {
  std::vector<Case> variants;
  std::vector<Op> tried;
  for (const Op other : siblings_of(op)) {
    for (const Side first : {Side::left, Side::right}) {
      if (other == op || (first == Side::right && !is_comparison(op))) continue;
      variants.push_back(with_operator(c, op, other, first));
      tried.push_back(other);
    }
  }
  tester.expect(variants);
  Constructs group = Constructs::of(op);
  for (std::size_t i = 0; i < variants.size() && !tester.must_stop(); ++i) {
    const std::optional<Verdict> verdict = tester.check_in_time(variants[i], TimeoutMode::shrink);
    if (verdict && verdict->failed()) group = group | Constructs::of(tried[i]);
  }
  return group.names().size() > 2 ? Constructs() : group;
}

}  // namespace

Constructs triggers_of(Tester& tester, const Case& c) {
  using enum Construct;
  if (c.text) return {};  // No construct is to blame for a layout.
  const Constructs used = constructs_of(c.program, c.store, c.model);
  const auto first_of = [&](std::initializer_list<Op> ops) {
    for (const Op op : ops) {
      if (const Constructs group = used.has(op) ? stand_ins(tester, c, op) : Constructs();
          !group.empty())
        return group;
    }
    return Constructs();
  };
  if (used.has(long_names)) return {long_names};
  // The smallest test of a condition is a loop, so conditions come before loops.
  if (const Constructs group = first_of({Op::or_, Op::and_}); !group.empty()) return group;
  if (used.has(not_)) return {not_};
  const Constructs comparisons = first_of({Op::ge, Op::gt, Op::le, Op::ne, Op::eq, Op::lt});
  if (needs_a_loop(c)) return comparisons.empty() ? Constructs{while_} : comparisons;
  if (used.has(big)) return {big};
  if (const Constructs group = first_of({Op::mod, Op::div, Op::mul}); !group.empty()) return group;
  if (used.has(groups)) return {groups};
  if (!comparisons.empty()) return comparisons;
  if (const Constructs group = first_of({Op::sub, Op::add}); !group.empty()) return group;
  if (used.has(negatives)) return {negatives};
  if (used.has(if_)) return {if_};
  return used & Constructs{while_, skip};
}

Constructs signature_of(const Case& c) {
  using enum Construct;
  Constructs signature = constructs_of(c.program, c.store, c.model) &
                         Constructs{add, sub, mul, div, mod, eq, ne, lt, le, gt, ge, and_, or_};
  if (needs_a_loop(c)) signature.add(while_);
  return signature;
}

}  // namespace imp
