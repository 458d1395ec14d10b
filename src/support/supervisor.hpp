#pragma once

#include <functional>
#include <string_view>

namespace imp {

/// Outlives a process that may die of its input, and learns which input that was. Nothing can be
/// trusted in a process that has crashed, and its parent is still as it was at the start.
class Supervisor {
 public:
  /// Returns only in a child. The parent waits for that, calls `on_death` if it failed with an
  /// input in hand, and ends with its status. Throws Exhausted.
  void begin(const std::function<void(std::string_view input)>& on_death);

  // In the child. They do nothing if there is no parent.
  void hold(std::string_view input);
  void release();

 private:
  struct Shared;
  Shared* shared_ = nullptr;
};

}  // namespace imp
