#include "generators/offspring.hpp"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "generators/expressions.hpp"
#include "generators/hazards.hpp"
#include "generators/idioms/idiom.hpp"
#include "generators/idioms/near_miss.hpp"
#include "generators/inputs.hpp"
#include "generators/policy.hpp"
#include "generators/swarm.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// One of the donor's statements, if it speaks only of variables that `c` has.
Term donated(Rng& rng, const Case& donor, const Case& c) {
  const Term statement = rng.pick(nodes_where(donor.body(), is_statement));
  const std::vector<Var> named = named_variables(statement).elements();
  return named.empty() || index(named.back()) < c.store.size() ? statement : Term();
}

void edit_once(Rng& rng, const Swarm& swarm, const Case& donor, Case& c) {
  Tree& tree = c.program.tree;
  ExpressionGenerator terms(rng, swarm, tree, c.store);
  if (rng.percent(60)) {
    c.program.set_body(near_miss(rng, terms, tree, c.body()));
    return;
  }
  const Term place = rng.pick(nodes_where(c.body(), is_statement));
  const std::vector<Var> read = free_variables(place).elements();
  Term added = rng.percent(30) ? donated(rng, donor, c) : Term();
  if (!added && !read.empty() && rng.coin())
    added = Idiom(rng, swarm, tree, terms).write_to(rng.pick(read));
  if (!added) added = near_miss(rng, terms, tree, place);
  const Term old = tree.copy(place);
  tree.overwrite(place.id(), rng.coin() ? tree.seq(added, old) : tree.seq(old, added));
}

/// Keeps some statements that stand together. If the subject does the same to those, they become
/// the parent, with fewer gaps to try.
void prune(Rng& rng, Case& c) {
  const std::vector<Com> parts = statement_list(c.body());
  const std::size_t length = 1 + rng.below(parts.size() - 1);
  const std::size_t first = rng.below(parts.size() - length + 1);
  c.program.set_body(c.program.tree.sequence(std::span(parts).subspan(first, length)));
}

/// A sign is the commonest side condition of a rule of algebra, and hides no other hazard.
Case with_other_signs(Rng& rng, Case c) {
  Tree& tree = c.program.tree;
  for (const Term factor : literal_factors(c.body())) {
    if (rng.coin()) tree.overwrite(factor.id(), tree.num(-factor.value()));
  }
  return c;
}

}  // namespace

bool takes_after(const CaseGenerator& generator, const Case& child, const Case& parent) {
  const Setting setting{parent.model, {.steps = 5000, .bits = ExpressionGenerator::kMaxBits}};
  const auto fits = [&](Term n) { return child.model.contains(n.value()); };
  if (!generator.admits(child) || !std::ranges::all_of(nodes_of(child.body(), Op::num), fits))
    return false;
  const Run run = reference_run(setting, child.body(), child.store);
  return run.terminates() ||
         (!run.is_unknown() &&
          run.outcome() == reference_run(setting, parent.body(), parent.store).outcome());
}

std::optional<Case> with_hazards(Rng& rng, const CaseGenerator& generator, const Case& parent,
                                 Case first) {
  Case c = parent;
  const auto offer = [&](Case next) {
    if (takes_after(generator, next, parent)) c = std::move(next);
  };
  offer(std::move(first));
  for (std::size_t more = size(parent.body()) / policy::kNodesForAHazard; more > 0; --more) {
    const Hazards hazards(c);
    if (hazards.count() > 0)
      offer(hazards.with(rng.below(std::min(hazards.count(), policy::kFirstHazards))));
  }
  if (rng.coin()) offer(with_other_signs(rng, c));
  return same(c.body(), parent.body()) ? std::nullopt : std::optional(std::move(c));
}

std::optional<Case> offspring(Rng& rng, const CaseGenerator& generator, const Case& parent,
                              const Case& donor) {
  if (parent.store.size() == 0) return std::nullopt;
  Swarm swarm = draw_swarm(rng, parent.model, generator.allowed(), generator.parameters());
  swarm.inputs = 0;  // The parent has variables of its own.
  for (int attempt = 0; attempt < 4; ++attempt) {
    Case c = parent;
    if (parent.body().is(Op::seq) && rng.percent(policy::kPruneChance)) {
      prune(rng, c);
    } else {
      for (std::size_t edits = 1 + rng.below(3); edits > 0; --edits)
        edit_once(rng, swarm, donor, c);
    }
    c.program = compacted(c.program);
    if (!takes_after(generator, c, parent)) continue;
    if (rng.percent(30)) generate_inputs(rng, generator.allowed(), generator.parameters(), c);
    return c;
  }
  return std::nullopt;
}

}  // namespace imp
