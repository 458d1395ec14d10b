#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "src/machine/backend.hpp"
#include "src/machine/regions.hpp"

namespace imp {

/// A region as x86-64 code, which may be placed at the start of any page.
///
/// One register counts down to the limit on steps. It holds `limit - (steps - pc) - base`, where
/// the base is known for each place in the code. At the head of a loop the base is its pc, so a
/// backward jump subtracts and tests for 0. Elsewhere it is chosen so that most jumps need not
/// count at all.
struct Assembly {
  struct Entry {
    std::size_t offset;
    std::int64_t base;
  };
  struct Exit {
    Pc pc;
    std::int64_t base;
  };
  struct Result {
    std::size_t exit;
    std::int64_t counter;
  };
  using Function = Result (*)(std::int64_t* words, std::int64_t counter, const std::uint8_t* entry);

  std::vector<std::uint8_t> bytes;
  std::size_t function = 0;              // Its offset.
  std::map<std::size_t, Entry> entries;  // By operation, for each label.
  std::vector<Exit> exits;
};

/// What a region is assembled from.
struct AssemblyJob {
  const Backend& rules;
  const RegisterCode& code;
  const ControlFlow& flow;
  Region region;
  Model model;
  /// A byte that is 0 while the variable's value is no word; or null, if it is sure to be one.
  std::function<const std::uint8_t*(Var)> mark_of;
};

/// False in a build for another processor, or without Xbyak.
bool has_assembler();
Assembly assemble(const AssemblyJob& job);

}  // namespace imp
