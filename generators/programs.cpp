#include "generators/programs.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "generators/commands.hpp"
#include "generators/steering.hpp"
#include "generators/watchers.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

Store starting_store(Rng& rng, const Swarm& swarm, ExpectedOutcome outcome) {
  Store store(swarm.variables, Unset::zero);
  std::size_t unset_percent = outcome == ExpectedOutcome::goes_wrong ? 35 : 15;
  if (swarm.model.unset == Unset::zero || rng.percent(30)) unset_percent = 0;
  for (const Var x : store.all()) {
    store.set(x, draw_value(rng, swarm.model, swarm.allowed, swarm.edge_values));
    if (index(x) > 0 && unset_percent > 0 && rng.percent(unset_percent)) store.unset(x);
  }
  return store;
}

Names draw_names(Rng& rng, Constructs allowed, std::size_t count) {
  static constexpr std::array kLong = {
      "iffy",   "donor",     "order", "android",  "notes", "endless", "dot", "skipper", "whiles",
      "thence", "elsewhere", "truer", "falsetto", "odd",   "fig",     "xs",  "xsx"};
  static constexpr std::array kExotic = {"x'", "x''",  "größe", "X",   "_t",  "x1",    "done_",
                                         "λ",  "变量", "End",   "od",  "mod", "print", "Skip",
                                         "in", "int",  "test",  "NOT", "inv", "begin"};
  if (!allowed.has(Construct::long_names) || count > 8 || !rng.percent(policy::kLongNamesChance))
    return Names::standard(count);
  Names names;
  const bool is_exotic = allowed.has(Construct::exotic_names) && rng.coin();
  while (names.size() < count) names.intern(is_exotic ? rng.pick(kExotic) : rng.pick(kLong));
  return names;
}

ExpectedOutcome draw_outcome(Rng& rng, ExpectedOutcome wanted) {
  using enum ExpectedOutcome;
  if (wanted == any) return rng.choose(policy::kAnyOutcome);
  if (wanted == does_not_go_wrong) return rng.choose(policy::kSafeOutcome);
  return wanted;
}

/// A statement that the run reaches, and the store on one of the occasions when it does.
struct Moment {
  Term statement;
  Store store;
};

Moment draw_moment(Rng& rng, const Case& c) {
  Moment moment{c.body(), c.store};
  std::size_t seen = 0;
  reference_trace({c.model, {.steps = 300}}, c.body(), c.store, [&](const Configuration& k, auto) {
    if (k.focus && rng.below(++seen) == 0) moment = {k.focus, k.state.store};
  });
  return moment;
}

void insert_before(Program& program, Term statement, Term inserted) {
  Term place = statement;
  for_each_node(program.body(), [&](Term t) {
    if (t.is(Op::seq) && t.left().id() == statement.id()) place = t;
  });
  Tree& tree = program.tree;
  const Term moved =
      tree.rebuild(place, {place.child(0), place.child(1), place.child(2), place.child(3)});
  tree.overwrite(place.id(), tree.seq(inserted, moved));
}

/// Moves to a store from which the run has this outcome, if steering finds one.
bool steer_to(Rng& rng, const Swarm& swarm, ExpectedOutcome outcome, Case& c) {
  // The first stores are still close to the case's own.
  std::size_t passed_over = outcome == ExpectedOutcome::terminates ? rng.below(6) : 0;
  Store found;
  const bool is_found =
      steer_stores(rng, c, swarm.allowed, 16, [&](const Store& store, const Run& run) {
        found = store;
        if (outcome == ExpectedOutcome::terminates) return run.terminates() && passed_over-- == 0;
        return outcome == ExpectedOutcome::diverges ? run.diverges() : run.goes_wrong();
      });
  if (is_found) c.store = std::move(found);
  return is_found;
}

/// Puts a statement that goes wrong or never ends where the run will meet it.
void force_outcome(Rng& rng, const Swarm& swarm, ExpectedOutcome outcome, Case& c) {
  Tree& tree = c.program.tree;
  for (int attempt = 0; attempt < 3; ++attempt) {
    const Moment moment = attempt < 2 ? draw_moment(rng, c) : Moment{c.body(), c.store};
    CommandGenerator generator(rng, swarm, tree, moment.store);
    // Under a test that is true at this moment, it may lie in wait for several turns of a loop.
    const bool waits = rng.percent(30) && swarm.can_compare() &&
                       swarm.allowed.has_all({Construct::if_, Construct::skip});
    const auto trigger = waits ? generator.terms().test_that_is(true) : std::nullopt;
    Term fatal = outcome == ExpectedOutcome::diverges ? generator.endless_loop()
                                                      : generator.wrong_statement();
    if (!fatal) continue;
    if (trigger) fatal = tree.if_(trigger->term, fatal, tree.skip());
    Program undone = c.program;
    if (swarm.size < 5 && attempt == 0 && moment.store == c.store) {
      c.program.set_body(fatal);
    } else {
      insert_before(c.program, moment.statement, fatal);
    }
    const Run run = reference_run(
        {c.model, {.steps = 20'000, .bits = ExpressionGenerator::kMaxBits}}, c.body(), c.store);
    if (outcome == ExpectedOutcome::diverges ? run.diverges() : run.goes_wrong()) return;
    c.program = std::move(undone);
  }
}

}  // namespace

void generate_guided(Rng& rng, Constructs allowed, const GeneratorParameters& parameters, Case& c) {
  const ExpectedOutcome outcome = draw_outcome(rng, parameters.outcome);
  Swarm swarm = draw_swarm(rng, c.model, allowed, parameters);
  if (parameters.size > 0) swarm.size = parameters.size;
  if (parameters.shape == Shape::has_loop)
    swarm.variables = std::max<std::size_t>(swarm.variables, 2);
  c.program.names = draw_names(rng, allowed, swarm.variables);
  c.store = starting_store(rng, swarm, outcome);
  c.program.tree.reserve(48 + (2 * swarm.size));
  c.program.set_body(
      CommandGenerator(rng, swarm, c.program.tree, c.store).program(parameters.shape));
  const bool is_idiomatic = swarm.theme == Theme::idioms;
  const bool is_steered = is_idiomatic && rng.coin() && steer_to(rng, swarm, outcome, c);
  if (outcome == ExpectedOutcome::terminates && c.names().is_standard() &&
      (is_idiomatic || parameters.idioms) &&
      rng.percent(swarm.is_analysed ? policy::kAnalysedWatchersChance : policy::kWatchersChance))
    add_watchers(rng, swarm, c);
  if (outcome != ExpectedOutcome::terminates && !is_steered) force_outcome(rng, swarm, outcome, c);
}

bool adopt_if_allowed(Case draft, Constructs allowed, Case& c) {
  if (!allowed.has_all(constructs_of(draft.program, draft.store, c.model))) return false;
  c.program = std::move(draft.program);
  c.store = std::move(draft.store);
  return true;
}

}  // namespace imp
