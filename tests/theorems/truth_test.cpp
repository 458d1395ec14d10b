// What a report says of a run, running that text from that store gives.
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include <gtest/gtest.h>

#include "harness/report/explain.hpp"
#include "properties/faults/fault.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// From `{x = 1, y = 2}`.
Store store_of(std::string_view text, Names& names, Unset unset) {
  Store store(names.size(), unset);
  for (const std::string_view pair : split(text.substr(1, text.size() - 2), ',')) {
    const std::vector<std::string_view> sides = split(pair, '=');
    const Var x = names.intern(sides[0]);
    store.extend(names.size(), unset);
    store.set(x, Int::parse(sides[1]).value_or(0));
  }
  return store;
}

/// Whether some engine of the faulty tool chain gives what `side` says.
bool is_reproduced(const Toolchain& tools, const Case& c, const Counterexample& shown,
                   const Account& side) {
  std::string text = side.text.empty() ? shown.text : side.text;
  if (side.who == "the optimised program") text = shown.accounts.back().gave;
  Program program = blank_like(c.program);
  const Program read = parse(text);
  program.set_body(transplant(read.body(), read.names, program));
  const Store start = store_of(side.start.empty() ? shown.inputs.front().second : side.start,
                               program.names, c.model.unset);
  return std::ranges::any_of(kEvery<Engine>, [&](Engine engine) {
    return show(tools.run(engine, setting_of(c), program.body(), start), program.names) ==
           side.gave;
  });
}

TEST(Truth, EveryRunInAReportOfASeededFaultCanBeRepeated) {
  std::size_t runs = 0;
  for (const Fault& fault : faults()) {
    const SavedCase known = fault.smallest_known().value_or(SavedCase());
    const Property* const property = find_property(known.property);
    ASSERT_NE(property, nullptr) << fault.id;
    const Toolchain tools = fault.toolchain();
    const Counterexample shown = explain(*property, known.c, property->judge(tools, known.c));
    for (const Account& side : shown.accounts) {
      const bool is_run = side.gave.starts_with("terminates") ||
                          side.gave.starts_with("diverges") || side.gave.starts_with("goes wrong");
      // These are no engine's runs: a derivation, or one side of an equation.
      const bool is_built = side.who == "the derivation" || side.who == "the right side" ||
                            side.who == "an iterate" || side.who == "the interpreter with fuel";
      if (!is_run || is_built) continue;
      ++runs;
      EXPECT_TRUE(is_reproduced(tools, known.c, shown, side))
          << fault.id << ": " << side.who << " " << side.gave;
    }
  }
  EXPECT_GE(runs, 60U);
}

}  // namespace
}  // namespace imp
