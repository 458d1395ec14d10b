#pragma once

#include <cstdint>

namespace imp {

enum class Z3Runs : std::uint8_t { in_this_process, in_a_child };

/// Held while a property uses Z3. A child that is forked while another thread is inside Z3 would
/// inherit one of its locks, and wait for ever. So the two kinds of use take turns, and any number
/// of threads may share a turn.
class Z3Turn {
 public:
  explicit Z3Turn(Z3Runs where);
  ~Z3Turn();
  Z3Turn(const Z3Turn&) = delete;
  Z3Turn& operator=(const Z3Turn&) = delete;
};

}  // namespace imp
