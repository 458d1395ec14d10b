#include "src/logic/horn.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/executor.hpp"
#include "src/logic/obligations.hpp"

namespace imp {
namespace {

std::size_t number_of(const HornSystem& system, Com loop) {
  return std::size_t(std::ranges::find(system.loops, loop.id(), &Com::id) - system.loops.begin());
}

class ClauseWriter final : public SymbolicExecutor {
 public:
  ClauseWriter(Symbolic& symbolic, HornSystem& system)
      : SymbolicExecutor(symbolic), system_(system) {}

  void require(Term fact, Frontier& at) {
    if (!fact) return;
    for (const Path& path : at.paths) {
      const Term goal = symbolic_.value(fact, path.state);
      if (!goal.is(Op::true_)) begin_clause(path).goal = goal;
    }
    suppose(fact, at);
  }

 private:
  Clause& begin_clause(const Path& path) {
    Clause& clause = system_.clauses.emplace_back(Clause{{}, path.state.path});
    if (path.origin)
      clause.premises.push_back({number_of(system_, path.origin), symbolic_.start({})});
    return clause;
  }

  void arrive(Com c, Frontier& at) {
    require(c.invariant(), at);
    for (const Path& path : at.paths) begin_clause(path).next = {number_of(system_, c), path.state};
  }

  void assertion(Com c, Frontier& at) override { require(c.assertion(), at); }

  void evaluate(Term t, Com /*c*/, Frontier& at) override {
    require(safety(symbolic_.tree(), symbolic_.model(), t), at);
  }

  void loop(Com c, Frontier& at) override {
    arrive(c, at);
    at.paths = {{c, symbolic_.start(c.invariant())}};
    evaluate(c.guard(), c, at);
    const Symbolic::Fork branches = symbolic_.fork(c.guard(), at.state());
    Frontier body{{{c, branches.yes}}};
    execute(c.body(), body);
    arrive(c, body);
    at.state() = branches.no;
  }

  HornSystem& system_;
};

/// One turn of a loop, in which an inner loop forgets only what it assigns.
class TurnWriter final : public SymbolicExecutor {
 public:
  TurnWriter(Symbolic& symbolic, const HornSystem& system)
      : SymbolicExecutor(symbolic), system_(system) {}

  std::vector<InvariantAt> premises;

 private:
  void assertion(Com c, Frontier& at) override { suppose(c.assertion(), at); }

  void loop(Com c, Frontier& at) override {
    for (const Com assignment : nodes_of<Com>(c.body(), Op::assign))
      symbolic_.havoc(assignment.var(), at.state());
    premises.push_back({number_of(system_, c), at.state()});
    if (c.invariant()) suppose(c.invariant(), at);
    at.state() = symbolic_.fork(c.guard(), at.state()).no;
  }

  const HornSystem& system_;
};

std::vector<VarSet> relevant_variables(const Program& program, Symbolic& symbolic,
                                       const HornSystem& system) {
  std::vector<VarSet> live(system.loops.size() + 1);  // The last is for the start.
  for (std::vector<VarSet> before; before != live;) {
    before = live;
    for (const Clause& clause : system.clauses) {
      VarSet used = variables_of(clause.path) | variables_of(clause.goal);
      if (clause.next) {
        for (const Var x : live[clause.next->loop].elements())
          used |= variables_of(symbolic.value(x, clause.next->state));
      }
      (clause.premises.empty() ? live.back() : live[clause.premises[0].loop]) |= used;
    }
  }
  VarSet inputs = live.back();
  live.pop_back();
  for (const Com c : nodes_of<Com>(program.body(), Op::assign)) inputs.erase(c.var());
  for (std::size_t i = 0; i < live.size(); ++i)
    live[i] |= inputs | variables_of(system.loops[i].variant());
  return live;
}

}  // namespace

VarSet variables_of(Term formula) {
  VarSet variables;
  std::unordered_set<NodeId> seen;
  for (std::vector<Term> open = {formula}; !open.empty();) {
    const Term t = open.back();
    open.pop_back();
    if (!t || !seen.insert(t.id()).second) continue;
    if (t.is(Op::var)) variables.insert(t.var());
    for (std::size_t i = 0; i < kMaxChildren; ++i) open.push_back(t.child(i));
  }
  return variables;
}

HornSystem horn_clauses(Program& program, Model model) {
  HornSystem system{nodes_of<Com>(program.body(), Op::while_), {}, {}};
  Symbolic symbolic(program.tree, model, program.names.size());
  ClauseWriter writer(symbolic, system);
  Frontier at{{{Com(), symbolic.start(program.pre())}}};
  writer.execute(program.body(), at);
  writer.require(program.post(), at);
  system.relevant = relevant_variables(program, symbolic, system);
  return system;
}

Clause variant_clause(Program& program, Model model, const HornSystem& system, std::size_t loop,
                      Term variant) {
  const Com c = system.loops[loop];
  Symbolic symbolic(program.tree, model, program.names.size());
  TurnWriter writer(symbolic, system);
  writer.premises.push_back({loop, symbolic.start({})});
  Frontier at{{{c, symbolic.fork(c.guard(), symbolic.start(c.invariant())).yes}}};
  const Term before = symbolic.value(variant, at.state());
  writer.execute(c.body(), at);
  const Term falls =
      ObligationGenerator().falls(symbolic, before, symbolic.value(variant, at.state()));
  return {std::move(writer.premises), at.state().path, {}, falls};
}

}  // namespace imp
