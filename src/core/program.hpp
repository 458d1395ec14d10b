#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "src/core/tree.hpp"

namespace imp {

/// Where a node stands in its source: byte offsets, and the line on which it begins.
struct Span {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::uint32_t line = 0;
};

/// One line of a comment, without its marker.
struct Comment {
  std::uint32_t offset = 0;
  bool follows_code = false;
  std::string text;
};

/// `predicate name(parameters) := body`. In the body, `parameter(i)` stands for the i-th.
struct Predicate {
  std::string name;
  std::vector<std::string> parameters;
  NodeId body = NodeId::none;

  static constexpr std::size_t kFirstParameter = std::size_t{1} << 31U;
  static Var parameter(std::size_t i) { return Var(kFirstParameter + i); }
};

/// `{ pre } body { post }`, with all that is needed to write it out again.
struct Program {
  Tree tree;
  Names names;
  NodeId body_id = NodeId::none;
  NodeId pre_id = NodeId::none;
  NodeId post_id = NodeId::none;
  std::vector<Predicate> predicates;
  VarSet declared;          // By `int x, y;`: these start with a value in every model.
  std::vector<Span> spans;  // By node, for the nodes that were parsed.
  std::vector<Comment> comments;

  [[nodiscard]] Com body() const { return Com(tree[body_id]); }
  [[nodiscard]] Bexp pre() const { return Bexp(tree[pre_id]); }
  [[nodiscard]] Bexp post() const { return Bexp(tree[post_id]); }
  void set_body(Term c) { body_id = tree.own(c).id(); }
  void set_pre(Term p) { pre_id = tree.own(p).id(); }
  void set_post(Term q) { post_id = tree.own(q).id(); }

  [[nodiscard]] Span span(NodeId id) const {
    return index(id) < spans.size() ? spans[index(id)] : Span{};
  }
  /// Visits the precondition, the body and the postcondition, where they exist.
  template <class Visit>
  void for_each_part(const Visit& visit) const {
    for (const Term part : {tree[pre_id], tree[body_id], tree[post_id]}) {
      if (part) visit(part);
    }
  }
};

/// A program with the variables of `like`, and no body yet.
Program blank_like(const Program& like);
void copy_predicates(const Program& from, Program& to);
/// `program` without annotations.
Program erased(const Program& program);
/// `program` with no node that is shared or unused.
Program compacted(const Program& program);
/// The variables that appear anywhere in `program`.
VarSet named_variables(const Program& program);
/// `t`, a term over the variables `from`, as a term over `into`'s, which gains any that it lacks.
Term transplant(Term t, const Names& from, Program& into);
/// A use of the predicate with this number.
Term instantiate(Program& program, std::size_t predicate, std::span<const Term> arguments);

}  // namespace imp
