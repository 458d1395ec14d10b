#include "src/syntax/walk.hpp"

#include <algorithm>

namespace imp {

std::vector<Term> statement_list(Term c) {
  std::vector<Term> list;
  for (const Term statement : Statements{c}) list.push_back(statement);
  return list;
}

std::vector<Term> statements_backwards(Term c) {
  std::vector<Term> list = statement_list(c);
  std::ranges::reverse(list);
  return list;
}

std::vector<Term> nodes_where(Term t, bool (*wanted)(Op)) {
  std::vector<Term> found;
  for_each_node(t, [&](Term node) {
    if (wanted(node.op())) found.push_back(node);
  });
  return found;
}

std::vector<Term> nodes_of(Term t, Op op) {
  std::vector<Term> found;
  for_each_node(t, [&](Term node) {
    if (node.is(op)) found.push_back(node);
  });
  return found;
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
    if (t.is(Op::call)) return count + size(t.expansion());
    count += 1 + size(t.child(0)) + size(t.child(2)) + size(t.child(3));
    // In JSON a variant follows an invariant, so `true` stands in for a missing one.
    if (t.child(3) && !t.child(2)) ++count;
  }
  return count;
}

std::size_t loop_depth(Term c) {
  std::size_t depth = 0;
  for (const Term s : Statements{c}) {
    if (s.is(Op::seq)) depth = std::max(depth, loop_depth(s));
    if (s.is(Op::while_)) depth = std::max(depth, 1 + loop_depth(s.body()));
    if (s.is(Op::if_)) {
      depth = std::max({depth, loop_depth(s.then_branch()), loop_depth(s.else_branch())});
    }
  }
  return depth;
}

void add_free_variables(Term t, VarSet& into) {
  for (; t && !t.is(Op::assert_); t = t.right()) {
    if (t.is(Op::var)) into.insert(t.var());
    add_free_variables(t.left(), into);
    if (!t.is(Op::while_)) add_free_variables(t.child(2), into);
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

Term erase(Tree& out, Term c) {
  return rewrite(out, c, [&](Term t) {
    if (acts_as_skip(t.op())) return out.skip();
    return t.is(Op::while_) ? out.make(Op::while_, t.guard(), erase(out, t.body())) : Term();
  });
}

}  // namespace imp
