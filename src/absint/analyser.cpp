#include "src/absint/analyser.hpp"

#include <utility>

#include "src/absint/intervals.hpp"
#include "src/absint/signs.hpp"
#include "src/core/walk.hpp"

namespace imp {

template <Domain D>
bool Analyser<D>::leq(const D& domain, const State& a, const State& b) {
  if (!a || !b) return !a;
  bool below = true;
  a->for_each_difference(
      *b, [&](Var, const Value& u, const Value& v) { below = below && domain.leq(u, v); });
  return below;
}

template <Domain D>
auto Analyser<D>::join(const Job& job, const State& a, const State& b) const -> State {
  if (!a || !b) return a ? a : b;
  return a->merged(*b, [&](Var, const Value& u, const Value& v) { return job.d.join(u, v); });
}

template <Domain D>
auto Analyser<D>::widen(const Job& job, const Env& a, const Env& b, std::span<const Int> thresholds)
    -> State {
  return a.merged(b, [&](Var, const Value& u, const Value& v) {
    return job.d.meet(job.d.widen(u, v, thresholds), job.top);
  });
}

template <Domain D>
auto Analyser<D>::forget_assigned(const Job& job, Com loop, Env env) -> State {
  for (const Var x : job.loops.at(loop.id()).assigned) env.set(x, job.top);
  return env;
}

// Expressions and tests.

template <Domain D>
auto Analyser<D>::ab_eval(const Job& job, Aexp e, const Env& env) const -> Value {
  switch (e.kind()) {
    case AexpKind::var: return env[e.var()];
    case AexpKind::num: {
      const std::optional<Int> n = job.model.fit(e.value());
      return job.d.abstract(n ? Interval::exactly(*n) : Interval::none());
    }
    case AexpKind::arithmetic:
      return job.d.fit(job.d.apply(e.op(), ab_eval(job, e.left(), env),
                                   ab_eval(job, e.right(), env), job.model.division),
                       job.model);
    case AexpKind::ite: break;
  }
  no_such_case();
}

template <Domain D>
void Analyser<D>::backward(const Job& job, Aexp e, const Value& wanted, State& s,
                           std::size_t depth) const {
  constexpr std::size_t kMaxDepth = 16;  // Each level evaluates its operands again.
  if (!s) return;
  const Value possible = job.d.meet(wanted, ab_eval(job, e, *s));
  if (job.is_bottom(possible)) {
    s.reset();
    return;
  }
  if (e.is(Op::var)) s->set(e.var(), possible);
  if ((!e.is(Op::add) && !e.is(Op::sub)) || job.strategy == Strategy::bertot || depth > kMaxDepth)
    return;
  const auto exactly = [&](Op op, const Value& a, const Value& b) {
    return job.d.apply(op, a, b, job.model.division);
  };
  const Value a = ab_eval(job, e.left(), *s);
  const Value b = ab_eval(job, e.right(), *s);
  // An operation can be undone only where its result is exact.
  const bool fits = job.d.hull(exactly(e.op(), a, b)).within(range_of(job.model));
  if (!fits && (job.model.wraps() || (job.model.ints == Ints::nat && job.d.contains(possible, 0))))
    return;
  backward(job, e.left(), exactly(e.is(Op::add) ? Op::sub : Op::add, possible, b), s, depth + 1);
  backward(job, e.right(),
           e.is(Op::add) ? exactly(Op::sub, possible, a) : exactly(Op::sub, a, possible), s,
           depth + 1);
}

template <Domain D>
auto Analyser<D>::compared(const Job& job, Op op, Bexp b, const State& s) const -> State {
  if (!s) return s;
  const Value left = ab_eval(job, b.lhs(), *s);
  const Value right = ab_eval(job, b.rhs(), *s);
  State refined = s;
  backward(job, b.lhs(), job.d.refine(op, left, right), refined, 0);
  backward(job, b.rhs(), job.d.refine(mirrored(op), right, left), refined, 0);
  return refined;
}

template <Domain D>
auto Analyser<D>::intersect_not(const Job& job, Bexp b, const State& s) const -> Branches {
  Branches inner = intersect_env(job, b.operand(), s);
  return {std::move(inner.no), std::move(inner.yes)};
}

template <Domain D>
auto Analyser<D>::intersect_and(const Job& job, Bexp b, const State& s) const -> Branches {
  const Branches first = intersect_env(job, b.left(), s);
  const Branches second = intersect_env(job, b.right(), first.yes);
  return {second.yes, join(job, first.no, second.no)};
}

template <Domain D>
auto Analyser<D>::intersect_or(const Job& job, Bexp b, const State& s) const -> Branches {
  const Branches first = intersect_env(job, b.left(), s);
  const Branches second = intersect_env(job, b.right(), first.no);
  return {join(job, first.yes, second.yes), second.no};
}

template <Domain D>
auto Analyser<D>::intersect_env(const Job& job, Bexp b, const State& s) const -> Branches {
  switch (b.kind()) {
    case BexpKind::true_: return {s, std::nullopt};
    case BexpKind::false_: return {std::nullopt, s};
    case BexpKind::comparison:
      return {compared(job, b.op(), b, s), compared(job, negated(b.op()), b, s)};
    case BexpKind::not_: return intersect_not(job, b, s);
    case BexpKind::and_: return intersect_and(job, b, s);
    case BexpKind::or_: return intersect_or(job, b, s);
    case BexpKind::implies:
    case BexpKind::call: break;
  }
  no_such_case();
}

// Loops. Widening is not monotonic, so a state is only ever returned after it was seen to be
// stable.

template <Domain D>
auto Analyser<D>::fp1(Job& job, Com loop, const State& entry, const State& head) const -> State {
  return join(job, entry, abstract_i(job, loop.body(), intersect_env(job, loop.guard(), head).yes));
}

template <Domain D>
auto Analyser<D>::narrow(Job& job, Com loop, const State& entry, State head, State next) const
    -> State {
  const int rounds = job.strategy == Strategy::bertot ? 1 : 6;
  for (int round = 0; round < rounds && !leq(job.d, head, next); ++round) {
    State after = fp1(job, loop, entry, next);
    if (!leq(job.d, after, next)) break;
    head = std::exchange(next, std::move(after));
  }
  return head;
}

template <Domain D>
auto Analyser<D>::three_stages(Job& job, Com loop, const State& entry) const -> State {
  const State once = fp1(job, loop, entry, entry);
  if (!entry || !once || leq(job.d, once, entry)) return entry;
  const State widened = widen(job, *entry, *once, {});
  const State again = fp1(job, loop, entry, widened);
  if (leq(job.d, again, widened)) return narrow(job, loop, entry, widened, again);
  // A tall loop around this one counts on the other variables keeping their values.
  return job.inside_tall_loop ? forget_assigned(job, loop, *entry) : Env(entry->size(), job.top);
}

template <Domain D>
auto Analyser<D>::fp(Job& job, Com loop, const State& entry) const -> State {
  if (job.strategy == Strategy::bertot) return three_stages(job, loop, entry);
  constexpr int kRoundsWithThresholds = 6;
  constexpr int kRounds = 24;  // A chain of n assignments takes n rounds, of n steps each.
  const std::span<const Int> thresholds = job.loops.at(loop.id()).thresholds;
  State head = entry;
  for (int round = 0;; ++round) {
    State next = fp1(job, loop, entry, head);
    if (!head || !next || leq(job.d, next, head))
      return narrow(job, loop, entry, std::move(head), std::move(next));
    if (round > kRounds) return head;  // Stable by construction: it has forgotten all that changes.
    if (round == 0) {
      head = std::move(next);
    } else if (round == kRounds) {
      head = forget_assigned(job, loop, *head);
    } else {
      head = widen(job, *head, *next,
                   round <= kRoundsWithThresholds ? thresholds : thresholds.first(0));
    }
  }
}

template <Domain D>
auto Analyser<D>::abstract_while(Job& job, Com loop, const State& entry) const -> State {
  if (job.summarising && entry)
    return intersect_env(job, loop.guard(), forget_assigned(job, loop, *entry)).no;
  const bool is_tall = job.loops.at(loop.id()).height > kExactHeight;
  const Observer* observe = std::exchange(job.observe, nullptr);
  job.summarising = is_tall;
  const State head = fp(job, loop, entry);
  job.summarising = false;
  job.observe = observe;
  Branches branches = intersect_env(job, loop.guard(), head);
  if (observe != nullptr) {
    const bool was_inside = std::exchange(job.inside_tall_loop, job.inside_tall_loop || is_tall);
    (*observe)(Point::loop_head, loop, head);
    (*observe)(Point::after_body, loop, abstract_i(job, loop.body(), std::move(branches.yes)));
    job.inside_tall_loop = was_inside;
  }
  return std::move(branches.no);
}

template <Domain D>
auto Analyser<D>::abstract_i(Job& job, Com c, State s) const -> State {
  for (const Com i : Statements{c}) {
    if (job.observe != nullptr && !i.is(Op::seq)) (*job.observe)(Point::before, i, s);
    if (!s && !i.is(Op::seq)) continue;
    switch (i.kind()) {
      case ComKind::skip:
      case ComKind::assert_:
      case ComKind::print: break;
      case ComKind::assign:
        s->set(i.var(), ab_eval(job, i.expression(), *s));
        if (job.is_bottom((*s)[i.var()])) s.reset();
        break;
      case ComKind::seq: s = abstract_i(job, i, std::move(s)); break;
      case ComKind::if_: {
        Branches branches = intersect_env(job, i.guard(), s);
        const State yes = abstract_i(job, i.then_branch(), std::move(branches.yes));
        s = join(job, yes, abstract_i(job, i.else_branch(), std::move(branches.no)));
        break;
      }
      case ComKind::while_: s = abstract_while(job, i, s); break;
    }
  }
  return s;
}

template <Domain D>
auto Analyser<D>::analyse(const D& domain, Model model, Strategy strategy, Com c,
                          const Ranges& start, const Observer& observe) const -> State {
  Job job{domain,        model,
          strategy,      domain.abstract(range_of(model)),
          loop_facts(c), observe ? &observe : nullptr};
  Env env(start.size(), job.top);
  bool is_possible = true;
  for (const Var x : env.all()) {
    if (start[index(x)] == Interval()) continue;
    env.set(x, domain.meet(domain.abstract(start[index(x)]), job.top));
    is_possible = is_possible && !job.is_bottom(env[x]);
  }
  return abstract_i(job, c, is_possible ? State(std::move(env)) : std::nullopt);
}

template class Analyser<Intervals>;
template class Analyser<Signs>;

}  // namespace imp
