#pragma once

#include <array>
#include <vector>

#include "generators/constructs.hpp"

namespace imp {

/// Numbers every program over the variables x and y and the literals 0, 1 and 2, smallest first.
class Enumeration {
 public:
  static constexpr std::size_t kMaxSize = 14;

  Enumeration(Constructs allowed, std::size_t max_size);

  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] Program program(std::uint64_t number) const;

 private:
  enum class Sort : std::uint8_t { expression, test, statement, command };
  struct Production {
    Sort sort;
    Op op;
    std::uint64_t variants;  // Of its literal or variable.
    std::vector<Sort> parts;
  };

  /// The ways to fill `parts` with `size` nodes in all.
  [[nodiscard]] std::uint64_t ways(std::span<const Sort> parts, std::size_t size) const;
  Term build(Tree& tree, Sort sort, std::size_t size, std::uint64_t number) const;

  std::vector<Production> productions_;
  std::array<std::array<std::uint64_t, kMaxSize + 1>, 4> counts_{};  // By sort and size.
  std::size_t max_size_;
};

}  // namespace imp
