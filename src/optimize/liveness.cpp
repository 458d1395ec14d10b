#include "src/optimize/liveness.hpp"

#include "src/core/walk.hpp"

namespace imp {

void Liveness::fv(Term t, VarSet& into) const { add_free_variables(t, into); }

void Liveness::live_assign(Com c, VarSet& a) const {
  if (!a.contains(c.var())) return;
  a.erase(c.var());
  fv(c.expression(), a);
}

void Liveness::live_if(Com c, VarSet& a, const VarSet& other_branch) const {
  a |= other_branch;
  fv(c.guard(), a);
}

void Liveness::give_up(Com loop, VarSet& a) const { fv(loop, a); }

// fix(λX. a ∪ FV(b) ∪ live(c, X), a ∪ FV(while b do c done))
void Liveness::live_while(Com c, VarSet& a, Analysis& analysis) const {
  const bool is_nested = analysis.open_loops > 0;
  const InsideLoop inside(analysis);
  const VarSet after = a;
  if (const auto last = analysis.fixpoints.find(c.id()); last != analysis.fixpoints.end()) {
    for (const Var x : last->second.gained) a.insert(x);
    // Now `a` contains the last fixpoint, so if it is no larger it is that fixpoint.
    if (a.size() == last->second.size) return;
  }
  fv(c.guard(), a);
  bool is_stable = false;
  for (std::size_t n = 0; n < analysis.iterations && !is_stable; ++n) {
    VarSet before_body = a;
    transfer(c.body(), before_body, analysis);
    is_stable = before_body.subset_of(a);
    a |= before_body;
  }
  if (!is_stable) give_up(c, a);
  if (is_nested) analysis.fixpoints[c.id()] = {a.elements_not_in(after), a.size()};
}

void Liveness::transfer(Com c, VarSet& a, Analysis& analysis) const {
  switch (c.kind()) {
    case ComKind::assign: live_assign(c, a); break;
    case ComKind::print: fv(c.expression(), a); break;
    case ComKind::seq:
      for (const Com part : statements_backwards(c)) transfer(part, a, analysis);
      break;
    case ComKind::if_: {
      VarSet other = a;
      transfer(c.then_branch(), a, analysis);
      transfer(c.else_branch(), other, analysis);
      live_if(c, a, other);
      break;
    }
    case ComKind::while_: live_while(c, a, analysis); break;
    case ComKind::skip:
    case ComKind::assert_: break;
  }
}

VarSet Liveness::live(Com c, VarSet a, std::size_t iterations) const {
  Analysis analysis{iterations};
  transfer(c, a, analysis);
  return a;
}

}  // namespace imp
