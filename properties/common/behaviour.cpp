#include "properties/common/behaviour.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/core/walk.hpp"

namespace imp {
namespace {

bool same_values(const Case& c, const Store& s, const Store& t, const VarSet* observed) {
  for (const Var x : c.store.all()) {
    if ((observed == nullptr || observed->contains(x)) && s[x] != t[x]) return false;
  }
  return true;
}

}  // namespace

Behaviour run_by(Engine engine, const Toolchain& tools, const Case& c, const Setting& setting) {
  return {name(engine), setting, [&tools, &c, engine](const Setting& s) {
            return tools.run(engine, s, c.body(), c.store);
          }};
}

Setting ample_for(const Case& c, const Run& first, std::uint64_t cost) {
  // Engines notice a repeated configuration at different moments.
  const std::uint64_t steps = first.diverges() ? (16 * first.steps) + 20'000 : first.steps + 16;
  return {c.model, {.steps = steps * cost, .bits = kCaseBudget.bits}};
}

Verdict alike(const Case& c, const Behaviour& expected, const Behaviour& actual,
              Strictness strictness, const VarSet* observed) {
  if (expected.is_unknown()) return Verdict::over_budget();
  if (actual.is_unknown() && (expected.diverges() || strictness == Strictness::outside))
    return Verdict::over_budget();
  const bool ends_alike = strictness == Strictness::exact ? expected.stop == actual.stop
                                                          : expected.outcome() == actual.outcome();
  if (ends_alike &&
      (!expected.terminates() || same_values(c, expected.store, actual.store, observed)))
    return Verdict::holds();
  return Verdict::fails(kRunsDiffer, {expected.side(c.names()), actual.side(c.names())});
}

Verdict alike_by(Engine engine, const Toolchain& tools, const Case& c, const Behaviour& first) {
  if (first.is_unknown()) return Verdict::over_budget();
  return alike(c, first, run_by(engine, tools, c, ample_for(c, first)));
}

std::vector<Bexp> guards_of(const Case& c) {
  std::vector<Bexp> guards;
  for (const Com s : nodes_where<Com>(c.body(), has_guard)) guards.push_back(s.guard());
  return guards;
}

std::vector<Aexp> expressions_of(const Case& c) {
  std::vector<Aexp> expressions;
  for (const Com s : nodes_where<Com>(c.body(), is_command)) {
    if (s.is(Op::assign)) expressions.push_back(s.expression());
    for (const Bexp b : nodes_where<Bexp>(has_guard(s.op()) ? s.guard() : Bexp(), is_comparison))
      expressions.insert(expressions.end(), {b.lhs(), b.rhs()});
  }
  return expressions;
}

Evaluation evaluate(const Toolchain& tools, Model model, Term t, const Store& store) {
  Execution s({model, kCaseBudget}, store);
  const auto& eval = tools.rules<Evaluator>();
  Int value = is_expression(t.op()) ? eval.aeval(Aexp(t), s) : Int(eval.beval(Bexp(t), s) ? 1 : 0);
  return {s.stop, s.running() ? std::move(value) : Int()};
}

std::string show(const Evaluation& evaluation) {
  return evaluation.stop == Stop::none ? evaluation.value.str()
                                       : "no value (" + std::string(name(evaluation.stop)) + ")";
}

Verdict same_value(const Case& c, Term t, std::string_view first, const Evaluation& expected,
                   std::string_view second, const Evaluation& actual) {
  if (outcome_of(expected.stop) == Outcome::unknown) return Verdict::over_budget();
  if (expected == actual) return Verdict::holds();
  return Verdict::fails("the two values differ", {{"the term", to_short_line(t, c.program)},
                                                  {std::string(first), show(expected)},
                                                  {std::string(second), show(actual)}});
}

Store scrambled_outside(const VarSet& kept, const Case& c) {
  Store store = c.store;
  for (const Var x : Variables{std::min(store.size(), c.other.size())}) {
    if (!kept.contains(x)) store.set(x, c.other[x]);
  }
  return store;
}

Verdict with_other_store(Verdict verdict, const Case& c, const Store& other) {
  if (verdict.failed()) verdict.other_store = show(other, c.names());
  return verdict;
}

Verdict started(Verdict verdict, const Case& c, Start first, Start second) {
  for (std::size_t i = 0; i < std::min<std::size_t>(2, verdict.sides().size()); ++i) {
    const auto [command, store] = i == 0 ? first : second;
    if (command && !same(command, c.body())) verdict.sides()[i].text = to_line(command, c.program);
    if (store != nullptr && *store != c.store) verdict.sides()[i].start = show(*store, c.names());
  }
  return verdict;
}

std::optional<LoopEntry> reached_loop(const Case& c) {
  std::vector<LoopEntry> entries;
  const Budget budget{.steps = 300 + c.program.tree.size(), .bits = kCaseBudget.bits};
  reference_trace({c.model, budget}, c.body(), c.store, [&](const Configuration& k, auto) {
    const auto is_this = [&](const LoopEntry& entry) { return entry.loop.id() == k.focus.id(); };
    if (k.at(Op::while_) && std::ranges::none_of(entries, is_this))
      entries.push_back({k.focus, k.state.store});
  });
  if (entries.empty()) return std::nullopt;
  return std::move(entries[c.choice % entries.size()]);
}

}  // namespace imp
