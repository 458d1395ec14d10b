#pragma once

#include <cstdint>

namespace imp {

/// How far the body after `then`, `else` or `do` reaches.
enum class Body : std::uint8_t {
  closed,  // To a closing keyword.
  open,    // One statement, which may be a bracketed group.
};

/// Whether `else if` on one line opens a conditional with a closer of its own.
enum class ElseIf : std::uint8_t { nests, chains };

/// Dialects spell tokens in many ways, but only these choices change a program's shape.
struct Reading {
  Body if_body = Body::closed;
  Body while_body = Body::closed;
  ElseIf else_if = ElseIf::nests;

  bool operator==(const Reading&) const = default;
};

}  // namespace imp
