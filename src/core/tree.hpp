#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "src/core/integer.hpp"
#include "src/core/op.hpp"
#include "src/core/variables.hpp"

namespace imp {

enum class NodeId : std::uint32_t { none = UINT32_MAX };

constexpr std::size_t index(NodeId id) { return static_cast<std::size_t>(id); }

constexpr std::size_t kMaxChildren = 4;

struct Node {
  Op op;
  std::uint16_t tag;      // Goes wherever the node is copied. Nothing in `src/` looks at it.
  std::uint32_t payload;  // A variable, or the number of a literal or a predicate.
  std::array<NodeId, kMaxChildren> children;
};

class Tree;

/// A handle on one node of any sort, for code that treats them all alike. It stays valid while its
/// tree grows, but not once the tree is moved. An absent child is a Term that tests false.
class Term {
 public:
  Term() = default;
  Term(const Tree& tree, NodeId id) : tree_(&tree), id_(index(id)) {}

  explicit operator bool() const { return id() != NodeId::none; }
  [[nodiscard]] NodeId id() const { return NodeId(std::uint32_t(id_)); }
  [[nodiscard]] const Tree& tree() const { return *tree_; }
  [[nodiscard]] inline const Node& node() const;
  [[nodiscard]] Op op() const { return node().op; }
  [[nodiscard]] bool is(Op op) const { return node().op == op; }
  [[nodiscard]] Term child(std::size_t i) const { return {*tree_, node().children[i]}; }
  [[nodiscard]] Term left() const { return child(0); }
  [[nodiscard]] Term right() const { return child(1); }
  [[nodiscard]] inline const Int& value() const;                 // n
  [[nodiscard]] Var var() const { return Var(node().payload); }  // x, and x := e

 private:
  const Tree* tree_ = nullptr;
  // A whole word. With padding here, GCC passes the derived sorts through memory, and runs take
  // twice as long.
  std::size_t id_ = index(NodeId::none);
};

/// An arithmetic expression.
class Aexp : public Term {
 public:
  Aexp() = default;
  explicit Aexp(Term t) : Term(t) { assert(!t || is_expression(op())); }

  [[nodiscard]] AexpKind kind() const {
    return is_arithmetic(op()) ? AexpKind::arithmetic : kind_of<AexpKind>(op());
  }
  [[nodiscard]] Aexp left() const { return Aexp(child(0)); }
  [[nodiscard]] Aexp right() const { return Aexp(child(1)); }
  [[nodiscard]] Term condition() const { return child(0); }  // ite
  [[nodiscard]] Aexp if_true() const { return Aexp(child(1)); }
  [[nodiscard]] Aexp if_false() const { return Aexp(child(2)); }
};

/// A test, or an assertion, which may also have `=>` and named predicates.
class Bexp : public Term {
 public:
  Bexp() = default;
  explicit Bexp(Term t) : Term(t) { assert(!t || is_condition(op())); }

  [[nodiscard]] BexpKind kind() const {
    return is_comparison(op()) ? BexpKind::comparison : kind_of<BexpKind>(op());
  }
  [[nodiscard]] Aexp lhs() const { return Aexp(child(0)); }  // Comparisons.
  [[nodiscard]] Aexp rhs() const { return Aexp(child(1)); }
  [[nodiscard]] Bexp left() const { return Bexp(child(0)); }  // Connectives.
  [[nodiscard]] Bexp right() const { return Bexp(child(1)); }
  [[nodiscard]] Bexp operand() const { return Bexp(child(0)); }    // not
  [[nodiscard]] Bexp expansion() const { return Bexp(child(0)); }  // p(e1, e2)
  [[nodiscard]] Term arguments() const { return child(1); }

 private:
  using Term::value, Term::var;
};

/// A command.
class Com : public Term {
 public:
  Com() = default;
  explicit Com(Term t) : Term(t) { assert(!t || is_command(op())); }

  [[nodiscard]] ComKind kind() const { return kind_of<ComKind>(op()); }
  [[nodiscard]] Aexp expression() const { return Aexp(child(0)); }  // x := e, print e
  [[nodiscard]] Bexp assertion() const { return Bexp(child(0)); }   // assert
  [[nodiscard]] Com first() const { return Com(child(0)); }         // c1; c2
  [[nodiscard]] Com second() const { return Com(child(1)); }
  [[nodiscard]] Bexp guard() const { return Bexp(child(0)); }  // if, while
  [[nodiscard]] Com then_branch() const { return Com(child(1)); }
  [[nodiscard]] Com else_branch() const { return Com(child(2)); }
  [[nodiscard]] Com body() const { return Com(child(1)); }
  [[nodiscard]] Bexp invariant() const { return Bexp(child(2)); }
  [[nodiscard]] Aexp variant() const { return Aexp(child(3)); }

  /// `assume p` is an `assert` node that is taken on trust and never judged.
  [[nodiscard]] bool is_assumption() const { return is(Op::assert_) && node().payload != 0; }

 private:
  using Term::left, Term::right, Term::value;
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
  Com skip() { return Com(append(Op::skip, 0)); }
  Com assign(Var x, Term e) { return Com(append(Op::assign, std::uint32_t(x), e)); }
  Com assume(Term p) { return Com(append(Op::assert_, 1, p)); }
  Com seq(Term c1, Term c2) { return Com(make(Op::seq, c1, c2)); }
  Com if_(Term b, Term c1, Term c2) { return Com(make(Op::if_, b, c1, c2)); }
  Com while_(Term b, Term c, Term invariant = {}, Term variant = {}) {
    return Com(make(Op::while_, b, c, invariant, variant));
  }
  Term call(std::size_t predicate, Term expansion, Term arguments) {
    return append(Op::call, std::uint32_t(predicate), expansion, arguments);
  }
  Term make(Op op, Term a, Term b = {}, Term c = {}, Term d = {}) {
    return append(op, 0, a, b, c, d);
  }
  /// `c1; (c2; ...)`, or `skip` for none.
  template <class Commands>
  Com sequence(const Commands& commands) {
    Term rest = commands.empty() ? skip() : own(commands.back());
    for (std::size_t i = commands.size(); i > 1; --i) rest = seq(commands[i - 2], rest);
    return Com(rest);
  }
  /// The node of `like`, over other children.
  Term rebuild(Term like, const Children& children);
  /// A fresh copy, in which nothing is shared.
  Term copy(Term t);
  /// `t` itself if it lies in this tree, else a copy.
  Term own(Term t) { return !t || &t.tree() == this ? t : copy(t); }
  /// Makes `target` stand for `replacement` wherever it is used.
  void overwrite(NodeId target, Term replacement);
  void set_tag(NodeId id, std::uint16_t tag) { nodes_[index(id)].tag = tag; }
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

  NodeId copy_of(const Tree& from, NodeId id);
  Term append(Op op, std::uint32_t payload, Term a = {}, Term b = {}, Term c = {}, Term d = {}) {
    const Node node{op, 0, payload, {own(a).id(), own(b).id(), own(c).id(), own(d).id()}};
    nodes_.push_back(node);
    return {*this, NodeId(nodes_.size() - 1)};
  }

  std::vector<Node> nodes_;
  std::vector<Int> literals_;
};

const Node& Term::node() const { return tree_->nodes_[index(id())]; }
const Int& Term::value() const { return tree_->literals_[node().payload]; }

}  // namespace imp
