#include "generators/stores.hpp"

#include <cstdint>
#include <utility>

#include "generators/swarm.hpp"
#include "src/absint/annotate.hpp"
#include "src/absint/intervals.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {

StoreSampler::StoreSampler(const Program& program, Model model, Constructs allowed)
    : program_(program),
      model_(model),
      allowed_(allowed),
      ranges_(AnalyserFor<Intervals>{Analyser<Intervals>(), Intervals(), model}.ranges_of(
          program.pre(), program.names.size())),
      always_set_(program.declared | named_variables(program.pre())),
      tests_(nodes_where(program.body(), is_comparison)),
      equations_(nodes_of(program.pre(), Op::eq)) {
  program.for_each_part([&](Term part) {
    for (const Term literal : nodes_of(part, Op::num)) constants_.push_back(literal.value());
  });
}

Int StoreSampler::value(Rng& rng, const Interval& range, std::size_t edge_percent) const {
  Int n = rng.percent(25) ? rng.between(-20, 60) : draw_value(rng, model_, allowed_, edge_percent);
  if (!constants_.empty() && rng.percent(25)) {
    n = rng.pick(constants_);
    n = rng.percent(70) ? n + rng.between(-1, 1) : related_value(rng, n);
  }
  if (!range.contains(n) && !range.is_empty()) {
    const bool from_below = !range.high.is_finite() || (range.low.is_finite() && rng.coin());
    n = from_below ? range.low.value() + abs(n) : range.high.value() - abs(n);
    if (!range.contains(n)) n = from_below ? range.low.value() : range.high.value();
  }
  return permitted(std::move(n), model_, allowed_);
}

// One step of Newton's method on `left - right`, which is exact where that is linear.
void StoreSampler::steer(Rng& rng, Term comparison, std::int64_t slack, Store& store) const {
  const std::vector<Var> variables = named_variables(comparison).elements();
  if (variables.empty()) return;
  const Var x = rng.pick(variables);
  if (!store.has(x)) return;
  Valuation valuation(model_);
  const auto gap = [&] {
    return valuation.value(comparison.left(), store) - valuation.value(comparison.right(), store);
  };
  const Int start = store[x];
  Int best = start;
  try {
    const Int here = gap();
    store.set(x, start + 1);
    if (const Int slope = gap() - here; slope != 0)
      best = start - quotient(here, slope, Division::floor) + slack;
  } catch (const FormulaTooLarge&) {
    best = start;
  }
  store.set(x, permitted(std::move(best), model_, allowed_));
}

Store StoreSampler::draw(Rng& rng) const {
  Store store(program_.names.size(), Unset::zero);
  const std::size_t edge_percent = rng.percent(20) ? 40 : 0;
  const bool leaves_some_unset = model_.unset != Unset::zero && rng.percent(20);
  for (const Var x : store.all()) {
    store.set(x, value(rng, ranges_[index(x)], edge_percent));
    if (leaves_some_unset && !always_set_.contains(x) && rng.coin()) store.unset(x);
  }
  while (!tests_.empty() && rng.percent(45)) {
    const Term test = rng.pick(tests_);
    steer(rng, test, rng.coin() ? 0 : rng.between(-1, 1), store);
  }
  for (const Term equation : equations_) steer(rng, equation, 0, store);
  return store;
}

std::optional<Store> StoreSampler::draw_satisfying(Rng& rng) const {
  Valuation valuation(model_);
  for (int attempt = 0; attempt < 12; ++attempt) {
    Store store = draw(rng);
    try {
      if (valuation.holds(program_.pre(), store)) return store;
    } catch (const FormulaTooLarge&) {
      return std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace imp
