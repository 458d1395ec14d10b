#pragma once

#include <string_view>

#include "src/core/integer.hpp"
#include "src/core/op.hpp"

namespace imp {

/// The rules by which expressions group.
class Grammar {
 public:
  virtual ~Grammar() = default;

  [[nodiscard]] virtual Level level(Op op) const { return level_of(op); }
  [[nodiscard]] virtual bool groups_to_the_right(Op op) const { return op == Op::implies; }
  /// The loosest operators that `not` reaches over.
  [[nodiscard]] virtual Level scope_of_not() const { return level::kNegation; }
  [[nodiscard]] virtual Int literal(std::string_view digits) const {
    return Int::parse(digits).value_or(0);
  }
};

}  // namespace imp
