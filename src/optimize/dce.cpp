#include "src/optimize/dce.hpp"

#include <algorithm>
#include <vector>

#include "src/core/walk.hpp"

namespace imp {

Com DeadCode::dce_assign(Com c, VarSet& a, Pass& pass) const {
  const Com result = a.contains(c.var()) ? Com(pass.out.copy(c)) : pass.out.skip();
  pass.liveness.transfer(c, a, pass.analysis);
  return result;
}

Com DeadCode::dce_if(Com c, VarSet& a, Pass& pass) const {
  VarSet other = a;
  const Com c1 = dce(c.then_branch(), a, pass);
  const Com c2 = dce(c.else_branch(), other, pass);
  pass.liveness.live_if(c, a, other);
  return pass.out.if_(c.guard(), c1, c2);
}

// The body is treated with live(while b do c, a), not with a as printed (errata, item 1).
Com DeadCode::dce_while(Com c, VarSet& a, Pass& pass) const {
  const Liveness::InsideLoop inside(pass.analysis);
  pass.liveness.transfer(c, a, pass.analysis);
  VarSet after_body = a;
  return pass.out.while_(c.guard(), dce(c.body(), after_body, pass));
}

Com DeadCode::dce(Com c, VarSet& a, Pass& pass) const {
  switch (c.kind()) {
    case ComKind::assign: return dce_assign(c, a, pass);
    case ComKind::print: pass.liveness.transfer(c, a, pass.analysis); return Com(pass.out.copy(c));
    case ComKind::seq: {
      std::vector<Com> parts = statements_backwards(c);
      for (Com& part : parts) part = dce(part, a, pass);
      std::ranges::reverse(parts);
      return pass.out.sequence(parts);
    }
    case ComKind::if_: return dce_if(c, a, pass);
    case ComKind::while_: return dce_while(c, a, pass);
    case ComKind::skip:
    case ComKind::assert_: return pass.out.skip();
  }
  no_such_case();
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
