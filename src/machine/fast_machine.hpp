#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "src/machine/backend.hpp"
#include "src/machine/machine.hpp"
#include "src/machine/register_code.hpp"

namespace imp {

/// Runs any code as `Machine` does, and counts the same transitions. It looks for a repeated state
/// only now and then, so it may need more of them to show divergence.
Run run_fast(const Translator& translator, const Setting& setting, const Code& code, Store store);

struct NativeRun {
  Run run;
  std::uint64_t native_steps = 0;  // Those of its steps that were taken in machine code.
};

/// Gives just what `run_fast` gives, but loops that run for long become machine code.
NativeRun run_native(const Translator& translator, const Backend& backend, const Setting& setting,
                     const Code& code, Store store);

/// Uses machine code from the first step, so that short runs test it. It never shows divergence.
NativeRun run_native_at_once(const Translator& translator, const Backend& backend,
                             const Setting& setting, const Code& code, Store store);

/// Why there can be no machine code here, if there cannot. The threaded engine then does its work.
std::optional<std::string_view> native_skip_reason();

}  // namespace imp
