// The family `semantics`, second half: fuel and denotations (leroy09 1.4, 1.5; bertot07 5; lean 3).

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "properties/common/behaviour.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

constexpr std::string_view kNoResult = "the program has no result";
constexpr std::string_view kHasResult = "the program does not diverge";
constexpr std::string_view kNoLoop = "the run reaches no loop";

/// `I(n, c, s)`
Behaviour with_fuel(Fuel n, const Toolchain& tools, const Case& c) {
  return {"the interpreter with fuel", setting_of(c), [&tools, &c, n](const Setting& setting) {
            return tools.rules<Interpreter>().run(tools.semantics(setting), n, c.body(), c.store);
          }};
}

bool is_bottom(const Run& run) { return run.stop == Stop::out_of_fuel || run.diverges(); }

/// The first of `choice`, twice that, and so on, that gives a result.
std::pair<Fuel, Behaviour> enough_fuel(const Toolchain& tools, const Case& c) {
  for (Fuel n = c.choice % 64;; n = (2 * n) + 1) {
    Behaviour result = with_fuel(n, tools, c);
    if (result.stop != Stop::out_of_fuel || n > kCaseBudget.steps) return {n, std::move(result)};
  }
}

Verdict interp_mon(const Toolchain& tools, const Case& c) {
  const auto [n, result] = enough_fuel(tools, c);
  if (!result.terminates() && !result.goes_wrong()) return Verdict::undecided(result, kNoResult);
  return for_all(std::array{n + 1, (2 * n) + 7}, [&, &less = result](Fuel m) {
    Behaviour more = with_fuel(m, tools, c);
    more.who = "with more fuel";
    return alike(c, less, more);
  });
}

Verdict interp_exec(const Toolchain& tools, const Case& c) {
  const Behaviour result = enough_fuel(tools, c).second;
  if (!result.terminates()) return Verdict::undecided(result, kNoResult);
  return alike_by(Engine::big_step, tools, c, result);
}

Verdict exec_interp(const Toolchain& tools, const Case& c) {
  const Derivation d =
      tools.rules<Deriver>().derive(tools.semantics(setting_of(c)), c.body(), c.store);
  if (!d.run.terminates()) return Verdict::undecided(d.run, kNoResult);
  const Behaviour short_of_fuel = with_fuel(d.height() - 1, tools, c);
  if (short_of_fuel.stop != Stop::out_of_fuel) {
    return Verdict::fails(
        "less fuel than the height gives a result",
        {{"the height", std::to_string(d.height())}, short_of_fuel.side(c.names())});
  }
  return alike(c, {"the derivation", d.run}, with_fuel(d.height(), tools, c));
}

Verdict execinf_interp(const Toolchain& tools, const Case& c) {
  const Behaviour execinf = run_by(Engine::big_step, tools, c);
  if (!execinf.diverges()) return Verdict::undecided(execinf, kHasResult);
  return for_all(std::array<Fuel, 2>{c.choice, kEndlessFuel}, [&](Fuel n) {
    const Behaviour result = with_fuel(n, tools, c);
    return is_bottom(result) ? Verdict::holds() : alike(c, execinf, result);
  });
}

Verdict interp_limit_dep(const Toolchain& tools, const Case& c) {
  const Behaviour limit = run_by(Engine::denotational, tools, c);
  if (limit.is_unknown()) return Verdict::over_budget();
  // No derivation is higher than its run is long, so from `steps + 2` on the result must be there.
  const Fuel late = limit.steps + c.program.tree.size() + 2;
  return for_all(std::array<Fuel, 2>{c.choice % late, late + c.choice}, [&](Fuel n) {
    const Behaviour result = with_fuel(n, tools, c);
    if (is_bottom(result) && (n < late || limit.diverges())) return Verdict::holds();
    return alike(c, limit, result);
  });
}

Run denotation(const Toolchain& tools, const Case& c, Com command, const Store& s) {
  return tools.run(Engine::denotational, setting_of(c), command, s);
}

/// `[[c1]] s ▷ [[c2]]`
Run bound(const Toolchain& tools, const Case& c, Com c1, Com c2, const Store& s) {
  const Run first = denotation(tools, c, c1, s);
  return first.terminates() ? denotation(tools, c, c2, first.store) : first;
}

/// The right side of the equation for `i`.
Run right_side(const Toolchain& tools, const Case& c, Com i, const Store& s) {
  if (acts_as_skip(i.op())) return {Stop::none, s};
  if (i.is(Op::seq)) return bound(tools, c, i.first(), i.second(), s);
  const auto [stop, value] = evaluate(tools, c.model, i.child(0), s);
  if (stop != Stop::none) return {stop, s};
  if (i.is(Op::if_)) return denotation(tools, c, value != 0 ? i.then_branch() : i.else_branch(), s);
  if (i.is(Op::while_)) return value != 0 ? bound(tools, c, i.body(), i, s) : Run{Stop::none, s};
  Execution updated(setting_of(c), s);
  updated.write(i.var(), value);
  return updated.finish();
}

Verdict denot_equations(const Toolchain& tools, const Case& c) {
  const std::vector<Com> commands = nodes_where<Com>(c.body(), is_command);
  std::vector<LoopEntry> places = {{c.body(), c.store}};
  if (const Com part = commands[c.choice % commands.size()]; nodes_of(part, Op::while_).empty())
    places.push_back({part, c.store});
  if (std::optional<LoopEntry> entry = reached_loop(c)) places.push_back(std::move(*entry));
  return for_all(places, [&](const LoopEntry& place) {
    const Start start{place.loop, &place.store};
    return started(alike(c, {"the left side", denotation(tools, c, place.loop, place.store)},
                         {"the right side", right_side(tools, c, place.loop, place.store)},
                         Strictness::outside),
                   c, start, start);
  });
}

/// A solution of the loop's equation, at one store. It is forced where unfolding comes to an end.
/// Where unfolding comes back to a store any value will do, and it is `free`.
Run solution_at(const Toolchain& tools, const Case& c, const LoopEntry& entry, const Run& free,
                std::uint64_t max_turns) {
  std::unordered_multimap<std::size_t, Store> visited;
  for (Run turn{Stop::none, entry.store}; visited.size() <= max_turns;) {
    const auto [first, last] = visited.equal_range(turn.store.hash());
    if (std::any_of(first, last, [&](const auto& earlier) { return earlier.second == turn.store; }))
      return free;
    visited.emplace(turn.store.hash(), turn.store);
    const auto [stop, guard] = evaluate(tools, c.model, entry.loop.guard(), turn.store);
    if (stop != Stop::none || guard == 0) return {stop, turn.store};
    turn = tools.run(Engine::small_step, setting_of(c), entry.loop.body(), turn.store);
    if (!turn.terminates()) return turn;
  }
  return {Stop::out_of_steps, entry.store};
}

Verdict denot_while_least(const Toolchain& tools, const Case& c) {
  const std::optional<LoopEntry> entry = reached_loop(c);
  if (!entry) return Verdict::premise_false(kNoLoop);
  const Behaviour least{"the denotation", denotation(tools, c, entry->loop, entry->store)};
  if (least.is_unknown()) return Verdict::over_budget();
  if (least.diverges()) return Verdict::premise_false("⊥ lies below anything");
  // Two solutions that differ wherever they can, so that only ⊥ lies below both there.
  return for_all(std::array{Run{Stop::none, c.store}, Run{Stop::no_rule, c.store}},
                 [&](const Run& free) {
                   const Behaviour solution{"a solution, by unfolding",
                                            solution_at(tools, c, *entry, free, least.steps + 100)};

                   const Start start{entry->loop, &entry->store};
                   return started(alike(c, least, solution), c, start, start);
                 });
}

Verdict tarski_iterates(const Toolchain& tools, const Case& c) {
  const std::optional<LoopEntry> entry = reached_loop(c);
  if (!entry) return Verdict::premise_false(kNoLoop);
  const Behaviour limit{"the loop", denotation(tools, c, entry->loop, entry->store)};
  if (limit.is_unknown()) return Verdict::over_budget();
  const std::uint64_t late = limit.steps + 1;  // Each unfolding takes a step.
  const std::uint64_t n = c.choice % late;
  bool was_defined = false;
  return for_all(std::array{n / 4, n, n + 1, late}, [&](std::uint64_t i) {
    const Behaviour iterate{"an iterate",
                            tools.rules<Denotational>().iterate(
                                tools.semantics(ample_for(c, limit, 1 + c.program.tree.size())), i,
                                entry->loop, entry->store)};
    if (is_bottom(iterate) && !was_defined && (i < late || limit.diverges()))
      return Verdict::holds();
    was_defined = !iterate.is_unknown();
    const Start start{entry->loop, &entry->store};
    return started(alike(c, limit, iterate), c, start, start);
  });
}

/// That where `from` ends with `outcome`, `to` ends in the same way.
auto implication(Engine from, Outcome outcome, Engine to) {
  return [=](const Toolchain& tools, const Case& c) {
    const Behaviour first = run_by(from, tools, c);
    if (first.outcome() != outcome)
      return Verdict::undecided(first, outcome == Outcome::diverges ? kHasResult : kNoResult);
    return alike_by(to, tools, c, first);
  };
}

Verdict ds_eq_sn(const Toolchain& tools, const Case& c) {
  return alike_by(Engine::big_step, tools, c, run_by(Engine::denotational, tools, c));
}

}  // namespace

Properties denotational_properties() {
  using enum Part;
  const GeneratorParameters ends{.outcome = ExpectedOutcome::terminates};
  const GeneratorParameters endless{.outcome = ExpectedOutcome::diverges, .scale = Scale::medium};
  const GeneratorParameters loops{.scale = Scale::medium, .shape = Shape::has_loop, .choice = true};
  return {
      {.id = "semantics.interp_mon",
       .statement = "More fuel never changes a result.",
       .theorems = {"interp_mon"},
       .parts = {fuel},
       .inputs = {.scale = Scale::medium, .choice = true},
       .check = interp_mon},
      {.id = "semantics.interp_exec",
       .statement = "A result of the interpreter with fuel is the big-step result.",
       .theorems = {"interp_exec"},
       .parts = {fuel, big_step},
       .inputs = {.outcome = ExpectedOutcome::terminates, .choice = true},
       .check = interp_exec},
      {.id = "semantics.exec_interp",
       .statement = "Fuel equal to the height of the derivation is enough, and one less is not.",
       .theorems = {"exec_interp"},
       .parts = {derivations, fuel},
       .inputs = {.outcome = ExpectedOutcome::terminates, .scale = Scale::medium},
       .check = exec_interp},
      {.id = "semantics.execinf_interp",
       .statement = "No amount of fuel gives a diverging program a result.",
       .theorems = {"execinf_interp"},
       .parts = {big_step, fuel},
       .inputs = {.outcome = ExpectedOutcome::diverges, .scale = Scale::medium, .choice = true},
       .check = execinf_interp},
      {.id = "semantics.interp_limit_dep",
       .statement = "As fuel grows, results settle at the denotation.",
       .theorems = {"interp_limit_dep"},
       .parts = {fuel, denotational},
       .inputs = {.scale = Scale::medium, .choice = true},
       .check = interp_limit_dep},
      {.id = "semantics.denot_equations",
       .statement =
           "The denotation satisfies the equation of each command, loop unfolding included.",
       .theorems = {"denot_equations"},
       .parts = {denotational},
       .inputs = {.scale = Scale::medium, .choice = true},
       .check = denot_equations},
      {.id = "semantics.denot_while_least",
       .statement = "A loop's denotation lies below every other solution of its equation.",
       .theorems = {"denot_while_least"},
       .parts = {denotational, small_step},
       .inputs = loops,
       .check = denot_while_least},
      {.id = "semantics.denot_exec",
       .statement = "A denotation other than ⊥ is a big-step result.",
       .theorems = {"denot_exec"},
       .parts = {denotational, big_step},
       .inputs = ends,
       .check = implication(Engine::denotational, Outcome::terminates, Engine::big_step)},
      {.id = "semantics.exec_denot",
       .statement = "A big-step result is the denotation.",
       .theorems = {"exec_denot"},
       .parts = {big_step, denotational},
       .inputs = ends,
       .check = implication(Engine::big_step, Outcome::terminates, Engine::denotational)},
      {.id = "semantics.denot_execinf",
       .statement = "A program whose denotation is ⊥ diverges.",
       .theorems = {"denot_execinf"},
       .parts = {denotational, big_step},
       .inputs = endless,
       .check = implication(Engine::denotational, Outcome::diverges, Engine::big_step)},
      {.id = "semantics.execinf_denot",
       .statement = "The denotation of a diverging program is ⊥.",
       .theorems = {"execinf_denot"},
       .parts = {big_step, denotational},
       .inputs = endless,
       .check = implication(Engine::big_step, Outcome::diverges, Engine::denotational)},
      {.id = "semantics.ds_eq_sn",
       .statement = "Denotational and natural semantics agree on partial environments.",
       .theorems = {"ds_eq_sn"},
       .parts = {denotational, big_step},
       .inputs = {.scale = Scale::medium,
                  .holds_in = [](Model m) { return m.unset != Unset::zero; }},
       .check = ds_eq_sn},
      {.id = "semantics.tarski_iterates",
       .statement = "The iterates of F_phi from ⊥ form a chain whose limit is the loop.",
       .theorems = {"tarski_iterates"},
       .parts = {denotational},
       .inputs = loops,
       .check = tarski_iterates},
  };
}

}  // namespace imp
