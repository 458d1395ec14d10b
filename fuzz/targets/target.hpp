#pragma once

// A fuzz target is an oracle: a function from any bytes to what, if anything, is wrong.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <impcheck/detail.hpp>

namespace imp {

class Toolchain;

using FuzzFinding = std::optional<std::string>;
using Oracle = FuzzFinding (*)(const Toolchain&, std::string_view bytes);

/// A fuzzer runs on an ordinary stack, which a longer input could outgrow by nesting alone.
constexpr std::size_t kMaxFuzzBytes = 2048;

// Each is in the file of its name.
FuzzFinding fuzz_parser_bytes(const Toolchain& tools, std::string_view bytes);
FuzzFinding fuzz_parser_tokens(const Toolchain& tools, std::string_view bytes);
FuzzFinding fuzz_c_bytes(const Toolchain& tools, std::string_view bytes);
FuzzFinding fuzz_machine(const Toolchain& tools, std::string_view bytes);
FuzzFinding fuzz_native(const Toolchain& tools, std::string_view bytes);
FuzzFinding fuzz_answers(const Toolchain& tools, std::string_view bytes);
FuzzFinding fuzz_saved_cases(const Toolchain& tools, std::string_view bytes);
FuzzFinding fuzz_theorems(const Toolchain& tools, std::string_view bytes);

/// The last of those, with the mutator and the shrinker of <impcheck/fuzz.hpp>.
std::unique_ptr<impcheck::detail::Fuzzer> theorem_fuzzer(const Toolchain& tools);

struct FuzzTarget {
  std::string_view name;  // Also that of its folder in corpus/fuzz.
  Oracle oracle;
};
std::span<const FuzzTarget> fuzz_targets();
/// Throws InputError.
Oracle find_oracle(std::string_view name);

/// The reference, with the seeded fault that IMPCHECK_FUZZ_FAULT names, if that is set.
const Toolchain& fuzzed_toolchain();

}  // namespace imp
