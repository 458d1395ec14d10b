#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "src/support/clock.hpp"

namespace imp {

/// Work that is done in steps, some of them side by side. Its own state needs no lock, since only
/// `next` and a step's `Commit` touch it, and the scheduler calls those one at a time.
class Task {
 public:
  using Commit = std::function<void()>;
  using Step = std::function<Commit(std::size_t worker)>;

  virtual ~Task() = default;
  /// Empty if it is finished, or is waiting for a step that is under way.
  virtual Step next() = 0;
};

enum class Order : std::uint8_t {
  in_turn,     // The first task that has a step.
  fair_share,  // The one that has had the least time.
};

/// Runs every task to its end on `jobs` workers. `watch` is called now and then on the calling
/// thread, and once at the end, and may read the tasks. The first exception ends all the work.
void schedule(
    std::span<Task* const> tasks, std::size_t jobs, Order order, const Clock& clock,
    const std::function<void()>& watch = [] {});

}  // namespace imp
