#include "properties/common/pairs.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "properties/common/planted.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

/// Up to three counting loops over five variables, which can often be fused or kept in step.
Program short_loops(Rng& rng) {
  Program program;
  program.names = Names::standard(5);
  Tree& tree = program.tree;
  const auto step = [&](Var x, Term by) {
    return tree.assign(x, tree.make(Op::add, tree.var(x), by));
  };
  const auto update = [&](Var counter) {
    const Var target = Var(rng.below(3));
    return step(target, tree.var(rng.coin() ? counter : Var(rng.below(5))));
  };
  const std::int64_t turns = rng.between(0, 3);
  const bool resets_counters = rng.percent(70);
  std::vector<Term> parts = {tree.assign(Var{3}, tree.num(0)), tree.assign(Var{4}, tree.num(0))};
  for (std::size_t loops = 1 + rng.below(3); loops > 0; --loops) {
    const Var i = Var(3 + ((resets_counters ? rng.below(2) : loops) % 2));
    if (rng.percent(resets_counters ? 15 : 60)) parts.push_back(update(i));
    if (resets_counters) parts.push_back(tree.assign(i, tree.num(rng.percent(85) ? 0 : 1)));
    const Term guard = tree.make(Op::lt, tree.var(i), tree.num(turns));
    const Term work = update(i);
    parts.push_back(tree.while_(guard, tree.seq(work, step(i, tree.num(1)))));
    if (!rng.percent(20)) continue;
    const Term test = tree.make(Op::gt, tree.var(Var{}), tree.num(0));
    parts.back() = tree.if_(test, parts.back(), update(i));
  }
  if (rng.coin()) parts.push_back(update(Var{}));
  program.set_body(tree.sequence(parts));
  return program;
}

/// `program`, at times with a `print`, an `assume`, a declaration or a precondition.
Program with_extras(Rng& rng, Program program) {
  Tree& tree = program.tree;
  const auto variable = [&] { return tree.var(Var(rng.below(program.names.size()))); };
  const auto add = [&](Term c) { program.set_body(with_statement(rng, tree, program.body(), c)); };
  const bool is_talkative = rng.percent(20);
  while (rng.percent(is_talkative ? 65 : 15))
    add(tree.make(Op::print,
                  rng.coin() ? variable() : tree.make(Op::div, tree.num(6), variable())));
  if (rng.percent(is_talkative ? 40 : 5)) add_assumption(rng, program);
  if (rng.percent(20)) program.declared.insert(variable().var());
  if (rng.percent(5)) program.set_pre(tree.make(Op::ne, variable(), tree.num(2)));
  return program;
}

}  // namespace

std::array<Program, 2> draw_pair(Rng& rng, const Case& c) {
  if (c.names().size() == 0 || rng.percent(40))
    return {with_extras(rng, short_loops(rng)), with_extras(rng, short_loops(rng))};
  const Program first = with_extras(rng, erased(c.program));
  Program second = blank_like(first);
  second.set_body(rng.percent(10)
                      ? first.body()
                      : with_one_slip(rng, second.tree, first.body(), first.names.size()));
  return {first, rng.percent(20) ? with_extras(rng, second) : second};
}

std::optional<bool> can_be_told_apart(const plain::Trace& a, const plain::Trace& b,
                                      const VarSet& observed) {
  if (!a.keeps_assumptions || !b.keeps_assumptions) return false;
  const auto [in_a, in_b] = std::ranges::mismatch(a.printed, b.printed);
  if (in_a != a.printed.end() && in_b != b.printed.end()) return true;
  if (a.is_unknown() || b.is_unknown()) return std::nullopt;
  if (a.terminates() != b.terminates() || a.diverges() != b.diverges()) return true;
  // A run was followed once round its cycle, so one that has printed nothing never will.
  if (a.diverges() && !a.printed.empty() && !b.printed.empty()) return std::nullopt;
  if (a.printed != b.printed) return true;
  for (std::size_t i = 0; a.terminates() && i < a.store.size(); ++i) {
    if (observed.contains(Var(i)) && a.store[i] != b.store[i]) return true;
  }
  return false;
}

bool covers(const Equivalence& result, const plain::Trace& a, const plain::Trace& b) {
  return result.verdict == Equivalence::Verdict::proved ||
         (result.turns && !a.diverges() && !b.diverges() &&
          std::max(a.most_turns, b.most_turns) <= *result.turns);
}

bool says_what_it_rests_on(const Equivalence& result) {
  if (result.verdict != Equivalence::Verdict::no_difference_found) return true;
  const StoreSearch::Counts& counts = result.counts;
  return counts.decided > 0 &&
         result.reason.starts_with(fmt::format("they agree on {} stores, and {} more",
                                               counts.decided, counts.stores - counts.decided)) &&
         (result.reason.find("Z3 shows") != std::string::npos) == result.turns.has_value();
}

PlainPair::PlainPair(Model model, const std::array<Program, 2>& sources, const Names& names)
    : model_(model) {
  for (std::size_t side = 0; side < 2; ++side) {
    const Program& source = sources[side];
    Program& program = programs_[side];
    program.names = names;
    program.set_body(transplant(source.body(), source.names, program));
    program.set_pre(transplant(source.pre(), source.names, program));
    for (const Var x : source.declared.elements())
      program.declared.insert(program.names.intern(source.names[x]));
  }
}

bool PlainPair::admits(const plain::Values& start) const {
  return is_start(model_, programs_[0], {}, start) && is_start(model_, programs_[1], {}, start);
}

plain::Trace PlainPair::run(std::size_t side, plain::Values start, std::uint64_t max_steps) const {
  for (const Var x : programs_[side].declared.elements())
    start[index(x)] = start[index(x)].value_or(0);
  return plain::run(model_, programs_[side].body(), std::move(start), max_steps);
}

Verdict PlainPair::fails(std::string_view how, const plain::Values& start) const {
  const Names& names = programs_[0].names;
  return Verdict::fails(how, {{"one program", abbreviated(to_line(programs_[0]), 2000)},
                              {"the other", abbreviated(to_line(programs_[1]), 2000)},
                              {"the store", show(plain::to_store(start), names)},
                              {"one plain run", plain::show(run(0, start), names)},
                              {"the other's", plain::show(run(1, start), names)}});
}

Verdict PlainPair::really_differ(const Equivalence& result, const VarSet& observed) const {
  if (!result.example) return Verdict::fails("a difference comes without a store");
  const plain::Values start = plain::values(result.example->start);
  if (!admits(start)) return fails("the store of the difference is not one to start from", start);
  const std::array runs = {run(0, start), run(1, start)};
  const std::optional<bool> differs = can_be_told_apart(runs[0], runs[1], observed);
  if (!differs) return Verdict::over_budget();
  for (std::size_t side = 0; side < 2; ++side) {
    if (runs[side].terminates() &&
        runs[side].printed.size() != result.example->printed[side].size())
      return fails("the difference is shown with other output", start);
  }
  return *differs ? Verdict::holds() : fails("runs that agree are said to differ", start);
}

DrawnPair::DrawnPair(Rng& rng, const Case& c)
    : sources(draw_pair(rng, c)),
      pair(sources[0], sources[1]),
      oracle(c.model, sources, pair.names()),
      start(store_by_name(c, pair.names(), rng)) {}

VarSet most_of(Rng& rng, Variables variables) {
  VarSet most;
  for (const Var x : variables) most.insert(x);
  most.erase(Var(rng.below(variables.count + 1)));
  return most;
}

}  // namespace imp
