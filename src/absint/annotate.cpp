#include "src/absint/annotate.hpp"

#include <unordered_map>
#include <utility>

#include "src/absint/intervals.hpp"
#include "src/absint/signs.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {
namespace {

template <Domain D>
std::optional<Ranges> hulls(const D& domain, const typename Analyser<D>::State& s) {
  if (!s) return std::nullopt;
  Ranges ranges;
  ranges.reserve(s->size());
  for (const Var x : s->all()) ranges.push_back(domain.hull((*s)[x]));
  return ranges;
}

/// Collects an assertion for each point that is to have one, then writes the program out with them.
template <Domain D>
class Annotator {
 public:
  using State = typename Analyser<D>::State;

  Annotator(const AnalyserFor<D>& setup, const Program& source, Annotation annotation)
      : setup_(setup), source_(source), annotation_(annotation), out_(blank_like(source)) {
    std::size_t commands = 0;
    std::size_t loops = 0;
    for_each_node(source.body(), [&](Term t) {
      commands += is_command(t.op()) ? 1U : 0U;
      loops += t.is(Op::while_) ? 1U : 0U;
    });
    states_all_points_ =
        annotation == Annotation::every_point && commands * (1 + source.names.size()) <= kMaxFacts;
    states_all_variables_ = loops * source.names.size() <= kMaxFacts;
  }

  Analysis run(const Ranges& start) {
    const auto analyse = [&](Com c, const typename Analyser<D>::Observer& observe) {
      return setup_.analyser.analyse(setup_.domain, setup_.model, setup_.strategy, c, start,
                                     observe);
    };
    const State end =
        analyse(source_.body(), [&](Point point, Com c, const State& s) { note(point, c, s); });
    out_.set_body(write(source_.body()));
    if (annotation_ == Annotation::every_point) {
      out_.set_pre(to_a(analyse(out_.tree.skip(), {})));
      out_.set_post(to_a(end));
    } else {
      copy_predicates(source_, out_);
      out_.set_pre(source_.pre());
      out_.set_post(source_.post());
      keep_span(out_.pre(), source_.pre());
      keep_span(out_.post(), source_.post());
    }
    return {hulls(setup_.domain, end), std::move(out_), std::move(dead_)};
  }

 private:
  void describe(Var x, const typename D::Value& value, std::vector<Term>& facts) {
    Tree& tree = out_.tree;
    const Interval all = range_of(setup_.model);
    const Interval range = setup_.domain.hull(value);
    const auto state = [&](Op op, const Int& n) {
      facts.push_back(tree.make(op, tree.var(x), tree.num(n)));
    };
    if (range.is_singleton()) {
      state(Op::eq, range.low.value());
      return;
    }
    if (range.low > all.low) state(Op::ge, range.low.value());
    if (range.high < all.high) state(Op::le, range.high.value());
    if (range.contains(0) && !setup_.domain.contains(value, 0)) state(Op::ne, 0);
  }

  /// The state as an assertion; only about the variables that `about` names, if it is given.
  Term to_a(const State& s, Term about = {}) {
    if (!s) return out_.tree.truth(false);
    std::vector<Term> facts;
    if (about) {
      for (const Var x : free_variables(about).elements()) describe(x, (*s)[x], facts);
    } else {
      for (const Var x : s->all()) describe(x, (*s)[x], facts);
    }
    return all_of(out_.tree, facts);
  }

  void note(Point point, Com c, const State& s) {
    if (point == Point::loop_head)
      invariants_[c.id()] = to_a(s, states_all_variables_ ? Term() : c.guard());
    const bool begins_dead_code = point == Point::before && !s && was_reachable_;
    was_reachable_ = s.has_value() || point != Point::before;
    if (point != Point::before) return;
    if (begins_dead_code) dead_.push_back(c.id());
    const bool is_wanted = annotation_ == Annotation::strengthen
                               ? c.is(Op::assert_)
                               : states_all_points_ || begins_dead_code;
    if (is_wanted) before_[c.id()] = to_a(s);
  }

  Term keep_span(Term copy, Term original) {
    if (original && annotation_ == Annotation::strengthen) {
      out_.spans.resize(out_.tree.size());
      out_.spans[index(copy.id())] = source_.span(original.id());
    }
    return copy;
  }

  /// What the analysis knows, with what the source says where that is kept. The analyser does not
  /// enter dead code, so where it knows nothing the assertion is `false`.
  Term stated(const std::unordered_map<NodeId, Term>& known, Com c, Term own) {
    const auto found = known.find(c.id());
    const Term inferred = found == known.end() ? out_.tree.truth(false) : found->second;
    return both(out_.tree, annotation_ == Annotation::strengthen ? own : Term(), inferred);
  }

  Term statement(Com c) {
    Tree& tree = out_.tree;
    switch (c.kind()) {
      case ComKind::skip:
      case ComKind::print:
      case ComKind::assign: return keep_span(tree.copy(c), c);
      case ComKind::assert_:
        if (annotation_ != Annotation::strengthen) return tree.skip();
        if (c.is_assumption()) return keep_span(tree.copy(c), c);
        return keep_span(tree.make(Op::assert_, stated(before_, c, c.assertion())), c);
      case ComKind::seq: return write(c);
      case ComKind::if_: {
        const Term yes = write(c.then_branch());
        return keep_span(tree.if_(c.guard(), yes, write(c.else_branch())), c);
      }
      case ComKind::while_:
        return keep_span(tree.while_(c.guard(), write(c.body()),
                                     stated(invariants_, c, c.invariant()), c.variant()),
                         c);
    }
    no_such_case();
  }

  Term write(Com c) {
    std::vector<Term> parts;
    for (const Com s : Statements{c}) {
      const auto known = before_.find(s.id());
      const bool is_marked = annotation_ == Annotation::every_point && known != before_.end();
      if (is_marked) parts.push_back(out_.tree.make(Op::assert_, known->second));
      if (is_marked && s.is(Op::assert_)) continue;
      parts.push_back(statement(s));
    }
    return out_.tree.sequence(parts);
  }

  const AnalyserFor<D>& setup_;
  const Program& source_;
  Annotation annotation_;
  Program out_;
  bool states_all_points_;
  bool states_all_variables_;
  bool was_reachable_ = true;
  std::unordered_map<NodeId, Term> before_;
  std::unordered_map<NodeId, Term> invariants_;
  std::vector<NodeId> dead_;
};

/// `p` as a test that is true wherever `p` has the truth value `wanted`. Tests can go wrong and
/// assertions cannot, so comparisons that could are left out.
Term as_test(Tree& tree, Model model, Bexp p, bool wanted) {
  if (p.is(Op::call)) return as_test(tree, model, p.expansion(), wanted);
  if (p.is(Op::not_)) return as_test(tree, model, p.operand(), !wanted);
  if (is_connective(p.op())) {
    const Term left = as_test(tree, model, p.left(), p.is(Op::implies) != wanted);
    return tree.make(p.is(Op::and_) == wanted ? Op::and_ : Op::or_, left,
                     as_test(tree, model, p.right(), wanted));
  }
  if (safety(tree, model, p)) return tree.truth(true);
  return wanted ? tree.copy(p) : tree.make(Op::not_, p);
}

}  // namespace

template <Domain D>
std::optional<Ranges> AnalyserFor<D>::end_ranges(Com c, const Ranges& start) const {
  return hulls(domain, analyser.analyse(domain, model, strategy, c, start));
}

template <Domain D>
Analysis AnalyserFor<D>::annotate(const Program& program, const Ranges& start,
                                  Annotation annotation) const {
  return Annotator<D>(*this, program, annotation).run(start);
}

template <Domain D>
Ranges AnalyserFor<D>::ranges_of(Bexp p, std::size_t variables) const {
  if (!p) return Ranges(variables);
  // A loop that spins unless the test is true ends in just those stores. Twice, so that a bound
  // passes from one variable to another.
  Tree tree;
  const Term filter = tree.if_(as_test(tree, model, p, true), tree.skip(),
                               tree.while_(tree.truth(true), tree.skip()));
  return end_ranges(tree.seq(filter, filter), Ranges(variables))
      .value_or(Ranges(variables, Interval::none()));
}

template struct AnalyserFor<Intervals>;
template struct AnalyserFor<Signs>;

}  // namespace imp
