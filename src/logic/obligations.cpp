#include "src/logic/obligations.hpp"

#include <algorithm>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/executor.hpp"

namespace imp {
namespace {

// A variant relates two ends of a body, which no annotation between them can express. So here an
// inner loop forgets only what it assigns, and what the other obligations establish is assumed.
class Summariser final : public SymbolicExecutor {
 public:
  using SymbolicExecutor::SymbolicExecutor;

 private:
  void assertion(Com c, Frontier& at) override { suppose(c.assertion(), at); }

  void loop(Com c, Frontier& at) override {
    SymbolicState& s = at.state();
    for (const Com assignment : nodes_of<Com>(c.body(), Op::assign))
      symbolic_.havoc(assignment.var(), s);
    symbolic_.assume(symbolic_.value(or_true(symbolic_.tree(), c.invariant()), s), s);
    s = symbolic_.fork(c.guard(), s).no;
  }
};

class Collector final : public SymbolicExecutor {
 public:
  Collector(const ObligationGenerator& rules, Symbolic& symbolic, Correctness correctness,
            AfterAssert known)
      : SymbolicExecutor(symbolic), rules_(rules), correctness_(correctness), known_(known) {}

  std::vector<Obligation> collect(const Program& program) {
    Frontier at{{{Com(), symbolic_.start(program.pre())}}, given_variables(program)};
    execute(program.body(), at);
    require(ObligationKind::exit, program.post(), {}, at);
    return std::move(out_);
  }

 private:
  void add(ObligationKind kind, Term fact, Com goal, const Path& path) {
    out_.push_back({kind, symbolic_.make(Op::implies, path.state.path, fact), path.origin, goal});
  }

  void require(ObligationKind kind, Term assertion, Com goal, const Frontier& at) {
    const Term fact = or_true(symbolic_.tree(), assertion);
    for (const Path& path : at.paths) add(kind, symbolic_.value(fact, path.state), goal, path);
  }

  /// `annotation` must hold here, and is then all that is known.
  void cut(Com c, Bexp annotation, Frontier& at) {
    require(ObligationKind::entry, annotation, c, at);
    at.paths = {{c, symbolic_.start(annotation)}};
  }

  void assertion(Com c, Frontier& at) override {
    if (known_ == AfterAssert::it_alone) {
      cut(c, c.assertion(), at);
    } else {
      require(ObligationKind::entry, c.assertion(), c, at);
      suppose(c.assertion(), at);
    }
  }

  void evaluate(Term t, Com c, Frontier& at) override {
    const Unset unset = symbolic_.model().unset;
    const bool assigns_unset =
        c.is(Op::assign) && unset == Unset::error && !at.defined.contains(c.var());
    for (Path& path : at.paths) {
      const Term safe =
          assigns_unset
              ? symbolic_.tree().truth(false)
              : symbolic_.safe(t, path.state, unset == Unset::zero ? nullptr : &at.defined);
      if (safe.is(Op::true_)) continue;
      add(ObligationKind::safety, safe, c, path);
      symbolic_.assume(safe, path.state);
    }
  }

  Symbolic::Fork fork(Bexp guard, const Path& path, const Frontier& at) override {
    Symbolic::Fork branches = symbolic_.fork(guard, path.state);
    branches.yes.path = rules_.branch_path(branches.yes, branches.path, at.depth);
    branches.no.path = rules_.branch_path(branches.no, branches.path, at.depth);
    return branches;
  }

  /// Each `assert` in a branch adds a path, and each path needs conditions of its own. So beyond a
  /// few, paths are merged. Those that entered an enclosing conditional must keep their places.
  void after_conditional(Frontier& at) override {
    constexpr std::size_t kMostNewPaths = 5;
    while (at.paths.size() > at.entered + kMostNewPaths) {
      const auto older = at.paths.begin() + std::ptrdiff_t(at.entered);
      older[1].state = symbolic_.either(older[0].state, older[1].state);
      at.paths.erase(older);
    }
  }

  void loop(Com c, Frontier& at) override {
    cut(c, c.invariant(), at);
    evaluate(c.guard(), c, at);
    const Symbolic::Fork branches = symbolic_.fork(c.guard(), at.state());
    Frontier body{{{c, branches.yes}}, at.defined, at.depth};
    execute(c.body(), body);
    require(ObligationKind::preserved, c.invariant(), c, body);
    if (correctness_ == Correctness::total) require_variant(c, {{{c, branches.yes}}});
    at.state() = branches.no;
  }

  void require_variant(Com c, Frontier at) {
    Term falls = symbolic_.tree().truth(false);
    if (c.variant()) {
      const Term before = symbolic_.value(c.variant(), at.state());
      Summariser(symbolic_).execute(c.body(), at);
      falls = rules_.falls(symbolic_, before, symbolic_.value(c.variant(), at.state()));
    }
    add(ObligationKind::variant, falls, c, at.paths.front());
  }

  const ObligationGenerator& rules_;
  Correctness correctness_;
  AfterAssert known_;
  std::vector<Obligation> out_;
};

}  // namespace

VarSet given_variables(const Program& program) {
  return program.declared | named_variables(program.pre());
}

void give_every_variable(Program& program) {
  Tree& tree = program.tree;
  const VarSet given = given_variables(program);
  std::vector<Term> facts;
  if (program.pre() && !program.pre().is(Op::true_)) facts.push_back(program.pre());
  for (const Var x : program.names.all()) {
    if (!given.contains(x)) facts.push_back(tree.make(Op::eq, tree.var(x), tree.var(x)));
  }
  program.set_pre(all_of(tree, facts));
}

Term ObligationGenerator::falls(Symbolic& symbolic, Term before, Term after) const {
  // Among finitely many values, nothing falls for ever.
  if (symbolic.model().wraps()) return symbolic.make(Op::lt, after, before);
  const Term is_natural = symbolic.make(Op::le, symbolic.tree().num(0), before);
  return symbolic.make(Op::and_, is_natural, symbolic.make(Op::lt, after, before));
}

std::vector<Obligation> ObligationGenerator::obligations(Program& program, Model model,
                                                         Correctness correctness,
                                                         AfterAssert known) const {
  Symbolic symbolic(program.tree, model, program.names.size());
  return Collector(*this, symbolic, correctness, known).collect(program);
}

}  // namespace imp
