#include "verifier/program_pair.hpp"

#include <vector>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "verifier/assumptions.hpp"
#include "verifier/store_search.hpp"

namespace imp {
namespace {

/// `c` with only what can be observed: no `assert`, invariant or variant.
Term observable(Tree& out, Com c) {
  return rewrite(out, c, [&](Term t) -> Term {
    if (t.is(Op::assert_) && !Com(t).is_assumption()) return out.skip();
    return t.is(Op::while_) ? out.while_(Com(t).guard(), observable(out, Com(t).body())) : Term();
  });
}

}  // namespace

ProgramPair::ProgramPair(const Program& a, const Program& b, Agreement agreement)
    : agreement_(agreement) {
  std::array<Term, 2> bodies;
  Term pre;
  for (std::size_t side = 0; side < 2; ++side) {
    const Program& source = side == 0 ? a : b;
    Tree plain;
    bodies[side] = transplant(observable(plain, source.body()), source.names, joint_);
    const std::vector<Term> loops = nodes_of(source.body(), Op::while_);
    const std::vector<Term> copies = nodes_of(bodies[side], Op::while_);
    joint_.spans.resize(joint_.tree.size());
    for (std::size_t i = 0; i < loops.size(); ++i)
      joint_.spans[index(copies[i].id())] = source.span(loops[i].id());
    pre = both(joint_.tree, pre, transplant(source.pre(), source.names, joint_));
    for (const Var x : source.declared.elements())
      declared_[side].insert(joint_.names.intern(source.names[x]));
  }
  joint_.set_body(joint_.tree.seq(bodies[0], bodies[1]));
  joint_.set_pre(pre);
  assumes_ = has_assumptions(joint_.body());
  prints_ = !nodes_of(joint_.body(), Op::print).empty();
}

Store ProgramPair::start_of(std::size_t side, Store start) const {
  for (const Var x : declared(side).elements()) {
    if (!start.has(x)) start.set(x, 0);
  }
  return start;
}

std::array<Run, 2> ProgramPair::run(const VerifierPasses& passes, const Setting& setting,
                                    const Store& start) const {
  const auto run_side = [&](std::size_t side) {
    return run_within(passes, setting, body(side), start_of(side, start));
  };
  return {run_side(0), run_side(1)};
}

}  // namespace imp
