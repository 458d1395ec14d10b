#include "generators/inputs.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "generators/policy.hpp"
#include "generators/swarm.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

VarSet draw_live(Rng& rng, const GeneratorParameters& parameters, const Case& c) {
  VarSet live;
  if (c.store.size() == 0) return live;
  const std::size_t kind =
      rng.weighted(parameters.idioms ? policy::kOptimisersLiveSets : policy::kLiveSets);
  if (kind == 1) live.insert(Var(rng.below(c.store.size())));
  for (const Var x : c.store.all()) {
    if (kind == 3 || (kind == 2 && rng.coin())) live.insert(x);
  }
  return live;
}

/// Ranges in which most tests can go either way, so that the analyser has something to refine.
Ranges wide_ranges(Rng& rng, Constructs allowed, const Case& c) {
  Ranges ranges(c.store.size());
  const std::size_t open_percent = rng.pick(std::array<std::size_t, 4>{0, 0, 25, 80});
  for (const Var x : c.store.all()) {
    if (!c.store.has(x)) continue;
    const auto end = [&](int sign) -> Bound {
      if (rng.percent(open_percent)) return Bound::infinite(sign);
      const Int bound = permitted(sign * rng.between(-1, rng.coin() ? 8 : 30), c.model, allowed);
      return sign < 0 ? std::min(bound, c.store[x]) : std::max(bound, c.store[x]);
    };
    ranges[index(x)] = {end(-1), end(1)};
  }
  return ranges;
}

/// Ranges that reach a little to one side of a constant of the program, and far to the other. The
/// store moves into them, if its run then still terminates.
void straddle_constants(Rng& rng, Constructs allowed, Case& c) {
  std::vector<std::vector<Int>> met(c.store.size(), {0});
  for (const Term t : nodes_where(c.body(), is_binary)) {
    for (const auto& [e, constant] : {std::pair{t.left(), t.right()}, {t.right(), t.left()}}) {
      if (!constant.is(Op::num)) continue;
      for (const Var x : free_variables(e).elements())
        met[index(x)].push_back(is_comparison(t.op()) || rng.coin() ? constant.value() : 0);
    }
  }
  Ranges ranges = c.ranges;
  Store store = c.store;
  for (const Var x : store.all()) {
    if (!store.has(x) || rng.percent(20)) continue;
    const Int centre = rng.pick(met[index(x)]);
    const auto at = [&](std::int64_t distance) {
      return permitted(centre + distance, c.model, allowed);
    };
    const std::int64_t side = rng.coin() ? 1 : -1;
    const Int near = at(-side * rng.between(1, 2));
    const Int far = at(side * std::int64_t(rng.long_tailed(2, 32)));
    ranges[index(x)] = {std::min(near, far), std::max(near, far)};
    store.set(x, rng.percent(70) ? near : far);
  }
  if (!reference_run({c.model, {.steps = 2000, .bits = kCaseBudget.bits}}, c.body(), store)
           .terminates())
    return;
  c.ranges = std::move(ranges);
  c.store = std::move(store);
}

/// Code that is mostly well formed, so that a machine gets some way into it.
Code draw_code(Rng& rng, const Case& c) {
  Code code;
  std::size_t depth = 0;
  for (std::size_t count = rng.coin() ? rng.below(10) : 0; count > 0; --count) {
    Instruction i = draw_instruction(rng, c, 8);
    const auto pops = [&]() -> std::size_t {
      if (i.opcode == Opcode::setvar) return 1;
      return is_arithmetic(i.opcode) || is_conditional(i.opcode) ? 2 : 0;
    };
    while (pops() > depth && rng.percent(95)) i = draw_instruction(rng, c, 8);
    depth =
        depth - std::min(depth, pops()) +
        (i.opcode == Opcode::const_ || i.opcode == Opcode::var || is_arithmetic(i.opcode) ? 1 : 0);
    code.push_back(std::move(i));
  }
  return code;
}

}  // namespace

Instruction draw_instruction(Rng& rng, const Case& c, Pc reach) {
  using enum Opcode;
  const auto opcode = rng.choose<Opcode>({{const_, 12},
                                          {var, 12},
                                          {setvar, 10},
                                          {add, 3},
                                          {sub, 3},
                                          {mul, 2},
                                          {div, 2},
                                          {mod, 2},
                                          {branch, 2},
                                          {beq, 1},
                                          {bne, 1},
                                          {blt, 1},
                                          {ble, 1},
                                          {bgt, 1},
                                          {bge, 1},
                                          {halt, 1}});
  if (is_jump(opcode)) return {opcode, std::int32_t(rng.between(-reach, reach))};
  if (is_arithmetic(opcode) || opcode == halt) return {opcode};
  if (opcode != Opcode::const_ && c.store.size() > 0)
    return Instruction::on(opcode, Var(rng.below(c.store.size())));
  return {Opcode::const_, 0, draw_value(rng, c.model, Constructs::all(), 15)};
}

Ranges draw_ranges(Rng& rng, Constructs allowed, const Case& c) {
  Ranges ranges(c.store.size());
  const std::size_t exact_percent = rng.pick(std::array<std::size_t, 4>{0, 30, 60, 100});
  const bool is_at_a_corner = rng.percent(35);
  for (const Var x : c.store.all()) {
    if (!c.store.has(x)) continue;
    const Int& value = c.store[x];
    if (is_at_a_corner) {
      const Int beyond_zero = -(value * rng.between(0, 2));
      const Int far =
          permitted(rng.coin() ? value + rng.between(-6, 6) : beyond_zero + rng.between(-3, 3),
                    c.model, allowed);
      ranges[index(x)] = {std::min(value, far), std::max(value, far)};
      continue;
    }
    // An unsound bound shows only where the run comes close to it, so the value is often at an end.
    const auto end = [&](int sign) -> Bound {
      const std::size_t kind = rng.weighted(std::array{40, 35, 10, 15});
      if (kind == 3) return Bound::infinite(sign);
      const Int distance = kind == 2 ? 2 * abs(value) : rng.between(1, 6);
      const Int bound = permitted(kind == 0 ? value : value + (distance * sign), c.model, allowed);
      return sign < 0 ? std::min(bound, value) : std::max(bound, value);
    };
    ranges[index(x)] =
        rng.percent(exact_percent) ? Interval::exactly(value) : Interval{end(-1), end(1)};
  }
  return ranges;
}

void generate_inputs(Rng& rng, Constructs allowed, const GeneratorParameters& parameters, Case& c) {
  if (parameters.other) {
    c.other = Store(c.store.size(), Unset::zero);
    for (const Var x : c.other.all()) c.other.set(x, draw_value(rng, c.model, allowed, 3));
  }
  if (parameters.live) c.live = draw_live(rng, parameters, c);
  if (parameters.ranges)
    c.ranges = parameters.idioms && rng.coin() ? wide_ranges(rng, allowed, c)
                                               : draw_ranges(rng, allowed, c);
  if (parameters.ranges && parameters.idioms && rng.percent(policy::kStraddlingRangesChance))
    straddle_constants(rng, allowed, c);
  if (parameters.context) {
    c.context = {draw_code(rng, c), draw_code(rng, c), {}};
    for (std::size_t depth = rng.below(4); depth > 0; --depth)
      c.context.stack.push_back(draw_value(rng, c.model, allowed, 5));
  }
  if (parameters.choice) c.choice = std::uint32_t(rng.below(rng.coin() ? 8 : kChoices));
}

}  // namespace imp
