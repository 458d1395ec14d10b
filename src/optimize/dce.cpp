#include "src/optimize/dce.hpp"

#include <algorithm>

#include "src/syntax/walk.hpp"

namespace imp {

Term DeadCode::dce_assign(Term c, VarSet& a, Pass& pass) const {
  const Term result = a.contains(c.var()) ? pass.out.copy(c) : pass.out.skip();
  pass.liveness.transfer(c, a, pass.analysis);
  return result;
}

Term DeadCode::dce_if(Term c, VarSet& a, Pass& pass) const {
  VarSet other = a;
  const Term c1 = dce(c.then_branch(), a, pass);
  const Term c2 = dce(c.else_branch(), other, pass);
  pass.liveness.live_if(c, a, other);
  return pass.out.make(Op::if_, c.guard(), c1, c2);
}

// The body is treated with live(while b do c, a), not with a as printed (errata, item 1).
Term DeadCode::dce_while(Term c, VarSet& a, Pass& pass) const {
  const Liveness::InsideLoop inside(pass.analysis);
  pass.liveness.transfer(c, a, pass.analysis);
  VarSet after_body = a;
  return pass.out.make(Op::while_, c.guard(), dce(c.body(), after_body, pass));
}

Term DeadCode::dce(Term c, VarSet& a, Pass& pass) const {
  switch (c.op()) {
    case Op::assign: return dce_assign(c, a, pass);
    case Op::print: pass.liveness.transfer(c, a, pass.analysis); return pass.out.copy(c);
    case Op::seq: {
      std::vector<Term> parts = statements_backwards(c);
      for (Term& part : parts) part = dce(part, a, pass);
      std::ranges::reverse(parts);
      return pass.out.sequence(parts);
    }
    case Op::if_: return dce_if(c, a, pass);
    case Op::while_: return dce_while(c, a, pass);
    default: return pass.out.skip();
  }
}

Program DeadCode::eliminate(const Liveness& liveness, const Program& program, VarSet a,
                            std::size_t iterations) const {
  Program result = blank_like(program);
  result.tree.reserve(program.tree.size());
  Pass pass{liveness, {iterations}, result.tree};
  result.set_body(dce(program.body(), a, pass));
  return result;
}

}  // namespace imp
