#include "fuzz/targets/target.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "properties/faults/fault.hpp"

namespace imp {

std::span<const FuzzTarget> fuzz_targets() {
  static constexpr auto kTargets = std::to_array<FuzzTarget>({
      {"parser_bytes", fuzz_parser_bytes},
      {"parser_tokens", fuzz_parser_tokens},
      {"c_bytes", fuzz_c_bytes},
      {"machine", fuzz_machine},
      {"native", fuzz_native},
      {"answers", fuzz_answers},
      {"saved_cases", fuzz_saved_cases},
      {"theorems", fuzz_theorems},
  });
  return kTargets;
}

Oracle find_oracle(std::string_view name) {
  const auto found = std::ranges::find(fuzz_targets(), name, &FuzzTarget::name);
  if (found == fuzz_targets().end())
    throw InputError("no fuzz target is named " + std::string(name));
  return found->oracle;
}

const Toolchain& fuzzed_toolchain() {
  static const Toolchain tools = [] {
    const char* fault = std::getenv("IMPCHECK_FUZZ_FAULT");
    return fault == nullptr ? Toolchain() : find_fault(fault).toolchain();
  }();
  return tools;
}

}  // namespace imp
