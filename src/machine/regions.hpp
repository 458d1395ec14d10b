// Register code is made native a region at a time. A region holds at most one nest of loops, so
// each nest has the processor's registers to itself, and code that seldom runs is never assembled.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "src/machine/register_code.hpp"

namespace imp {

/// The operations from `first` up to `end`. No jump goes backwards into it or out of it.
struct Region {
  std::size_t first;
  std::size_t end;
};

class ControlFlow {
 public:
  /// `code` must outlive it.
  explicit ControlFlow(const RegisterCode& code);

  /// In order, and covering all the code.
  [[nodiscard]] const std::vector<Region>& regions() const { return regions_; }
  [[nodiscard]] std::size_t region_of(std::size_t operation) const {
    return points_[operation].region;
  }
  /// Whether control can come to an operation from elsewhere than the one before it.
  [[nodiscard]] bool is_label(std::size_t operation) const { return points_[operation].is_label; }
  [[nodiscard]] bool is_loop_head(std::size_t operation) const {
    return points_[operation].is_loop_head;
  }
  /// The variables of a region, those that its inner loops use most coming first.
  [[nodiscard]] std::vector<Register> busiest_variables(Region region) const;

 private:
  struct Point {
    std::uint32_t region = 0;
    std::int32_t depth = 0;  // How many backward jumps pass over it or land on it.
    bool is_label = false;
    bool is_loop_head = false;
  };

  const RegisterCode& code_;
  std::vector<Point> points_;  // By operation.
  std::vector<Region> regions_;
};

/// The registers that an operation reads or writes.
std::vector<Register> registers_of(const Operation& operation);

}  // namespace imp
