#include "generators/watchers.hpp"

#include <utility>
#include <vector>

#include "src/core/walk.hpp"

namespace imp {
namespace {

constexpr Budget kWatchedBudget = {.steps = 20'000, .bits = 1024};

/// A branch or a body, and the variables that it or its test speaks of.
struct Watchable {
  Com block;
  std::vector<Var> variables;
};

std::vector<Watchable> watchables(Com body) {
  std::vector<Watchable> found;
  for (const Com c : nodes_where<Com>(body, has_guard)) {
    for (const Com block : {Com(c.child(1)), c.is(Op::if_) ? c.else_branch() : Com()}) {
      if (!block) continue;
      const std::vector<Var> tested = free_variables(c.guard()).elements();
      std::vector<Var> variables = named_variables(block).elements();
      for (int weight = 0; weight < 2; ++weight)
        variables.insert(variables.end(), tested.begin(), tested.end());
      if (!variables.empty()) found.push_back({block, std::move(variables)});
    }
  }
  return found;
}

/// `parts` take the place of `block`, and may contain a copy of it.
void replace_block(Tree& tree, Com block, const std::vector<Com>& parts) {
  tree.overwrite(block.id(), tree.sequence(parts));
}

Var new_watcher(Case& c) {
  const Var watcher = Var(c.store.size());
  c.program.names = Names::standard(c.store.size() + 1);
  c.store.extend(c.store.size() + 1, Unset::zero);
  return watcher;
}

// Ranges hide most of what an analyser believes. But if it wrongly believes that a variable or a
// difference cannot have the value that the run ends with, it takes a test for that value for
// false.
void add_questions(Rng& rng, const Swarm& swarm, Case& c) {
  const Run run = reference_run({c.model, kWatchedBudget}, c.body(), c.store);
  const std::vector<Com> assignments = nodes_of<Com>(c.body(), Op::assign);
  if (!run.terminates() || assignments.empty() ||
      !swarm.allowed.has_all({Construct::if_, Construct::eq}))
    return;
  Tree& tree = c.program.tree;
  std::vector<Com> parts = statement_list(c.body());
  for (std::size_t count = 1 + rng.below(4); count > 0; --count) {
    const Var x = rng.pick(assignments).var();
    const Var y = Var(rng.below(run.store.size()));
    if (!run.store.has(x) || !run.store.has(y)) continue;
    Term asked = tree.var(x);
    Int value = run.store[x];
    if (x != y && rng.percent(30)) {
      asked = tree.make(Op::sub, asked, tree.var(y));
      value = value - run.store[y];
    }
    const Var watcher = new_watcher(c);
    const Term test = tree.make(Op::eq, asked, tree.num(permitted(value, c.model, swarm.allowed)));
    const Term yes = tree.assign(watcher, tree.num(1));
    parts.push_back(tree.if_(test, yes, tree.assign(watcher, tree.num(0))));
  }
  c.program.set_body(tree.sequence(parts));
}

void add_watcher(Rng& rng, const Swarm& swarm, Case& c) {
  const std::vector<Watchable> places = watchables(c.body());
  if (places.empty()) return;
  Tree& tree = c.program.tree;
  const auto& [block, variables] = rng.pick(places);
  const Var watcher = new_watcher(c);

  Term seen = tree.var(rng.pick(variables));
  // An analyser joins the paths, so it gets a copy; anything else gets a sum over all the turns.
  if (!swarm.is_analysed) {
    seen = tree.make(rng.coin() ? Op::add : Op::sub, seen, tree.var(watcher));
  } else if (const Var other = rng.pick(variables); other != seen.var() && rng.percent(40)) {
    seen = tree.make(rng.percent(75) ? Op::sub : Op::add, seen, tree.var(other));
  }
  std::vector<Com> parts =
      block.is(Op::skip) ? std::vector<Com>() : statement_list(Com(tree.copy(block)));
  parts.insert(rng.coin() ? parts.begin() : parts.end(), tree.assign(watcher, seen));
  replace_block(tree, block, parts);
  if (!swarm.is_analysed) return;
  // Starting far out on one side, it hides nothing of the bound on the other.
  const Term start = tree.num(permitted(rng.coin() ? 100 : -100, c.model, swarm.allowed));
  c.program.set_body(tree.seq(tree.assign(watcher, start), c.body()));
}

}  // namespace

void add_watchers(Rng& rng, const Swarm& swarm, Case& c) {
  Case watched = c;
  const bool asks = swarm.is_analysed && rng.percent(60);
  for (std::size_t count = asks ? rng.below(2) : 1 + rng.below(swarm.is_analysed ? 4 : 2);
       count > 0; --count)
    add_watcher(rng, swarm, watched);
  if (asks) add_questions(rng, swarm, watched);
  if (swarm.allowed.has_all(constructs_of(watched.body(), c.model)) &&
      reference_run({c.model, kWatchedBudget}, watched.body(), watched.store).terminates())
    c = std::move(watched);
}

}  // namespace imp
