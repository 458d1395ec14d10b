#include "properties/theorems/answers.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "generators/rng.hpp"
#include "generators/steering.hpp"
#include "properties/theorems/features.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/prover.hpp"
#include "src/logic/unroll.hpp"

namespace imp {
namespace {

/// A tool chain that puts its first question to the implementation, and then repeats the answer.
struct Remembering {
  explicit Remembering(const Toolchain& real) : tools(real) {
    Operations operations = real.outside();
    if (operations.compile) {
      operations.compile = [this, &real](Model model, const Program& program, Names& names) {
        if (!answer.code) {
          answer.code_names = names;
          answer.code = real.compile(model, program, answer.code_names);
        }
        names = answer.code_names;
        return *answer.code;
      };
    }
    if (operations.optimize) {
      operations.optimize = [this, &real](Model model, const Program& program, const VarSet& live) {
        if (!answer.optimised) answer.optimised = real.optimize(model, program, live);
        return *answer.optimised;
      };
    }
    if (operations.analyze) {
      operations.analyze = [this, &real](Model model, const Program& program, const Ranges& start) {
        if (!std::exchange(answer.is_analysed, true))
          answer.ranges = real.analyze(model, program, start);
        return answer.ranges;
      };
    }
    tools.replace(std::move(operations));
  }

  Toolchain tools;
  OutsideAnswer answer;
};

bool is_small_and_linear(Com c) {
  constexpr std::size_t kLargest = 80;
  return size(c) <= kLargest && loop_depth(c) <= 1 &&
         std::ranges::none_of(nodes_where(c, has_kind<Arithmetic>), [](Term t) {
           if (t.is(Op::add) || t.is(Op::sub) || t.right().is(Op::num)) return false;
           return !t.is(Op::mul) || !t.left().is(Op::num);
         });
}

/// A store from which the source terminates, and the optimised program goes wrong or gives a live
/// variable another value: the question of `equiv`, for runs of a few turns.
std::optional<Store> solve_for_difference(const Case& c, const Program& optimised,
                                          Constructs allowed) try {
  constexpr std::size_t kTurns = 2;
  Tree tree;
  const Com source(tree.copy(c.body()));
  const Com target(tree.copy(optimised.body()));
  VarSet given;
  for (const Var x : optimised.names.all()) given.insert(x);
  Unroller unroller(tree, c.model, optimised.names.size(), given);
  const Unrolled a = unroller.unroll(source, {}, kTurns);
  const Unrolled b = unroller.unroll(target, {}, kTurns);

  std::vector<Term> agreements;
  for (const Var x : c.live.elements()) agreements.push_back(unroller.agree(x, a.end, b.end));
  const Term ends_otherwise = both(tree, b.end.path, tree.make(Op::not_, all_of(tree, agreements)));
  std::vector<Term> facts = {unroller.starts_in({}), a.end.path,
                             tree.make(Op::or_, b.goes_wrong, ends_otherwise)};
  for (const Var x : optimised.names.all()) {
    // The optimiser's own variables start at 0.
    const Term variable = tree.var(x);
    if (index(x) >= c.store.size()) facts.push_back(tree.make(Op::eq, variable, tree.num(0)));
  }
  const Prover::Answer answer = Prover(c.model, optimised.names, Effort::quick)
                                    .prove(tree.make(Op::not_, all_of(tree, facts)));
  if (answer.validity != Validity::invalid) return std::nullopt;
  const Store solution = unroller.start_of(answer.counterexample);
  Store store = c.store;
  for (const Var x : store.all()) store.set(x, solution[x]);
  return allowed.has_all(constructs_of(c.program, store, c.model)) ? std::optional(store)
                                                                   : std::nullopt;
} catch (const FormulaTooLarge&) {
  return std::nullopt;
}

/// Of the program alone, so that a change to the other inputs is judged on much the same stores.
Rng rng_for(const Case& c) {
  std::uint64_t hash = 0;
  for_each_node(c.body(), [&](Term t) { hash = Rng(hash + std::uint64_t(t.op())).next(); });
  return Rng(hash);
}

Verdict try_other_stores(const Check& check, const Remembering& memory, const Case& c,
                         Constructs allowed) {
  constexpr std::size_t kStores = 48;
  constexpr std::size_t kSolverTurn = 32;  // Z3 costs as much as many cases do.
  constexpr int kMostUndecided = 2;        // Each of these has used up a whole budget.
  const std::optional<Program>& optimised = memory.answer.optimised;
  if (optimised && same(optimised->body(), c.body())) return Verdict::holds();

  Case moved = c;
  Verdict found = Verdict::holds();
  int undecided = 0;
  const auto is_decisive = [&](const Store& store) {
    moved.store = store;
    const Verdict verdict = check(memory.tools, moved);
    if (verdict.failed()) {
      found = Verdict::fails(verdict.reason());
      found.store = store;
    }
    undecided += verdict.kind() == Verdict::Kind::over_budget ? 1 : 0;
    return found.failed() || undecided >= kMostUndecided;
  };
  Rng rng = rng_for(c);
  const bool is_solvers_turn = rng.below(kSolverTurn) == 0;
  if (steer_stores(rng, c, allowed, kStores,
                   [&](const Store& store, const Run&) { return is_decisive(store); }))
    return found;
  if (is_solvers_turn && optimised && is_small_and_linear(c.body()) &&
      is_small_and_linear(optimised->body())) {
    if (const std::optional<Store> store = solve_for_difference(c, *optimised, allowed))
      is_decisive(*store);
  }
  return found;
}

}  // namespace

Verdict check_on_many_stores(const Check& check, const Toolchain& tools, const Case& c,
                             Constructs allowed) {
  const Operations& outside = tools.outside();
  if (!outside.compile && !outside.optimize && !outside.analyze) return check(tools, c);
  const auto memory = std::make_shared<Remembering>(tools);
  Verdict verdict = check(memory->tools, c);
  for (Observation& side : verdict.sides()) {
    // A replay runs on the tool chain, which must live as long.
    if (side.replay)
      side.replay = [memory, replay = std::move(side.replay)](const Setting& s) {
        return replay(s);
      };
  }
  const OutsideAnswer& answer = memory->answer;
  if (verdict.failed() || !(answer.code || answer.optimised || answer.is_analysed)) return verdict;
  if (Verdict other = try_other_stores(check, *memory, c, allowed); other.failed()) return other;
  verdict.features = features_of(c, answer);
  return verdict;
}

}  // namespace imp
