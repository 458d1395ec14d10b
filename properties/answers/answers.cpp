#include "properties/answers/answers.hpp"

#include <cstdint>
#include <memory>
#include <utility>

#include "generators/rng.hpp"
#include "generators/steering.hpp"
#include "generators/swarm.hpp"
#include "properties/answers/features.hpp"
#include "properties/answers/solved_store.hpp"
#include "src/core/walk.hpp"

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

/// Of the program alone, so that a change to the other inputs is judged on much the same stores.
Rng rng_for(const Case& c) {
  std::uint64_t hash = 0;
  for_each_node(c.body(), [&](Term t) { hash = Rng(hash + std::uint64_t(t.op())).next(); });
  return Rng(hash);
}

Verdict try_other_stores(const Check& check, const Remembering& memory, const Case& c,
                         Constructs allowed) {
  constexpr std::size_t kStores = 48;
  constexpr int kMostUndecided = 2;  // Each of these has used up a whole budget.
  const std::optional<Program>& optimised = memory.answer.optimised;
  if (optimised && same(optimised->body(), c.body())) return Verdict::holds();

  Case moved = c;
  Verdict found = Verdict::holds();
  int undecided = 0;
  const auto is_decisive = [&](const Store& store, const Run&) {
    moved.store = store;
    const Verdict verdict = check(memory.tools, moved);
    if (verdict.failed()) {
      found = Verdict::fails(verdict.reason());
      found.store = store;
    }
    found.runs += verdict.is_decided() ? 1U : 0U;
    undecided += verdict.kind() == Verdict::Kind::over_budget ? 1 : 0;
    return found.failed() || undecided >= kMostUndecided;
  };
  Rng rng = rng_for(c);
  if (steer_stores(rng, c, allowed, kStores, is_decisive) || !optimised) return found;
  if (std::optional<Store> store = solved_store(c, *optimised)) {
    for (const Var x : store->all()) {
      if (store->has(x)) store->set(x, permitted((*store)[x], c.model, allowed));
    }
    is_decisive(*store, {});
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
  Verdict other = try_other_stores(check, *memory, c, allowed);
  if (other.failed()) return other;
  verdict.runs = other.runs;
  verdict.features = features_of(c, answer);
  return verdict;
}

}  // namespace imp
