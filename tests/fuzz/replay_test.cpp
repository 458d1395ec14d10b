#include <algorithm>
#include <filesystem>
#include <memory>
#include <vector>

#include <gtest/gtest.h>

#include "fuzz/targets/target.hpp"
#include "properties/faults/fault.hpp"
#include "src/syntax/walk.hpp"
#include "tests/support/shell.hpp"

namespace imp {
namespace {

std::vector<std::string> inputs_in(const std::string& folder) {
  std::vector<std::string> inputs;
  for (const auto& file : std::filesystem::directory_iterator(project_file("corpus/" + folder))) {
    inputs.push_back(read_bytes(file.path().string()));
  }
  return inputs;
}

bool seeds_expose(const std::string& target, const Toolchain& tools) {
  return std::ranges::any_of(inputs_in("fuzz/" + target), [&](const std::string& input) {
    return find_oracle(target)(tools, input).has_value();
  });
}

template <class Pass, class Fault>
Toolchain planted() {
  Toolchain tools;
  tools.replace<Pass>(std::make_shared<Fault>());
  return tools;
}

TEST(FuzzCorpus, HasNoFinding) {
  for (const FuzzTarget& target : fuzz_targets()) {
    const std::vector<std::string> inputs = inputs_in("fuzz/" + std::string(target.name));
    EXPECT_FALSE(inputs.empty()) << target.name;
    for (const std::string& input : inputs) {
      EXPECT_EQ(target.oracle(Toolchain(), input), std::nullopt) << target.name << ": " << input;
    }
  }
}

TEST(FuzzCorpus, HasNoFindingInAnyPrefixOfADialect) {
  const Toolchain tools;
  for (std::string input : inputs_in("dialects")) {
    for (; !input.empty(); input.pop_back()) {
      ASSERT_EQ(fuzz_parser_bytes(tools, input), std::nullopt) << input;
    }
  }
}

struct SubtractionGroupsRight final : Grammar {
  [[nodiscard]] bool groups_to_the_right(Op op) const override {
    return op == Op::sub || Grammar::groups_to_the_right(op);
  }
};

struct AndIsAsLooseAsOr final : Grammar {
  [[nodiscard]] Level level(Op op) const override {
    return Grammar::level(op == Op::and_ ? Op::or_ : op);
  }
};

struct NotReachesOverAnd final : Grammar {
  [[nodiscard]] Level scope_of_not() const override { return Level::conjunction; }
};

struct GroupsAreNotPrinted final : Printer {
  [[nodiscard]] bool needs_group(Term /*statement*/) const override { return false; }
};

TEST(PlantedFaults, InTheParserAreCaughtByBothOfItsTargets) {
  for (const std::string target : {"parser_bytes", "parser_tokens"}) {
    EXPECT_TRUE(seeds_expose(target, planted<Grammar, SubtractionGroupsRight>())) << target;
    EXPECT_TRUE(seeds_expose(target, planted<Grammar, AndIsAsLooseAsOr>())) << target;
    EXPECT_TRUE(seeds_expose(target, planted<Grammar, NotReachesOverAnd>())) << target;
    EXPECT_TRUE(seeds_expose(target, planted<Printer, GroupsAreNotPrinted>())) << target;
  }
}

class ConditionsAreSwapped final : public Machine {
  [[nodiscard]] bool trans_condition(Op op, const Int& n1, const Int& n2) const override {
    return Machine::trans_condition(op, n2, n1);
  }
};

TEST(PlantedFaults, InAMachineAreCaught) {
  EXPECT_TRUE(seeds_expose("machine", planted<Machine, ConditionsAreSwapped>()));
}

/// Mutates the seeds as a fuzzer with no feedback would, up to the first finding.
FuzzFinding fuzz_theorems_blindly(const Toolchain& tools, std::uint64_t runs) {
  std::vector<std::string> inputs = inputs_in("fuzz/theorems");
  std::ranges::sort(inputs);
  for (std::uint64_t run = 0; run < runs; ++run) {
    const std::string input = mutate_theorem_case(inputs[run % inputs.size()], kMaxFuzzBytes, run);
    if (FuzzFinding finding = fuzz_theorems(tools, input)) return finding;
  }
  return std::nullopt;
}

TEST(FuzzCorpus, HasNoFindingAfterMutation) {
  EXPECT_EQ(fuzz_theorems_blindly(Toolchain(), 200), std::nullopt);
}

TEST(PlantedFaults, InTheCompilerBecomeSmallCases) {
  for (const char* id : {"compiler.back_jump_off_by_one", "compiler.operands_swapped",
                         "compiler.no_jump_over_else"}) {
    const Toolchain tools = find_fault(id).toolchain();
    const std::string finding = fuzz_theorems_blindly(tools, 2000).value_or("");
    ASSERT_NE(finding, "") << id;
    const std::string file = finding.substr(finding.find('\n') + 1);
    EXPECT_LE(size(read_saved_case({id, file}).c.body()), 12U) << file;
    EXPECT_NE(fuzz_theorems(tools, file), std::nullopt) << file;
    EXPECT_EQ(fuzz_theorems(Toolchain(), file), std::nullopt) << file;
  }
}

}  // namespace
}  // namespace imp
