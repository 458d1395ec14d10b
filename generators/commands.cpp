#include "generators/commands.hpp"

#include <algorithm>

#include "src/core/walk.hpp"

namespace imp {

std::optional<Var> CommandGenerator::target() {
  const std::size_t count = terms_.store().size();
  const std::size_t start =
      swarm_.inputs > 0 && rng_.percent(80) ? index(terms_.result_variable()) : rng_.below(count);
  for (std::size_t i = start; i < start + count; ++i) {
    const Var x = Var(i < count ? i : i - count);
    if (!frozen_.contains(x) && (terms_.store().has(x) || swarm_.model.unset != Unset::error))
      return x;
  }
  return std::nullopt;
}

void CommandGenerator::assign(Var x, Number e) {
  pending_.push_back(tree_.assign(x, e.term));
  if (is_arithmetic(e.term.op()) && swarm_.expression_depth <= 3) terms_.remember(e.term);
  terms_.store().set(x, std::move(e.value));
}

// Peephole rules, forwarding and dead stores all look at a statement and the one before it.
void CommandGenerator::echo() {
  const std::optional<Var> y = target();
  if (!y) return;
  if (pending_.empty() || !pending_.back().is(Op::assign)) assign(*y, terms_.expression());
  const Com last(pending_.back());
  const Var x = last.var();
  const Var own = frozen_.contains(x) ? *y : x;
  const Term source = last.expression();
  const Var either = rng_.coin() ? own : *y;
  switch (rng_.below(6)) {
    case 0: assign(*y, terms_.variable(x)); break;
    case 1: assign(own, terms_.expression()); break;
    case 2:
      assign(source.is(Op::var) && !frozen_.contains(source.var()) ? source.var() : own,
             terms_.variable(x));
      break;
    case 3: assign(either, terms_.again(source).value_or(terms_.variable(x))); break;
    default: {
      Number just_stored = terms_.variable(x);
      assign(either, terms_.combined(std::move(just_stored), terms_.leaf()));
    }
  }
}

// `a := b; b := c; c := d`. In a loop, d takes three turns to reach a.
void CommandGenerator::chain() {
  const std::size_t first = pending_.size();
  const std::size_t links =
      swarm_.theme == Theme::chains ? swarm_.variables - rng_.below(3) : 2 + rng_.below(2);
  const VarSet frozen = frozen_;
  const bool copies = rng_.percent(60);
  const bool flows_forward = nesting_ == 0 || rng_.percent(15);
  std::optional<Var> x = target();
  while (x && pending_.size() - first < links) {
    frozen_.insert(*x);
    const std::optional<Var> next = target();
    const Var source = next.value_or(terms_.any_variable());
    Number e = terms_.variable(flows_forward ? *x : source);
    if (!next || (!copies && rng_.coin()))
      e = terms_.combined(std::move(e), terms_.literal(rng_.between(1, 3)));
    assign(flows_forward && next ? source : *x, std::move(e));
    x = next;
  }
  frozen_ = frozen;
}

void CommandGenerator::conditional(std::size_t size) {
  const ExpressionGenerator::Truth guard = terms_.test();
  // Mostly the branch that is taken is the larger. In a large conditional the jump over it matters
  // too.
  const std::size_t cut = rng_.below(size + 1);
  const std::size_t share =
      size > 120 && rng_.coin() ? std::max(cut, size - cut) : std::min(cut, size - cut);
  Store before = terms_.store();
  const bool is_one_armed = rng_.percent(25) && swarm_.allowed.has(Op::skip);
  Term untaken = is_one_armed && guard.value ? tree_.skip() : block(share / 2);
  if (rng_.percent(4)) {
    if (const Term never_run = wrong_statement()) untaken = never_run;
  }
  terms_.store() = std::move(before);
  const Term taken = is_one_armed && !guard.value ? tree_.skip() : block((size - share) / 2);
  pending_.push_back(guard.value ? tree_.if_(guard.term, taken, untaken)
                                 : tree_.if_(guard.term, untaken, taken));
}

void CommandGenerator::statement(std::size_t size) {
  Move move = kMoves[rng_.weighted(swarm_.moves.values)];
  // Only the very first statement may overrun its size, or conditionals could nest without end.
  const bool is_compound = move == Move::conditional || move == Move::loop || move == Move::idiom ||
                           move == Move::repeat;
  if (size < 4 && is_compound && tree_.size() > 0) move = Move::assign;
  const std::size_t first = pending_.size();
  const std::optional<Var> x = target();
  switch (move) {
    case Move::assign:
      if (x) assign(*x, terms_.expression());
      break;
    case Move::accumulate:
      if (x) {
        Number own = terms_.variable(*x);
        assign(*x, terms_.combined(std::move(own), terms_.expression(rng_.below(3) / 2)));
      }
      break;
    case Move::echo: echo(); break;
    case Move::chain: chain(); break;
    case Move::idiom: idiom(); break;
    case Move::repeat: repeat(); break;
    case Move::conditional: conditional(rng_.below(std::min<std::size_t>(size, 60) + 1)); break;
    case Move::loop:
      loop(swarm_.theme == Theme::plain ? rng_.below(std::min<std::size_t>(size, 40) + 1)
                                        : std::min<std::size_t>(size, 60));
      break;
    case Move::skip: pending_.push_back(tree_.skip()); break;
    case Move::assert_: pending_.push_back(tree_.make(Op::assert_, terms_.test().term)); break;
  }
  remember_since(first);
}

void CommandGenerator::statements(std::size_t size) {
  const std::size_t end = tree_.size() + size;
  // Each counts as a node, so that the loop ends even where no statement can be made.
  for (std::size_t made = 0; made == 0 || tree_.size() + made < end; ++made) {
    statement(end - std::min(end, tree_.size() + made));
  }
}

Term CommandGenerator::close_block(std::size_t first) {
  if (pending_.size() == first && !swarm_.allowed.has(Op::skip)) {
    const Var x = terms_.any_variable();
    assign(x, terms_.variable(x));
  }
  Term rest = pending_.size() == first ? tree_.skip() : pending_.back();
  for (std::size_t i = pending_.size(); i > first + 1; --i) {
    Term left = pending_[i - 2];
    for (; swarm_.groups > 0 && i > first + 2 && rng_.percent(swarm_.groups); --i) {
      left = tree_.seq(pending_[i - 3], left);
    }
    rest = tree_.seq(left, rest);
  }
  pending_.resize(first);
  return rest;
}

Term CommandGenerator::block(std::size_t size) {
  const std::size_t first = pending_.size();
  statements(size);
  return close_block(first);
}

Term CommandGenerator::program(Shape shape) {
  const bool can_branch = swarm_.can_compare();
  const bool is_large = swarm_.theme == Theme::large_bodies;
  const bool wants_loop =
      shape == Shape::has_loop || swarm_.theme == Theme::long_loops || (is_large && rng_.coin());
  if (wants_loop && can_branch && swarm_.allowed.has(Op::while_)) {
    if (rng_.percent(30)) statement(4);
    loop(swarm_.size - (swarm_.size / 4));
  } else if (is_large && can_branch && swarm_.allowed.has(Op::if_) && rng_.percent(85)) {
    conditional(2 * swarm_.size);
  }
  if (pending_.empty() || tree_.size() < swarm_.size)
    statements(swarm_.size - std::min(swarm_.size, tree_.size()));
  return close_block(0);
}

Term CommandGenerator::wrong_statement() {
  const Var x = terms_.any_variable();
  if (swarm_.model.unset == Unset::error && !terms_.store().has(x))
    return tree_.assign(x, terms_.expression().term);
  Term e = terms_.failing();
  if (!e) return e;
  // Under an operator, where an optimiser may take it for unused: `e * 0`.
  while (swarm_.can_calculate() && rng_.percent(45)) {
    const Op op = kArithmetic[rng_.weighted(swarm_.operators)];
    const Term other = rng_.coin() ? terms_.literal(rng_.between(0, 1)).term : terms_.leaf().term;
    e = rng_.coin() ? tree_.make(op, e, other) : tree_.make(op, other, e);
  }
  if (rng_.percent(70) || !swarm_.can_compare() || !swarm_.allowed.has(Op::if_)) {
    // Often an update of what it reads, as with a counter that nobody set.
    const std::vector<Var> read = free_variables(e).elements();
    return tree_.assign(read.empty() || rng_.coin() ? x : rng_.pick(read), e);
  }
  const Op comparison = kComparisons[rng_.weighted(swarm_.comparisons)];
  Term guard = tree_.make(comparison, e, terms_.leaf().term);
  if (const Op op = rng_.coin() ? Op::and_ : Op::or_; swarm_.allowed.has(op) && rng_.percent(40)) {
    guard = tree_.make(op, guard, terms_.test().term);
  }
  const Term yes = block(0);
  return tree_.if_(guard, yes, rng_.coin() ? tree_.copy(yes) : block(0));
}

}  // namespace imp
