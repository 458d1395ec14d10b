#include "generators/case.hpp"

#include "src/semantics/quick_run.hpp"
#include "src/support/text.hpp"

namespace imp {

Run reference_run(const Setting& setting, Com c, Store store) {
  return quick_run(setting, c, std::move(store));
}

Run reference_trace(const Setting& setting, Com c, Store store,
                    const SmallStep::Observer& observe) {
  const Evaluator eval;
  return SmallStep().run({eval, setting}, c, std::move(store), observe);
}

bool has_large_value(const Case& c) {
  const Model small{c.model.width() > 0 && c.model.width() < 32 ? c.model.ints : Ints::checked32,
                    c.model.unset, c.model.division};
  for (const Var x : c.store.all()) {
    if (c.store.has(x) && !small.contains(c.store[x])) return true;
  }
  return reference_run({small, kCaseBudget}, c.body(), c.store).stop == Stop::overflow;
}

std::vector<std::pair<std::string, std::string>> describe_inputs(const Case& c) {
  if (c.text) return {{"bytes", as_literal(c.text->bytes)}};
  std::vector<std::pair<std::string, std::string>> inputs = {{"store", show(c.store, c.names())}};
  const auto add = [&](const char* name, const std::string& text) {
    if (!text.empty()) inputs.emplace_back(name, text);
  };
  if (c.other.size() > 0) add("other store", show(c.other, c.names()));
  if (c.live != VarSet()) add("live", show(c.live, c.names()));
  if (!c.ranges.empty()) add("ranges", show(c.ranges, c.names()));
  add("code before", joined(to_text(c.context.before, c.names()), "; "));
  add("code after", joined(to_text(c.context.after, c.names()), "; "));
  std::vector<std::string> stack;
  stack.reserve(c.context.stack.size());
  for (const Int& value : c.context.stack) stack.push_back(value.str());
  add("stack", joined(stack, ", "));
  if (c.choice != 0) add("choice", std::to_string(c.choice));
  add("model", to_flags(c.model));
  return inputs;
}

}  // namespace imp
