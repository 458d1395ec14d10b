#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "src/c/expressions.hpp"

namespace imp::c {

struct Statement {
  enum class Kind : std::uint8_t {
    block,
    declaration,  // Of the name in `token`.
    expression,
    if_,
    while_,  // Also `for`, whose first clause goes before it in a block.
    do_,
    break_,
    continue_,
    return_,
    assertion,  // In a comment.
  };

  Kind kind;
  Token token;
  std::optional<Expression> value = {};  // Or test.
  std::vector<Statement> parts = {};
  std::optional<Expression> step = {};  // Of a `for`.
  std::vector<Expression> invariants = {};
  std::optional<Expression> variant = {};
};

/// The body of a function, with its braces. Throws Refusal.
Statement parse_body(ExpressionParser parser);

}  // namespace imp::c
