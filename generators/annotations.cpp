#include "generators/annotations.hpp"

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "generators/assertions.hpp"
#include "generators/inputs.hpp"
#include "src/absint/annotate.hpp"
#include "src/absint/intervals.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/executor.hpp"
#include "src/logic/symbolic.hpp"

namespace imp {
namespace {

bool is_cut_point(Op op) { return op == Op::while_ || op == Op::assert_; }

/// Follows each path through a program that has no loop.
struct PathFinder final : SymbolicExecutor {
  using SymbolicExecutor::SymbolicExecutor;
  void loop(Com /*c*/, Frontier& /*at*/) override { no_such_case(); }
  [[nodiscard]] bool joins_branches() const override { return false; }
};

class CaseAnnotator {
 public:
  CaseAnnotator(Rng& rng, Case& c)
      : rng_(rng),
        c_(c),
        program_(c.program),
        tree_(c.program.tree),
        assertions_(rng, c.model, c.program) {
    program_.predicates.clear();
    if (rng.percent(20)) assertions_.use_predicates();
    constexpr Budget kBudget = {.steps = 600, .bits = kCaseBudget.bits};
    run_ =
        reference_trace({c.model, kBudget}, c.body(), c.store, [&](const Configuration& k, auto) {
          if (k.focus && is_cut_point(k.focus.op()))
            visits_.push_back({k.focus.id(), k.state.store});
        });
  }

  void arbitrary() {
    const auto any = [&] {
      return rng_.coin() ? assertions_.with_truth(rng_.coin(), c_.store) : Term();
    };
    each_cut_point([&](Term) { return any(); });
    for (const Com loop : nodes_of<Com>(c_.body(), Op::while_)) {
      if (c_.store.size() == 0 || !rng_.percent(25)) continue;
      const Term variant = tree_.make(Op::sub, tree_.num(9), tree_.var(Var{}));
      tree_.overwrite(loop.id(),
                      tree_.while_(loop.guard(), loop.body(), loop.invariant(), variant));
    }
    program_.set_pre(any());
    program_.set_post(any());
  }

  void valid() {
    // The analyser and strongest postconditions say nothing of going wrong.
    bool may_go_wrong = false;
    for (const Term c : nodes_where(c_.body(), is_command)) {
      may_go_wrong |=
          (c.is(Op::assign) || has_guard(c.op())) && safety(tree_, c_.model, c.child(0));
    }
    const bool is_short = nodes_where(c_.body(), is_cut_point).empty() &&
                          nodes_of(c_.body(), Op::if_).size() <= 3 && size(c_.body()) <= 40 &&
                          c_.store.size() <= 8;
    const std::size_t style = may_go_wrong ? 0 : rng_.below(3);
    if (style == 1 || (!may_go_wrong && run_.is_unknown())) {
      from_analyser();
    } else if (style == 2 && is_short && c_.names().is_standard() && c_.ranges.empty()) {
      from_strongest_postcondition();
    } else {
      from_visits(visits_.size());
      program_.set_pre(assertions_.pinning(c_.store));
      program_.set_post(run_.terminates() ? assertions_.with_truth(true, run_.store)
                                          : tree_.truth(false));
    }
  }

  void broken() {
    const std::size_t moment = rng_.below(visits_.size() + 1);
    const Term changed = assertions_.separating(c_.store, run_.store);
    program_.set_pre(rng_.percent(70) ? assertions_.pinning(c_.store)
                                      : assertions_.with_truth(true, c_.store));
    program_.set_post(changed && rng_.coin() ? changed : assertions_.with_truth(false, run_.store));
    switch (rng_.below(changed ? 6 : 4)) {
      case 0: from_visits(visits_.size()); break;  // Only the last step fails.
      case 1:
      case 2: from_visits(moment); break;  // Only the step to this moment fails.
      case 3:
        each_cut_point([&](Term) {
          return rng_.coin() ? tree_.truth(rng_.coin()) : tree_.copy(program_.post());
        });
        break;
      default:  // One fact that is true at the start, claimed to last.
        if (rng_.coin()) program_.set_pre(tree_.copy(changed));
        program_.set_post(changed);
        each_cut_point([&](Term) { return tree_.copy(changed); });
    }
  }

 private:
  struct Visit {
    NodeId point;
    Store store;
  };

  void each_cut_point(const std::function<Term(Term)>& annotation_of) {
    for (const Com point : nodes_where<Com>(c_.body(), is_cut_point)) {
      const Term p = annotation_of(point);
      tree_.overwrite(point.id(), point.is(Op::assert_)
                                      ? tree_.make(Op::assert_, or_true(tree_, p))
                                      : tree_.while_(point.guard(), point.body(), p));
    }
  }

  /// Each annotation admits just the states in which the run met it before this moment.
  void from_visits(std::size_t moment) {
    each_cut_point([&](Term point) {
      std::vector<const Store*> seen;
      std::vector<Term> states;
      for (const Visit& visit : std::span(visits_).first(moment)) {
        const auto is_same = [&](const Store* store) { return *store == visit.store; };
        if (visit.point != point.id() || std::ranges::any_of(seen, is_same)) continue;
        seen.push_back(&visit.store);
        states.push_back(assertions_.pinning(visit.store));
      }
      return any_of(tree_, states);
    });
  }

  void from_analyser() {
    const Ranges start = draw_ranges(rng_, Constructs::all(), c_);
    program_.set_pre({});
    each_cut_point([](Term) { return Term(); });
    const Analyser<Intervals> analyser;
    const Intervals domain;
    const AnalyserFor<Intervals> setup{analyser, domain, c_.model};
    const Program everywhere = setup.annotate(program_, start, Annotation::every_point).annotated;
    program_ = setup.annotate(program_, start, Annotation::strengthen).annotated;
    program_.set_pre(everywhere.pre());
    program_.set_post(everywhere.post());
  }

  // `{ x = x0 } c { on each path, x = its value in terms of x0 }`, with a new variable for each x0.
  void from_strongest_postcondition() {
    const std::size_t count = c_.store.size();
    program_.names = Names::standard(2 * count);
    c_.store.extend(2 * count, Unset::zero);
    if (c_.other.size() > 0) c_.other.extend(2 * count, Unset::zero);
    Symbolic symbolic(tree_, c_.model, 2 * count);
    Frontier paths{{{Com(), symbolic.start({})}}};
    for (const Var x : Variables{count}) {
      paths.state().values.set(x, tree_.var(Var(count + index(x))).id());
      if (c_.store.has(x)) c_.store.set(Var(count + index(x)), c_.store[x]);
    }
    const auto describe = [&] {
      std::vector<Term> alternatives;
      for (const auto& [origin, s] : paths.paths) {
        std::vector<Term> facts = {s.path};
        for (const Var x : Variables{count})
          facts.push_back(tree_.make(Op::eq, tree_.var(x), symbolic.value(x, s)));
        alternatives.push_back(all_of(tree_, facts));
      }
      return any_of(tree_, alternatives);
    };
    program_.set_pre(describe());
    PathFinder(symbolic).execute(c_.body(), paths);
    program_.set_post(describe());
  }

  Rng& rng_;
  Case& c_;
  Program& program_;
  Tree& tree_;
  AssertionGenerator assertions_;
  std::vector<Visit> visits_;
  Run run_;
};

}  // namespace

void annotate(Rng& rng, Annotations kind, Case& c) {
  if (kind == Annotations::none) return;
  if (kind == Annotations::mixed) kind = rng.coin() ? Annotations::valid : Annotations::broken;
  CaseAnnotator annotator(rng, c);
  if (kind == Annotations::arbitrary) {
    annotator.arbitrary();
  } else if (kind == Annotations::broken) {
    annotator.broken();
  } else {
    annotator.valid();
  }
}

}  // namespace imp
