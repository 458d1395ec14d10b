#include "verifier/pair_witness.hpp"

#include <algorithm>
#include <cstdint>

#include "verifier/assumptions.hpp"

namespace imp {
namespace {

bool has_stopped(const Run& run) { return run.terminates() || run.goes_wrong(); }

}  // namespace

std::optional<Attempt> PairWitness::unless_assumed(const Store& start, Budget budget) const {
  using enum Attempt::Result;
  if (!pair_.assumes()) return std::nullopt;
  const auto of = [&](std::size_t side) {
    return follow_assumptions(passes_, {model_, budget}, pair_.body(side),
                              pair_.start_of(side, start));
  };
  const std::array sides = {of(0), of(1)};
  if (std::ranges::count(sides, Assumptions::broken) > 0) return Attempt{excluded, 0};
  if (std::ranges::count(sides, Assumptions::unknown) > 0) return Attempt{undecided, budget.steps};
  return std::nullopt;
}

std::array<Printed, 2> PairWitness::printed(const Store& start, const std::array<Run, 2>& runs,
                                            Budget budget) const {
  const auto of = [&](std::size_t side) {
    const Com body = pair_.body(side);
    const Store own = pair_.start_of(side, start);
    Setting enough{model_, {UINT64_MAX, budget.bits}};
    // A run that diverges may come to its cycle late, and is followed round that more than once.
    const std::uint64_t to_cycle =
        runs[side].diverges() ? passes_.small_step.run({passes_.evaluator, enough}, body, own).steps
                              : 0;
    if (!has_stopped(runs[side]))
      enough.budget.steps = std::max(kSearchBudgets[0].steps, 2 * to_cycle);
    return printed_by(passes_, enough, body, own);
  };
  return {of(0), of(1)};
}

Attempt PairWitness::disagree(const Store& start, Budget budget) const {
  using enum Attempt::Result;
  if (const std::optional<Attempt> early = unless_assumed(start, budget)) return *early;
  const auto [a, b] = pair_.run(passes_, {model_, budget}, start);
  const std::uint64_t steps = a.steps + b.steps;
  if (pair_.agreement() == Agreement::refinement && (a.goes_wrong() || a.is_unknown()))
    return {a.goes_wrong() ? excluded : undecided, steps};
  if (pair_.prints()) {
    const auto [first, second] = printed(start, {a, b}, budget);
    if (print_differently(first, has_stopped(a), second, has_stopped(b))) return {fails, steps};
    // Of two runs that print for ever, only the beginning was compared.
    if (a.diverges() && b.diverges() && first.size() != second.size()) return {undecided, steps};
  }
  if (a.is_unknown() || b.is_unknown()) return {undecided, steps};
  const bool is_same =
      a.outcome() == b.outcome() && (!a.terminates() || agree(observed_, a.store, b.store));
  return {is_same ? passes : fails, steps};
}

Attempt PairWitness::one_goes_on(const Store& start, Budget budget) const {
  using enum Attempt::Result;
  if (const auto early = unless_assumed(start, budget); early && early->result == excluded)
    return *early;
  const auto [a, b] = pair_.run(passes_, {model_, budget}, start);
  if (pair_.agreement() == Agreement::refinement && a.goes_wrong())
    return {excluded, a.steps + b.steps};
  const bool is_lopsided = a.is_unknown() != b.is_unknown() && !a.diverges() && !b.diverges();
  return {is_lopsided ? fails : passes, a.steps + b.steps};
}

PairWitness::Example PairWitness::example(const Store& start, Budget most) const {
  Example example{start, {}};
  for (const Budget budget : budgets_up_to(most)) {
    example.runs = pair_.run(passes_, {model_, budget}, start);
    if (pair_.prints()) example.printed = printed(start, example.runs, budget);
    const auto& [a, b] = example.runs;
    // The greatest budget can take seconds, and output that differs needs no outcome beside it.
    const bool shows_enough =
        budget.steps > kSearchBudgets[0].steps &&
        print_differently(example.printed[0], has_stopped(a), example.printed[1], has_stopped(b));
    if (shows_enough || (!a.is_unknown() && !b.is_unknown())) break;
  }
  return example;
}

}  // namespace imp
