#include "src/logic/hoare.hpp"

#include <algorithm>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {
namespace {

template <class... Premises>
Proof conclude(HoareRule rule, Term pre, Com c, Term post, Premises... premises) {
  Proof proof{rule, pre, c, post};
  (proof.premises.push_back(std::move(premises)), ...);
  return proof;
}

}  // namespace

Proof consequence(Term pre, Proof proof, Term post) {
  const Com c = proof.command;
  return conclude(HoareRule::triple_consequence, pre, c, post, std::move(proof));
}

Proof ProofBuilder::from_vcg(const Logic& logic, const ConditionGenerator& generator, Com c,
                             Term q) const {
  using enum HoareRule;
  Tree& tree = logic.tree;
  const auto derive = [&](Com part, Term post) { return from_vcg(logic, generator, part, post); };
  if (c.is(Op::seq)) {
    Proof second = derive(c.second(), q);
    Proof first = derive(c.first(), second.pre);
    const Term p = first.pre;
    return conclude(triple_seq, p, c, q, std::move(first), std::move(second));
  }
  const Term p = generator.wp(logic, c, q);
  const auto guard_true = [&] { return both(tree, c.guard(), p); };
  const auto guard_false = [&] { return both(tree, tree.make(Op::not_, c.guard()), p); };
  switch (c.kind()) {
    case ComKind::assign: return conclude(triple_assign, p, c, q);
    case ComKind::assert_: return consequence(p, conclude(triple_skip, q, c, q), q);
    case ComKind::if_:
      return conclude(triple_if, p, c, q, consequence(guard_true(), derive(c.then_branch(), q), q),
                      consequence(guard_false(), derive(c.else_branch(), q), q));
    case ComKind::while_:
      return consequence(p,
                         conclude(triple_while, p, c, guard_false(),
                                  consequence(guard_true(), derive(c.body(), p), p)),
                         q);
    case ComKind::skip:
    case ComKind::print: return conclude(triple_skip, p, c, q);
    case ComKind::seq: break;
  }
  no_such_case();
}

Proof ProofBuilder::normalise(const Proof& proof) const {
  // Implication is transitive, so a stack of consequences comes down to its two ends.
  const Proof* structural = &proof;
  while (structural->rule == HoareRule::triple_consequence)
    structural = &structural->premises.front();
  Proof core{structural->rule, structural->pre, structural->command, structural->post};
  for (const Proof& premise : structural->premises) core.premises.push_back(normalise(premise));
  return consequence(proof.pre, std::move(core), proof.post);
}

Proof ProofBuilder::denormalise(const Proof& proof) {
  Proof result{proof.rule, proof.pre, proof.command, proof.post};
  for (const Proof& premise : proof.premises) result.premises.push_back(denormalise(premise));
  const bool is_idle = proof.rule == HoareRule::triple_consequence &&
                       same(proof.pre, result.premises[0].pre) &&
                       same(proof.post, result.premises[0].post);
  return is_idle ? std::move(result.premises[0]) : std::move(result);
}

bool ProofBuilder::is_normal(const Proof& proof) {
  return proof.rule == HoareRule::triple_consequence &&
         proof.premises[0].rule != HoareRule::triple_consequence &&
         std::ranges::all_of(proof.premises[0].premises, is_normal);
}

}  // namespace imp
