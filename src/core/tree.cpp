#include "src/core/tree.hpp"

namespace imp {

Term Tree::rebuild(Term like, const Children& children) {
  const auto& [a, b, c, d] = children;
  const Term t =
      like.is(Op::num) ? num(like.value()) : append(like.op(), like.node().payload, a, b, c, d);
  set_tag(t.id(), like.node().tag);
  return t;
}

Term Tree::copy(Term t) { return t ? (*this)[copy_of(t.tree(), t.id())] : t; }

// `from` may be this tree, whose arrays move as they grow.
NodeId Tree::copy_of(const Tree& from, NodeId id) {
  const auto root = NodeId(nodes_.size());
  // The loop follows a sequence, so that the stack grows with nesting only.
  for (;;) {
    const Node node = from.nodes_[index(id)];
    const std::size_t at = nodes_.size();
    nodes_.push_back(node);
    if (node.op == Op::num) {
      nodes_[at].payload = std::uint32_t(literals_.size());
      literals_.push_back(from.literals_[node.payload]);
    }
    if (node.op == Op::num || node.op == Op::var) return root;
    for (std::size_t i = 0; i < (node.op == Op::seq ? 1 : kMaxChildren); ++i) {
      if (node.children[i] == NodeId::none) continue;
      const NodeId child = copy_of(from, node.children[i]);
      nodes_[at].children[i] = child;
    }
    if (node.op != Op::seq) return root;
    nodes_[at].children[1] = NodeId(nodes_.size());
    id = node.children[1];
  }
}

void Tree::overwrite(NodeId target, Term replacement) {
  const Node node = own(replacement).node();
  nodes_[index(target)] = node;
}

}  // namespace imp
