// What the targets that run machine code share.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "src/machine/code.hpp"
#include "src/semantics/run.hpp"
#include "src/support/error.hpp"

namespace imp {

inline std::optional<Code> code_in(std::string_view bytes, Names& names) try {
  return read_code(bytes, names);
} catch (const InputError&) {
  return std::nullopt;
}

inline bool end_in_one_state(const Run& a, const Run& b) {
  return a.stop == b.stop && a.steps == b.steps && a.store == b.store;
}

inline std::string describe_end(const Run& run, const Names& names) {
  return fmt::format("stops with {} after {} steps in {}", name(run.stop), run.steps,
                     show(run.store, names));
}

}  // namespace imp
