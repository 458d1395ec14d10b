#pragma once

// Traversals. None recurses along a sequence, so the stack grows with nesting only.

#include <vector>

#include "src/core/tree.hpp"

namespace imp {

/// The commands `c1`, `c2`, ... of `c1; (c2; ...)`, for a range-based `for`.
struct Statements {
  struct Iterator {
    Com rest;
    Com operator*() const { return rest.is(Op::seq) ? rest.first() : rest; }
    void operator++() { rest = rest.is(Op::seq) ? rest.second() : Com(); }
    bool operator==(const Iterator& other) const { return rest.id() == other.rest.id(); }
  };

  Com sequence;
  [[nodiscard]] Iterator begin() const { return {sequence}; }
  [[nodiscard]] static Iterator end() { return {}; }
};

/// The same commands in a vector, and last first.
std::vector<Com> statement_list(Com c);
std::vector<Com> statements_backwards(Com c);

/// Visits every node of `t`, parents first.
template <class Visit>
void for_each_node(Term t, const Visit& visit) {
  for (; t && t.is(Op::seq); t = t.right()) {
    visit(t);
    for_each_node(t.left(), visit);
  }
  if (!t) return;
  visit(t);
  if (t.is(Op::num) || t.is(Op::var)) return;
  for (std::size_t i = 0; i < kMaxChildren; ++i) {
    if (const Term child = t.child(i)) for_each_node(child, visit);
  }
}

/// Copies `t` into `out`. Where `rule` gives a Term for a node, that stands for it and its
/// children.
template <class Rule>
Term rewrite(Tree& out, Term t, const Rule& rule) {
  if (!t) return t;
  if (const Term replacement = rule(t)) return out.own(replacement);
  if (t.is(Op::seq)) {
    std::vector<Term> parts;
    for (const Term c : Statements{Com(t)}) parts.push_back(rewrite(out, c, rule));
    return out.sequence(parts);
  }
  Children children;
  for (std::size_t i = 0; i < kMaxChildren; ++i) {
    if (const Term child = t.child(i)) children[i] = rewrite(out, child, rule);
  }
  return out.rebuild(t, children);
}

/// The nodes of `t` whose constructor passes `wanted`, parents first.
template <class Sort = Term, class Wanted>
std::vector<Sort> nodes_where(Term t, const Wanted& wanted) {
  std::vector<Sort> found;
  for_each_node(t, [&](Term node) {
    if (!wanted(node.op())) return;
    if (found.empty()) found.reserve(16);  // Most lists then need one allocation.
    found.emplace_back(node);
  });
  return found;
}
template <class Sort = Term>
std::vector<Sort> nodes_of(Term t, Op op) {
  return nodes_where<Sort>(t, [op](Op other) { return other == op; });
}

/// Whether two terms, perhaps of two trees, are the same tree.
bool same(Term a, Term b);
/// The number of arrays in the term's JSON form.
std::size_t size(Term t);
/// How deeply `while` loops nest in `c`.
std::size_t loop_depth(Com c);
/// Adds the variables that `t` reads, annotations aside.
void add_free_variables(Term t, VarSet& into);
VarSet free_variables(Term t);
/// The variables that `t` reads, assigns, or names in an annotation.
VarSet named_variables(Term t);
/// `c` without annotations: `assert` and `print` become `skip`.
Com erase(Tree& out, Com c);

}  // namespace imp
