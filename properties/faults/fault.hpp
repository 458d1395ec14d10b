#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "properties/property.hpp"
#include "properties/saved_case.hpp"

namespace imp {

/// What it takes to show a fault. All but the first are deep.
enum class Depth : std::uint8_t {
  shallow,
  carried_dependency,  // Over three or more iterations.
  nested_loops,
  long_loop,   // Hundreds of iterations.
  large_body,  // Hundreds of instructions.
  word_boundary,
  neighbours,  // Two particular statements side by side.
  divergence,
};

constexpr std::string_view name(Depth depth) {
  switch (depth) {
    case Depth::shallow: return "shallow";
    case Depth::carried_dependency: return "carried dependency";
    case Depth::nested_loops: return "nested loops";
    case Depth::long_loop: return "long loop";
    case Depth::large_body: return "large body";
    case Depth::word_boundary: return "word boundary";
    case Depth::neighbours: return "neighbours";
    case Depth::divergence: return "divergence";
  }
  return {};
}

/// The reference, with one rule wrong.
struct Fault {
  std::string_view id;
  std::string_view description;
  Part part;
  void (*plant)(Toolchain&);
  Depth depth = Depth::shallow;

  [[nodiscard]] Toolchain toolchain() const {
    Toolchain tools;
    plant(tools);
    return tools;
  }
  /// From `smallest/ID.imp`. Nothing for a new fault that has no such file yet.
  [[nodiscard]] std::optional<SavedCase> smallest_known() const;
};

using Faults = std::vector<Fault>;

const Faults& faults();
/// Throws InputError.
const Fault& find_fault(std::string_view id);

}  // namespace imp
