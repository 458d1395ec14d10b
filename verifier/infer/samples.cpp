#include "verifier/infer/samples.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "generators/stores.hpp"
#include "src/core/walk.hpp"
#include "verifier/assumptions.hpp"
#include "verifier/infer/terms.hpp"

namespace imp {

Tracer::Tracer(const VerifierPasses& passes, const Program& program, Model model)
    : passes_(passes),
      program_(program),
      model_{model.ints, Unset::zero, model.division},
      valuation_(model),
      constants_(constants_of(program)) {}

Term Tracer::false_conjunct(Term p, const Store& store) {
  for (const Term part : conjuncts(p)) {
    if (!valuation_.holds(part, store)) return part;
  }
  return {};
}

Int Tracer::draw_value(Rng& rng, std::int64_t scale) const {
  Int n = rng.between(0, scale);
  if (rng.percent(15)) n = -n;
  if (rng.percent(8)) {
    const Int near = rng.pick(constants_);
    n = near + rng.between(-3, 3);
  }
  return model_.fit(n).value_or(Int());
}

void Tracer::repair(Rng& rng, Term conjunct, const Store& where, Store& start) {
  const std::vector<Var> named = named_variables(conjunct).elements();
  if (named.empty()) return;
  const Var x = rng.pick(named);
  Int n = draw_value(rng, 30);
  if (is_comparison(conjunct.op()) && rng.percent(75)) {
    // Moves x by as much as the two sides are apart, which is right if it is a summand of one.
    const Int gap =
        valuation_.value(conjunct.right(), where) - valuation_.value(conjunct.left(), where);
    const Int slack = conjunct.is(Op::eq) ? 0 : rng.between(0, 12);
    const Int step = gap + (conjunct.is(Op::lt) || conjunct.is(Op::le) ? -slack : slack);
    n = named_variables(conjunct.left()).contains(x) ? start[x] + step : start[x] - step;
  }
  start.set(x, model_.fit(n).value_or(Int()));
}

std::vector<Store> Tracer::draw_starts(std::uint64_t seed, std::size_t count) {
  constexpr std::array<std::int64_t, 8> kScales = {2, 5, 9, 14, 20, 30, 60, 250};
  constexpr std::size_t kMaxRepairs = 24;
  const StoreSampler sampler(program_, model_, Constructs::all());
  const bool assumes = has_assumptions(program_.body());
  std::vector<Store> starts;
  for (std::size_t i = 0; i < 3 * count && starts.size() < count; ++i) try {
      Rng rng = Rng::for_case(seed, "traces", i);
      Store start(program_.names.size(), Unset::zero);
      const std::int64_t scale = rng.pick(kScales);
      for (const Var x : start.all()) start.set(x, draw_value(rng, scale));
      if (rng.percent(12)) start = sampler.draw(rng);
      for (std::size_t repairs = 0; repairs < kMaxRepairs; ++repairs) {
        Ending ending{.false_assumption = false_conjunct(program_.pre(), start), .store = start};
        if (!ending.false_assumption && assumes) ending = follow(start, [](const Visit&) {});
        if (!ending.false_assumption) {
          starts.push_back(std::move(start));
          break;
        }
        repair(rng, ending.false_assumption, ending.store, start);
      }
    } catch (const FormulaTooLarge&) {
      continue;
    }
  return starts;
}

Tracer::Ending Tracer::follow(Store start, const std::function<void(const Visit&)>& see,
                              std::uint64_t steps) try {
  const Budget budget{.steps = steps, .bits = 400};
  start.extend(program_.names.size(), Unset::zero);
  std::unordered_map<NodeId, std::size_t> turns;
  Configuration k({passes_.evaluator, {model_, budget}}, program_.body(), std::move(start));
  for (bool moves = true; moves; moves = k.state.step() && passes_.small_step.reduce(k)) {
    const Store& store = k.state.store;
    if (k.at(Op::assert_) && !valuation_.holds(k.focus.assertion(), store)) {
      if (!k.focus.is_assumption()) return {.breaks_triple = true};
      return {.false_assumption = false_conjunct(k.focus.assertion(), store), .store = store};
    }
    if (!k.at(Op::while_)) continue;
    const bool goes_on = valuation_.holds(k.focus.guard(), store);
    std::size_t& count = turns[k.focus.id()];
    see({k.focus, count, goes_on, store});
    count = goes_on ? count + 1 : 0;
  }
  return {.breaks_triple = k.state.goes_wrong() ||
                           (k.is_final() && !valuation_.holds(program_.post(), k.state.store)),
          .is_cut_short = k.state.stop == Stop::out_of_steps};
} catch (const FormulaTooLarge&) {
  return {};
}

Tracer::Observed Tracer::observe(std::span<const Store> starts) {
  constexpr std::size_t kMaxStates = 600;
  const std::vector<Com> loops = nodes_of<Com>(program_.body(), Op::while_);
  std::unordered_map<NodeId, std::size_t> numbers;
  for (const Com loop : loops) numbers.emplace(loop.id(), numbers.size());

  Observed observed{std::vector<std::vector<Store>>(loops.size())};
  std::vector<std::size_t> offered(loops.size());
  std::vector<std::unordered_set<std::size_t>> hashes(loops.size());
  Rng rng(0);
  const auto watch = [&](const Store& start, std::uint64_t steps, std::size_t density) {
    std::vector<std::size_t> visits(loops.size());
    const Ending ending = follow(
        start,
        [&](const Visit& visit) {
          const std::size_t loop = numbers.at(visit.loop.id());
          // Bounds are met at the ends of a loop, and one long run must not crowd the others out.
          const bool is_at_an_end = visit.turns == 0 || !visit.goes_on;
          const std::size_t share =
              is_at_an_end && visit.turns + 8 > visits[loop] / 4 ? SIZE_MAX : density;
          if (rng.below(++visits[loop]) >= share || !hashes[loop].insert(visit.store.hash()).second)
            return;
          std::vector<Store>& kept = observed.states[loop];
          const std::size_t place = rng.below(++offered[loop]);
          if (kept.size() < kMaxStates) {
            kept.push_back(visit.store);
          } else if (place < kMaxStates) {
            kept[place] = visit.store;
          }
        },
        steps);
    if (ending.breaks_triple) observed.failing = start;
    return ending.is_cut_short;
  };

  // Where no run ends soon, as in counting to 100,000, one long run shows more than many short
  // ones.
  constexpr std::size_t kPatience = 30;
  constexpr std::uint64_t kLongRun = 2'000'000;
  std::size_t cut_short = 0;
  for (std::size_t i = 0; i < starts.size() && !observed.failing; ++i) {
    if (watch(starts[i], kShortRun, 4)) ++cut_short;
    if (i < kPatience || cut_short <= i) continue;
    watch(starts[0], kLongRun, 40);
    break;
  }
  return observed;
}

}  // namespace imp
