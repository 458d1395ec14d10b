#include "harness/report/explain.hpp"

#include <cstdint>
#include <string>
#include <vector>

#include "properties/saved_case.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

/// What a run does to the store, found by running it one step further each time.
std::vector<std::string> store_changes(const Case& c, const Replay& replay) {
  constexpr std::uint64_t kMaxSteps = 1500;
  constexpr std::size_t kMaxChanges = 60;
  std::vector<std::string> changes;
  Store before = c.store;
  for (std::uint64_t steps = 0; steps < kMaxSteps && changes.size() < kMaxChanges; ++steps) {
    const Run run = replay({c.model, {steps, kCaseBudget.bits}});
    for (const Var x : c.store.all()) {
      if (run.store.has(x) && run.store[x] != before[x])
        changes.push_back(c.names()[x] + " = " + abbreviated(run.store[x].str(), 60));
    }
    if (run.stop != Stop::out_of_steps) return changes;
    before = run.store;
  }
  changes.emplace_back("...");
  return changes;
}

}  // namespace

Counterexample describe(const Property& property, const Case& c) {
  Counterexample result;
  result.text = to_line(c.program);
  result.listing = c.text ? c.text->bytes : to_text(compacted(c.program));
  result.tree = to_json_text(c.body(), c.names());
  for (const auto& [name, value] : bindings(c.store, c.names()))
    result.store.emplace_back(name, value.str());
  result.size = size(c.body());
  result.constructs = constructs_of(c.program, c.store, c.model).names();
  result.inputs = describe_inputs(c);
  if (property.inputs.live && c.live == VarSet())
    result.inputs.emplace(result.inputs.end() - 1, "live", "{}");
  result.saved_case = to_text(SavedCase{property.id, c});
  return result;
}

std::vector<Account> accounts_of(const Verdict& verdict) {
  std::vector<Account> accounts;
  for (const Observation& side : verdict.sides()) accounts.push_back({side.who, side.gave});
  return accounts;
}

Counterexample explain(const Property& property, const Case& c, const Verdict& verdict) {
  Counterexample result = describe(property, c);
  result.how = verdict.reason();
  for (auto& [input, value] : result.inputs) {
    if (input == "other store" && !verdict.other_store.empty()) value = verdict.other_store;
  }
  for (const Observation& side : verdict.sides())
    result.accounts.push_back(
        {side.who, side.gave,
         side.replay ? store_changes(c, side.replay) : std::vector<std::string>(), side.text,
         side.start});
  return result;
}

}  // namespace imp
