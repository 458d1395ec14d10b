#include "src/core/tree.hpp"

#include "src/core/walk.hpp"

namespace imp {

Term Tree::rebuild(Term like, const Children& children) {
  if (like.is(Op::num)) return num(like.value());
  const auto& [a, b, c, d] = children;
  return append(like.op(), like.node().payload, a, b, c, d);
}

Term Tree::copy(Term t) {
  return rewrite(*this, t, [](Term) { return Term(); });
}

void Tree::overwrite(NodeId target, Term replacement) {
  const Node node = own(replacement).node();
  nodes_[index(target)] = node;
}

}  // namespace imp
