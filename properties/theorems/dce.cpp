// Liveness and dead code elimination (leroy09 4).

#include <utility>
#include <vector>

#include "properties/common/behaviour.hpp"
#include "properties/common/simulation.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Mostly the paper's bound, and at times one so low that the default is taken.
std::size_t iteration_bound(const Case& c) {
  return c.choice % 8 < 5 ? Liveness::kIterations : 7 - (c.choice % 8);
}

Verdict live_while_charact(const Toolchain& tools, const Case& c) {
  const auto& liveness = tools.rules<Liveness>();
  return for_all(nodes_of<Com>(c.body(), Op::while_), [&](Com loop) {
    const VarSet head = liveness.live(loop, c.live, iteration_bound(c));
    const VarSet needed = free_variables(loop.guard()) | c.live |
                          liveness.live(loop.body(), head, iteration_bound(c));
    if (needed.subset_of(head)) return Verdict::holds();
    return Verdict::fails("the loop's live set lacks a variable",
                          {{"the loop", to_short_line(loop, c.program)},
                           {"a' = live(loop, a)", show(head, c.names())},
                           {"FV(b) ∪ a ∪ live(body, a')", show(needed, c.names())}});
  });
}

Verdict agree_on_value(const Toolchain& tools, const Case& c, const auto& terms) {
  return for_all(terms, [&](Term t) {
    VarSet free;
    tools.rules<Liveness>().fv(t, free);
    const Store other = scrambled_outside(free, c);
    return with_other_store(same_value(c, t, "in the store", evaluate(tools, c.model, t, c.store),
                                       "in the other store", evaluate(tools, c.model, t, other)),
                            c, other);
  });
}

Verdict eval_expr_agree(const Toolchain& tools, const Case& c) {
  return agree_on_value(tools, c, expressions_of(c));
}

Verdict eval_bool_expr_agree(const Toolchain& tools, const Case& c) {
  return agree_on_value(tools, c, guards_of(c));
}

/// From stores that agree on `live(x := e, a)`, running `x := e` on one and `counterpart` on the
/// other gives stores that agree on `a`.
Verdict update_keeps_agreement(const Toolchain& tools, const Case& c, Com assignment,
                               Com counterpart, const VarSet& a) {
  const Store other = scrambled_outside(tools.rules<Liveness>().live(assignment, a), c);
  const Run first = tools.run(Engine::big_step, setting_of(c), assignment, c.store);
  if (!first.terminates()) return Verdict::undecided(first, "every assignment goes wrong");
  const Run second = tools.run(Engine::big_step, setting_of(c), counterpart, other);
  Verdict verdict =
      started(alike(c, {"the first run", first}, {"the second run", second}, Strictness::exact, &a),
              c, {assignment}, {counterpart, &other});
  if (verdict.failed()) verdict.sides().push_back({"compared on", show(a, c.names())});
  return with_other_store(std::move(verdict), c, other);
}

Verdict agree_update_live(const Toolchain& tools, const Case& c) {
  return for_all(nodes_of<Com>(c.body(), Op::assign), [&](Com assignment) {
    VarSet a = c.live;
    a.insert(assignment.var());
    return update_keeps_agreement(tools, c, assignment, assignment, a);
  });
}

Verdict agree_update_dead(const Toolchain& tools, const Case& c) {
  Tree tree;
  return for_all(nodes_of<Com>(c.body(), Op::assign), [&](Com assignment) {
    VarSet a = c.live;
    a.erase(assignment.var());
    return update_keeps_agreement(tools, c, assignment, tree.skip(), a);
  });
}

auto dce_correct(Outcome outcome) {
  return [outcome](const Toolchain& tools, const Case& c) {
    Behaviour source = run_by(Engine::big_step, tools, c);
    if (source.outcome() != outcome) return Verdict::undecided(source, "the source ends otherwise");
    const auto& liveness = tools.rules<Liveness>();
    const std::size_t bound = iteration_bound(c);
    return simulates(tools, c, std::move(source),
                     tools.rules<DeadCode>().eliminate(liveness, c.program, c.live, bound),
                     scrambled_outside(liveness.live(c.body(), c.live, bound), c),
                     Strictness::exact);
  };
}

}  // namespace

Properties dce_properties() {
  using enum Part;
  const GeneratorParameters updates{.scale = Scale::medium, .other = true, .live = true};
  return {
      {.id = "dce.live_while_charact",
       .statement = "A loop's live set contains FV(b), what is live after it, and what its body "
                    "needs for it; also where the iteration bound forces the default.",
       .theorems = {"live_while_charact"},
       .parts = {liveness},
       .inputs = {.shape = Shape::has_loop, .live = true, .choice = true},
       .check = live_while_charact},
      {.id = "dce.eval_expr_agree",
       .statement = "Stores that agree on the free variables of an expression give it one value.",
       .theorems = {"eval_expr_agree"},
       .parts = {liveness, expressions},
       .inputs = {.scale = Scale::medium, .other = true},
       .check = eval_expr_agree},
      {.id = "dce.eval_bool_expr_agree",
       .statement = "Stores that agree on the free variables of a test give it one value.",
       .theorems = {"eval_bool_expr_agree"},
       .parts = {liveness, expressions},
       .inputs = {.scale = Scale::medium, .shape = Shape::has_loop, .other = true},
       .check = eval_bool_expr_agree},
      {.id = "dce.agree_update_live",
       .statement = "Assigning to a live variable on both sides keeps agreement.",
       .theorems = {"agree_update_live"},
       .parts = {liveness, big_step},
       .inputs = updates,
       .check = agree_update_live},
      {.id = "dce.agree_update_dead",
       .statement = "Assigning to a dead variable on one side keeps agreement.",
       .theorems = {"agree_update_dead"},
       .parts = {liveness, big_step},
       .inputs = updates,
       .check = agree_update_dead},
      {.id = "dce.terminating",
       .statement = "If the source terminates, then dce(c, a), from any store that agrees on "
                    "live(c, a), terminates and agrees on a.",
       .theorems = {"dce_correct_terminating"},
       .parts = {big_step, dead_code, liveness},
       .inputs =
           {.outcome = ExpectedOutcome::terminates, .other = true, .live = true, .choice = true},
       .check = dce_correct(Outcome::terminates)},
      {.id = "dce.diverging",
       .statement =
           "If the source diverges, so does dce(c, a), from any store that agrees on live(c, a).",
       .theorems = {"dce_correct_diverging"},
       .parts = {big_step, dead_code, liveness},
       .inputs = {.outcome = ExpectedOutcome::diverges,
                  .scale = Scale::medium,
                  .other = true,
                  .live = true,
                  .choice = true},
       .check = dce_correct(Outcome::diverges)},

  };
}

}  // namespace imp
