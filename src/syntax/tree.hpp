#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "src/syntax/integer.hpp"
#include "src/syntax/op.hpp"
#include "src/syntax/variables.hpp"

namespace imp {

enum class NodeId : std::uint32_t { none = UINT32_MAX };

constexpr std::size_t index(NodeId id) { return static_cast<std::size_t>(id); }

constexpr std::size_t kMaxChildren = 4;

struct Node {
  Op op;
  std::uint32_t payload;  // A variable, or the number of a literal or a predicate.
  std::array<NodeId, kMaxChildren> children;
};

class Tree;

/// An expression, condition or command: a handle on one node. It stays valid while its tree
/// grows, but not once the tree is moved. An absent child is a Term that tests false.
class Term {
 public:
  Term() = default;
  Term(const Tree& tree, NodeId id) : tree_(&tree), id_(id) {}

  explicit operator bool() const { return id_ != NodeId::none; }
  [[nodiscard]] NodeId id() const { return id_; }
  [[nodiscard]] const Tree& tree() const { return *tree_; }
  [[nodiscard]] inline const Node& node() const;
  [[nodiscard]] Op op() const { return node().op; }
  [[nodiscard]] bool is(Op op) const { return node().op == op; }
  [[nodiscard]] Term child(std::size_t i) const { return {*tree_, node().children[i]}; }

  [[nodiscard]] inline const Int& value() const;                 // n
  [[nodiscard]] Var var() const { return Var(node().payload); }  // x, and x := e
  [[nodiscard]] Term operand() const { return child(0); }        // x := e, not, assert, print
  [[nodiscard]] Term left() const { return child(0); }           // operators, and c1; c2
  [[nodiscard]] Term right() const { return child(1); }
  [[nodiscard]] Term guard() const { return child(0); }  // if, while
  [[nodiscard]] Term then_branch() const { return child(1); }
  [[nodiscard]] Term else_branch() const { return child(2); }
  [[nodiscard]] Term body() const { return child(1); }
  [[nodiscard]] Term invariant() const { return child(2); }
  [[nodiscard]] Term variant() const { return child(3); }
  [[nodiscard]] Term expansion() const { return child(0); }  // p(e1, e2)
  [[nodiscard]] Term arguments() const { return child(1); }

 private:
  const Tree* tree_ = nullptr;
  NodeId id_ = NodeId::none;
};

using Children = std::array<Term, kMaxChildren>;

/// A flat array of nodes. Nodes may be shared, and a child from another tree is copied in.
class Tree {
 public:
  Term num(Int value) {
    literals_.push_back(std::move(value));
    return append(Op::num, std::uint32_t(literals_.size() - 1));
  }
  Term var(Var x) { return append(Op::var, std::uint32_t(x)); }
  Term truth(bool value) { return append(value ? Op::true_ : Op::false_, 0); }
  Term skip() { return append(Op::skip, 0); }
  Term assign(Var x, Term e) { return append(Op::assign, std::uint32_t(x), e); }
  Term call(std::size_t predicate, Term expansion, Term arguments) {
    return append(Op::call, std::uint32_t(predicate), expansion, arguments);
  }
  Term make(Op op, Term a, Term b = {}, Term c = {}, Term d = {}) {
    return append(op, 0, a, b, c, d);
  }
  /// `c1; (c2; ...)`, or `skip` for none.
  Term sequence(std::span<const Term> commands);
  /// The node of `like`, over other children.
  Term rebuild(Term like, const Children& children);
  /// A fresh copy, in which nothing is shared.
  Term copy(Term t);
  /// `t` itself if it lies in this tree, else a copy.
  Term own(Term t) { return !t || &t.tree() == this ? t : copy(t); }
  /// Makes `target` stand for `replacement` wherever it is used.
  void overwrite(NodeId target, Term replacement);
  /// Forgets the nodes made since `size()` was `count`.
  void truncate(std::size_t count) { nodes_.resize(count); }
  void reserve(std::size_t count) {
    nodes_.reserve(count);
    literals_.reserve(count / 3);
  }

  [[nodiscard]] Term operator[](NodeId id) const { return {*this, id}; }
  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

 private:
  friend class Term;

  Term append(Op op, std::uint32_t payload, Term a = {}, Term b = {}, Term c = {}, Term d = {}) {
    const Node node{op, payload, {own(a).id(), own(b).id(), own(c).id(), own(d).id()}};
    nodes_.push_back(node);
    return {*this, NodeId(nodes_.size() - 1)};
  }

  std::vector<Node> nodes_;
  std::vector<Int> literals_;
};

const Node& Term::node() const { return tree_->nodes_[index(id_)]; }
const Int& Term::value() const { return tree_->literals_[node().payload]; }

}  // namespace imp
