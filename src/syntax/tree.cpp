#include "src/syntax/tree.hpp"

#include "src/syntax/walk.hpp"

namespace imp {

Term Tree::sequence(std::span<const Term> commands) {
  if (commands.empty()) return skip();
  Term rest = own(commands.back());
  for (std::size_t i = commands.size() - 1; i-- > 0;) rest = make(Op::seq, commands[i], rest);
  return rest;
}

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
