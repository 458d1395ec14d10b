#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "fuzz/targets/target.hpp"
#include "properties/faults/fault.hpp"
#include "src/core/walk.hpp"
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

TEST(PlantedFaults, InTheParserAreCaughtByBothOfItsTargets) {
  for (const char* id :
       {"parser.swapped_precedence", "parser.and_as_loose_as_or", "parser.subtraction_to_the_right",
        "parser.greedy_not", "printer.bare_right_operand", "printer.flattened_sequence"}) {
    EXPECT_TRUE(seeds_expose("parser_bytes", find_fault(id).toolchain())) << id;
    EXPECT_TRUE(seeds_expose("parser_tokens", find_fault(id).toolchain())) << id;
  }
}

TEST(PlantedFaults, InEitherMachineAreCaught) {
  for (const char* id : {"machine.ble_as_blt", "fast_vm.shift_when_truncating"}) {
    EXPECT_TRUE(seeds_expose("machine", find_fault(id).toolchain())) << id;
  }
}

TEST(PlantedFaults, InTheNativeEngineAreCaught) {
  if (const auto reason = native_skip_reason()) GTEST_SKIP() << *reason;
  for (const char* id :
       {"native.product_unchecked", "native.skipped_code_counted", "native.unsigned_immediate"}) {
    EXPECT_TRUE(seeds_expose("native", find_fault(id).toolchain())) << id;
  }
}

/// Changes the seeds as a fuzzer with no feedback would. Gives the first input that fails.
std::optional<std::string> fuzz_blindly(impcheck::detail::Fuzzer& fuzzer, std::uint64_t runs) {
  std::vector<std::string> inputs = inputs_in("fuzz/theorems");
  std::ranges::sort(inputs);
  for (std::uint64_t run = 0; run < runs; ++run) {
    std::string& input = inputs[run % inputs.size()];
    input = run % 5 == 0 ? fuzzer.cross(input, inputs[0], run) : fuzzer.mutate(input, run, nullptr);
    EXPECT_NO_THROW(read_saved_case({"input", input})) << input;
    if (fuzzer.test(input)) return input;
  }
  return std::nullopt;
}

TEST(FuzzCorpus, HasNoFindingAfterMutation) {
  EXPECT_EQ(fuzz_blindly(*theorem_fuzzer(Toolchain()), 1000), std::nullopt);
}

TEST(PlantedFaults, InTheCompilerBecomeSmallCases) {
  for (const char* id : {"compiler.back_jump_off_by_one", "compiler.operands_swapped",
                         "compiler.no_jump_over_else"}) {
    const auto fuzzer = theorem_fuzzer(find_fault(id).toolchain());
    const std::string input = fuzz_blindly(*fuzzer, 5000).value_or("");
    ASSERT_NE(input, "") << id;
    const TemporaryDirectory directory;
    fuzzer->shrink(input, directory.path() / "");
    const std::string file =
        read_bytes(std::filesystem::directory_iterator(directory.path())->path());
    EXPECT_LE(size(read_saved_case({id, file}).c.body()), 12U) << file;
    EXPECT_NE(fuzzer->test(file), std::nullopt) << file;
    EXPECT_EQ(fuzz_theorems(Toolchain(), file), std::nullopt) << file;
  }
}

}  // namespace
}  // namespace imp
