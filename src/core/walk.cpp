#include "src/core/walk.hpp"

#include <algorithm>

namespace imp {

std::vector<Com> statement_list(Com c) {
  std::vector<Com> list;
  for (const Com statement : Statements{c}) list.push_back(statement);
  return list;
}

std::vector<Com> statements_backwards(Com c) {
  std::vector<Com> list = statement_list(c);
  std::ranges::reverse(list);
  return list;
}

bool same(Term a, Term b) {
  for (; a && b; a = a.right(), b = b.right()) {
    if (a.id() == b.id() && &a.tree() == &b.tree()) return true;
    if (a.op() != b.op()) return false;
    if (a.is(Op::num)) return a.value() == b.value();
    if (a.node().payload != b.node().payload) return false;
    for (const std::size_t i : {0U, 2U, 3U}) {
      if (!same(a.child(i), b.child(i))) return false;
    }
  }
  return !a && !b;
}

std::size_t size(Term t) {
  std::size_t count = 0;
  for (; t; t = t.right()) {
    if (t.is(Op::call)) return count + size(Bexp(t).expansion());
    ++count;
    if (t.is(Op::num) || t.is(Op::var)) break;
    count += size(t.child(0));
    if (t.child(2)) count += size(t.child(2));
    // In JSON a variant follows an invariant, so `true` stands in for a missing one.
    if (t.child(3)) count += size(t.child(3)) + (t.child(2) ? 0 : 1);
  }
  return count;
}

std::size_t loop_depth(Com c) {
  std::size_t depth = 0;
  for (const Com s : Statements{c}) {
    for (std::size_t i = 0; i < kMaxChildren; ++i) {
      if (const Term inner = s.child(i); inner && is_command(inner.op()))
        depth = std::max(depth, loop_depth(Com(inner)) + (s.is(Op::while_) ? 1 : 0));
    }
  }
  return depth;
}

void add_free_variables(Term t, VarSet& into) {
  for (; t && !t.is(Op::assert_); t = t.right()) {
    if (t.is(Op::var)) into.insert(t.var());
    if (t.left()) add_free_variables(t.left(), into);
    if (t.child(2) && !t.is(Op::while_)) add_free_variables(t.child(2), into);
  }
}

VarSet free_variables(Term t) {
  VarSet variables;
  add_free_variables(t, variables);
  return variables;
}

VarSet named_variables(Term t) {
  VarSet variables;
  for_each_node(t, [&](Term node) {
    if (node.is(Op::var) || node.is(Op::assign)) variables.insert(node.var());
  });
  return variables;
}

Com erase(Tree& out, Com c) {
  return Com(rewrite(out, c, [&](Term t) {
    if (acts_as_skip(t.op())) return Term(out.skip());
    return t.is(Op::while_) ? out.rebuild(t, {Com(t).guard(), erase(out, Com(t).body())}) : Term();
  }));
}

}  // namespace imp
