// The loops of CommandGenerator.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "generators/case.hpp"
#include "generators/commands.hpp"
#include "src/core/walk.hpp"

namespace imp {

Run CommandGenerator::trial(Com c, Store start) const {
  const Budget budget{.steps = 200 + (swarm_.max_turns * (16 + swarm_.size)),
                      .bits = ExpressionGenerator::kMaxBits};
  return reference_run({swarm_.model, budget}, c, std::move(start));
}

std::size_t CommandGenerator::draw_turns() {
  if (swarm_.theme == Theme::long_loops && turns_ > 50) return turns_ - rng_.below(turns_ / 4);
  if (swarm_.theme == Theme::chains && rng_.percent(70))
    return std::min(turns_ + 12, swarm_.variables + rng_.below(3));
  const std::size_t turns =
      rng_.percent(90) ? rng_.weighted(std::array{5, 8, 26, 26, 15, 8, 4}) : 7 + rng_.below(14);
  return std::min(turns, std::max<std::size_t>(turns_, 2));
}

Term CommandGenerator::loop_body(std::size_t size, std::size_t turns, Term advance) {
  const std::size_t first = pending_.size();
  const std::size_t outer_turns = std::exchange(turns_, turns_ / std::max<std::size_t>(turns, 1));
  const std::size_t outer_horizon = terms_.exchange_horizon(turns);
  ++nesting_;
  if (size > 0 || !advance) statements(size);
  --nesting_;
  terms_.exchange_horizon(outer_horizon);
  turns_ = outer_turns;
  if (advance) {
    const std::size_t place =
        rng_.percent(70) ? pending_.size() : first + rng_.below(pending_.size() - first + 1);
    pending_.insert(pending_.begin() + std::ptrdiff_t(place), advance);
  }
  return close_block(first);
}

/// A test that is true until `i` has moved by `step` this many times.
Term CommandGenerator::counting_guard(Var i, std::int64_t step, std::size_t turns) {
  const Int end = terms_.store()[i] + (step * std::int64_t(turns));
  const std::optional<Var> variable = rng_.percent(20) ? target() : std::nullopt;
  const Term bound = variable ? tree_.var(variable.value_or(i)) : Term();
  std::size_t form = rng_.weighted(std::array{6, 3, 1});
  for (std::size_t tried = 0; tried < 3; ++tried, form = (form + 1) % 3) {
    const Op op = std::array{Op::lt, Op::le, Op::ne}[form];
    const Int wanted = op == Op::le ? end - step : end;
    Number limit = terms_.literal(wanted);
    if (limit.value != wanted) continue;
    const Term guard =
        terms_.comparison(step > 0 ? op : mirrored(op), tree_.var(i), bound ? bound : limit.term);
    if (!guard) continue;
    if (bound) {
      assign(bound.var(), std::move(limit));
      frozen_.insert(bound.var());
    }
    return guard;
  }
  return {};
}

bool CommandGenerator::counting_loop(std::size_t size) {
  const std::optional<Var> i = target();
  if (!i) return false;
  const std::size_t turns = std::min(draw_turns(), std::size_t(swarm_.model.greatest_word()) / 2);
  const bool counts_down =
      swarm_.allowed.has(Op::sub) && (!swarm_.allowed.has(Op::add) || rng_.percent(35));
  const Op move = counts_down ? Op::sub : Op::add;
  if (!swarm_.allowed.has(move)) return false;
  const std::int64_t stride = rng_.percent(80) ? 1 : rng_.between(2, 3);
  const bool needs_start =
      !terms_.store().has(*i) ||
      (counts_down && terms_.store()[*i] < stride * std::int64_t(turns) && rng_.percent(80));
  if (needs_start || rng_.percent(nesting_ > 0 ? 85 : 35)) {
    const Int lead = rng_.between(0, 2);
    const Int origin =
        rng_.percent(70)
            ? 0
            : draw_value(rng_, swarm_.model, swarm_.allowed, swarm_.edge_values) - lead;
    assign(*i, terms_.literal(counts_down ? origin + (stride * std::int64_t(turns)) : origin));
  }
  frozen_.insert(*i);
  Term guard = counting_guard(*i, counts_down ? -stride : stride, turns);
  if (!guard) return false;
  if (const Op op = rng_.percent(75) ? Op::and_ : Op::or_;
      swarm_.allowed.has(op) && rng_.percent(swarm_.compound_tests / 2)) {
    if (const auto extra = terms_.test_that_is(op == Op::and_)) {
      guard = rng_.coin() ? tree_.make(op, guard, extra->term) : tree_.make(op, extra->term, guard);
    }
  }
  const Term advance = counting_advance(*i, move, stride, guard);
  pending_.push_back(tree_.while_(guard, loop_body(size, turns, advance)));
  return true;
}

/// Mostly a plain step. At times it is taken in both branches of a test, or by an inner loop.
Term CommandGenerator::counting_advance(Var i, Op move, std::int64_t stride, Term guard) {
  const Term counter = tree_.var(i);
  const Term amount = tree_.num(stride);
  const Term step =
      tree_.assign(i, move == Op::add && rng_.percent(10) ? tree_.make(move, amount, counter)
                                                          : tree_.make(move, counter, amount));
  const std::size_t form =
      swarm_.theme == Theme::long_loops ? 0 : rng_.weighted(std::array{92, 4, 4});
  if (form == 1 && swarm_.allowed.has(Op::if_)) {
    const Term test = terms_.test().term;
    return tree_.if_(test, step, tree_.copy(step));
  }
  return form == 2 ? tree_.while_(tree_.copy(guard), step) : step;
}

/// `while a < n do a := b; b := c; c := c + 1 done`: the test sees the counter some turns late.
bool CommandGenerator::delayed_loop(std::size_t size) {
  if (!swarm_.allowed.has(Op::add)) return false;
  const std::size_t links = rng_.coin() ? swarm_.variables : 2 + rng_.below(swarm_.variables);
  const Int start = terms_.literal(rng_.between(0, 3)).value;
  std::vector<Var> line;
  for (std::optional<Var> x = target(); x && line.size() < links; x = target()) {
    line.push_back(*x);
    frozen_.insert(*x);
    if (terms_.store()[*x] != start) assign(*x, terms_.literal(start));
  }
  const Term guard = line.empty() ? Term() : counting_guard(line.front(), 1, 1 + rng_.below(3));
  if (!guard) return false;
  std::vector<Term> shifts;
  for (std::size_t i = 0; i + 1 < line.size(); ++i)
    shifts.push_back(tree_.assign(line[i], tree_.var(line[i + 1])));
  const Term counter = tree_.var(line.back());
  shifts.push_back(tree_.assign(line.back(), tree_.make(Op::add, counter, tree_.num(1))));
  if (rng_.coin()) shifts.push_back(loop_body(size / 4, line.size(), {}));
  pending_.push_back(tree_.while_(guard, tree_.sequence(shifts)));
  return true;
}

/// Halving, or doubling up to a bound: few turns, over values of every magnitude.
bool CommandGenerator::converging_loop(std::size_t size) {
  const std::optional<Var> x = target();
  const Op op = rng_.coin() ? Op::div : Op::mul;
  if (!x || !swarm_.allowed.has(op)) return false;
  const Int margin = rng_.between(4, 30);
  const Int far = abs(draw_value(rng_, swarm_.model, swarm_.allowed, swarm_.edge_values)) + margin;
  if (!terms_.store().has(*x) || terms_.store()[*x] <= 0 || nesting_ > 0)
    assign(*x, terms_.literal(op == Op::div ? far : 1));
  const Term limit = terms_.literal(op == Op::div ? 0 : far).term;
  const Term guard = terms_.comparison(op == Op::div ? Op::gt : Op::lt, tree_.var(*x), limit);
  if (!guard) return false;
  frozen_.insert(*x);
  const Term factor = terms_.literal(rng_.between(2, 3)).term;
  const Term advance = tree_.assign(*x, tree_.make(op, tree_.var(*x), factor));
  pending_.push_back(tree_.while_(guard, loop_body(size, 4, advance)));
  return true;
}

/// Any test and any body that assigns one of its variables. Many do not stop, and are thrown away.
bool CommandGenerator::free_loop(std::size_t size) {
  const std::optional<ExpressionGenerator::Truth> guard = terms_.test_that_is(rng_.percent(85));
  if (!guard) return false;
  Term advance;
  if (const std::vector<Var> tested = free_variables(guard->term).elements(); !tested.empty()) {
    const Var x = rng_.pick(tested);
    Number own = terms_.variable(x);
    const Term e = rng_.coin() ? terms_.expression().term
                               : terms_.combined(std::move(own), terms_.leaf()).term;
    if (!frozen_.contains(x)) advance = tree_.assign(x, e);
  }
  if (guard->value && !advance) return false;
  pending_.push_back(tree_.while_(guard->term, loop_body(size / 2, 2, advance)));
  return true;
}

void CommandGenerator::loop(std::size_t size) {
  if (nesting_ >= swarm_.max_nesting) return;
  const std::size_t first = pending_.size();
  const std::size_t nodes = tree_.size();
  const VarSet frozen = frozen_;
  const Store before = terms_.store();
  size -= std::min<std::size_t>(size, 8);  // For the test and the counter.
  for (int attempt = 0; attempt < (nesting_ == 0 ? 3 : 1); ++attempt) {
    if (nesting_ == 0) terms_.set_tame(attempt > 0);
    const std::size_t kind =
        attempt > 0 || swarm_.theme == Theme::long_loops || size > 60
            ? 0
            : rng_.weighted(std::array{80, 7, 13, swarm_.theme == Theme::chains ? 60 : 3});
    bool made = kind == 1 && converging_loop(size);
    made = made || (kind == 2 && free_loop(size));
    made = made || (kind == 3 && delayed_loop(size));
    made = made || counting_loop(attempt < 2 ? size : size / 4);
    frozen_ = frozen;
    if (made && nesting_ > 0) return;  // The outermost loop's trial covers this one.
    if (made) {
      const Com whole = tree_.sequence(std::span(pending_).subspan(first));
      if (Run run = trial(whole, before); run.terminates()) {
        terms_.store() = std::move(run.store);
        break;
      }
    }
    pending_.resize(first);
    terms_.truncate(nodes);
    terms_.store() = before;
  }
  if (nesting_ == 0) terms_.set_tame(false);
}

/// A statement that takes its variable round a cycle, or brings it to rest.
void CommandGenerator::cycling_statement() {
  const std::optional<Var> x = target();
  if (!x) return;
  Number own = terms_.variable(*x);
  const Number period = terms_.literal(rng_.percent(90) ? rng_.between(2, 5) : rng_.between(6, 40));
  const auto successor = [&] { return terms_.operation(Op::add, own, terms_.literal(1)); };
  switch (rng_.below(6)) {
    case 0: assign(*x, terms_.operation(Op::sub, period, own)); break;
    case 1: assign(*x, terms_.operation(Op::mod, successor(), period)); break;
    case 2:
      if (const Term below = terms_.comparison(Op::lt, terms_.variable(*x).term, period.term);
          below && swarm_.allowed.has(Op::if_)) {
        const Term up = tree_.assign(*x, successor().term);
        pending_.push_back(tree_.if_(below, up, tree_.assign(*x, terms_.literal(0).term)));
      }
      break;
    case 3: assign(*x, terms_.leaf()); break;
    default: statement(rng_.below(12));
  }
}

Term CommandGenerator::endless_loop() {
  if (!swarm_.allowed.has(Op::while_) ||
      (!swarm_.can_compare() && !swarm_.allowed.has(Construct::booleans)))
    return {};
  const Store before = terms_.store();
  for (std::size_t attempt = 0; attempt < 6; ++attempt) {
    terms_.store() = before;
    const std::optional<ExpressionGenerator::Truth> guard = terms_.test_that_is(true);
    if (!guard) continue;
    frozen_ = rng_.percent(75) ? free_variables(guard->term) : VarSet();
    for (std::size_t count = attempt < 3 ? rng_.below(4) : 0; count > 0; --count)
      cycling_statement();
    const Com loop = tree_.while_(guard->term, close_block(0));
    if (trial(loop, before).diverges()) return loop;
  }
  return {};
}

}  // namespace imp
