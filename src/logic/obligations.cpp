#include "src/logic/obligations.hpp"

#include <algorithm>

#include "src/logic/assertion.hpp"
#include "src/syntax/walk.hpp"

namespace imp {
namespace {

/// The runs that come to a point from one annotation, without passing another.
struct Strand {
  Term origin;
  SymbolicState state;
};
using Strands = std::vector<Strand>;

class Collector {
 public:
  Collector(const ObligationGenerator& rules, Program& program, Model model,
            Correctness correctness)
      : rules_(rules),
        program_(program),
        model_(model),
        correctness_(correctness),
        symbolic_(program.tree, model, program.names.size()),
        defined_(given_variables(program)) {}

  std::vector<Obligation> collect() {
    Strands strands = from({}, program_.pre());
    execute(program_.body(), strands);
    require(ObligationKind::exit, program_.post(), {}, strands);
    return std::move(out_);
  }

 private:
  Strands from(Term origin, Term annotation) { return {{origin, symbolic_.start(annotation)}}; }

  void add(ObligationKind kind, Term fact, Term goal, const Strand& strand) {
    out_.push_back(
        {kind, symbolic_.make(Op::implies, strand.state.path, fact), strand.origin, goal});
  }

  void require(ObligationKind kind, Term assertion, Term goal, const Strands& strands) {
    const Term fact = or_true(program_.tree, assertion);
    for (const Strand& strand : strands)
      add(kind, symbolic_.value(fact, strand.state), goal, strand);
  }

  void require_safe(Term t, Term c, Strands& strands) {
    const bool assigns_unset =
        c.is(Op::assign) && model_.unset == Unset::error && !defined_.contains(c.var());
    for (Strand& strand : strands) {
      const Term safe =
          assigns_unset
              ? program_.tree.truth(false)
              : symbolic_.safe(t, strand.state, model_.unset == Unset::zero ? nullptr : &defined_);
      if (safe.is(Op::true_)) continue;
      add(ObligationKind::safety, safe, c, strand);
      symbolic_.assume(safe, strand.state);
    }
  }

  void execute(Term c, Strands& strands) {
    for (const Term s : Statements{c}) {
      if (s.is(Op::seq)) {
        execute(s, strands);
      } else if (s.is(Op::assign)) {
        require_safe(s.operand(), s, strands);
        for (Strand& strand : strands) symbolic_.assign(s, strand.state);
        defined_.insert(s.var());
      } else if (s.is(Op::assert_)) {
        require(ObligationKind::entry, s.operand(), s, strands);
        strands = from(s, s.operand());
      } else if (s.is(Op::if_)) {
        conditional(s, strands);
      } else if (s.is(Op::while_)) {
        loop(s, strands);
      }
    }
  }

  void conditional(Term c, Strands& strands) {
    require_safe(c.guard(), c, strands);
    std::vector<Symbolic::Fork> forks;
    Strands yes;
    Strands no;
    for (const Strand& strand : strands) {
      Symbolic::Fork& fork = forks.emplace_back(symbolic_.fork(c.guard(), strand.state));
      fork.yes.path = rules_.branch_path(fork.yes, fork.path, depth_);
      fork.no.path = rules_.branch_path(fork.no, fork.path, depth_);
      yes.push_back({strand.origin, fork.yes});
      no.push_back({strand.origin, fork.no});
    }
    ++depth_;
    VarSet defined_otherwise = defined_;
    execute(c.then_branch(), yes);
    std::swap(defined_, defined_otherwise);
    execute(c.else_branch(), no);
    defined_ &= defined_otherwise;
    --depth_;
    // A branch lets all the strands that entered it through, first in its list, or none of them.
    const auto passed = [&](const Strands& branch) {
      return branch[0].origin.id() == strands[0].origin.id();
    };
    const std::size_t joined = passed(yes) && passed(no) ? strands.size() : 0;
    if (!passed(yes)) std::swap(yes, no);
    for (std::size_t i = 0; i < joined; ++i) {
      forks[i].yes = yes[i].state;
      forks[i].no = no[i].state;
      yes[i].state = symbolic_.join(forks[i]);
    }
    strands = std::move(yes);
    strands.insert(strands.end(), no.begin() + std::ptrdiff_t(joined), no.end());
  }

  void loop(Term c, Strands& strands) {
    require(ObligationKind::entry, c.invariant(), c, strands);
    Strands head = from(c, c.invariant());
    require_safe(c.guard(), c, head);
    const Symbolic::Fork fork = symbolic_.fork(c.guard(), head[0].state);
    const VarSet defined_before = defined_;
    Strands body = {{c, fork.yes}};
    execute(c.body(), body);
    require(ObligationKind::preserved, c.invariant(), c, body);
    if (correctness_ == Correctness::total) require_variant(c, {c, fork.yes});
    defined_ = defined_before;
    strands = {{c, fork.no}};
  }

  void require_variant(Term c, Strand strand) {
    if (!c.variant()) {
      add(ObligationKind::variant, program_.tree.truth(false), c, strand);
      return;
    }
    const Term before = symbolic_.value(c.variant(), strand.state);
    summarise(c.body(), strand.state);
    add(ObligationKind::variant,
        rules_.falls(symbolic_, before, symbolic_.value(c.variant(), strand.state)), c, strand);
  }

  // A variant relates two ends of a body, which no annotation between them can express. So here an
  // inner loop forgets only what it assigns, and what the other obligations establish is assumed.
  void summarise(Term c, SymbolicState& state) {
    for (const Term s : Statements{c}) {
      if (s.is(Op::seq)) {
        summarise(s, state);
      } else if (s.is(Op::assign)) {
        symbolic_.assign(s, state);
      } else if (s.is(Op::assert_)) {
        symbolic_.assume(symbolic_.value(s.operand(), state), state);
      } else if (s.is(Op::if_)) {
        Symbolic::Fork fork = symbolic_.fork(s.guard(), state);
        summarise(s.then_branch(), fork.yes);
        summarise(s.else_branch(), fork.no);
        state = symbolic_.join(fork);
      } else if (s.is(Op::while_)) {
        for (const Term assignment : nodes_of(s.body(), Op::assign))
          symbolic_.havoc(assignment.var(), state);
        symbolic_.assume(symbolic_.value(or_true(program_.tree, s.invariant()), state), state);
        state = symbolic_.fork(s.guard(), state).no;
      }
    }
  }

  const ObligationGenerator& rules_;
  Program& program_;
  Model model_;
  Correctness correctness_;
  Symbolic symbolic_;
  VarSet defined_;  // The variables that have a value on every path to this point.
  std::size_t depth_ = 0;
  std::vector<Obligation> out_;
};

}  // namespace

std::string_view name(ObligationKind kind) {
  constexpr std::array kNames = {"entry", "preserved", "exit", "variant", "safety"};
  return kNames[std::size_t(kind)];
}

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
  const Term is_natural = symbolic.make(Op::le, symbolic.tree().num(0), before);
  return symbolic.make(Op::and_, is_natural, symbolic.make(Op::lt, after, before));
}

std::vector<Obligation> ObligationGenerator::obligations(Program& program, Model model,
                                                         Correctness correctness) const {
  return Collector(*this, program, model, correctness).collect();
}

}  // namespace imp
