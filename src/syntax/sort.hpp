#pragma once

#include <cstdint>
#include <string_view>

namespace imp {

/// What a reader of trees expects in a place.
enum class Sort : std::uint8_t { expression, test, assertion, command };

constexpr std::string_view name(Sort sort) {
  switch (sort) {
    case Sort::expression: return "an expression";
    case Sort::test: return "a test";
    case Sort::assertion: return "an assertion";
    case Sort::command: return "a command";
  }
  return {};
}

}  // namespace imp
