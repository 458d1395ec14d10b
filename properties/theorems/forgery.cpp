#include "properties/theorems/forgery.hpp"

#include <array>
#include <utility>

namespace imp {
namespace {

/// Makes the premises fit a conclusion that was changed, which moves the gap into them.
void pass_gap_on(Tree& tree, Proof& d) {
  if (d.rule == HoareRule::triple_seq) {
    Proof& first = d.premises[0];
    Proof& second = d.premises[1];
    const Term middle = second.pre;
    first = consequence(d.pre, first, middle);
    second = consequence(middle, second, d.post);
  } else if (d.rule == HoareRule::triple_if) {
    for (Proof& branch : d.premises) {
      const Term pre =
          branch.pre.is(Op::and_) ? tree.make(Op::and_, branch.pre.left(), d.pre) : branch.pre;
      branch = consequence(pre, branch, d.post);
    }
  }
}

}  // namespace

Proof forged(Rng& rng, Tree& tree, const HoareChecker::Oracle& valid, Proof proof) {
  if (proof.rule == HoareRule::triple_consequence) {
    Proof& inner = proof.premises[0];
    const bool has_gap = !valid(tree.make(Op::implies, proof.pre, inner.pre)) ||
                         !valid(tree.make(Op::implies, inner.post, proof.post));
    // The gap stays, is left to the rule below, to the rule above, or to that rule's premises.
    const std::size_t place = has_gap ? rng.weighted(std::array{2, 2, 2, 4}) : 0;
    if (place >= 2) {
      inner.pre = proof.pre;
      inner.post = proof.post;
    }
    if (place == 3) pass_gap_on(tree, inner);
    if (place > 0) return forged(rng, tree, valid, std::move(inner));
  }
  for (Proof& premise : proof.premises) premise = forged(rng, tree, valid, std::move(premise));
  return proof;
}

}  // namespace imp
