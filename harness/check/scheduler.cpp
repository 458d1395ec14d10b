#include "harness/check/scheduler.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "src/support/thread.hpp"

namespace imp {
namespace {

class Scheduler {
 public:
  Scheduler(std::span<Task* const> tasks, Order order, const Clock& clock)
      : order_(order), clock_(clock) {
    for (Task* const task : tasks) queue_.push_back({task, 0});
  }

  void work(std::size_t worker) try {
    std::unique_lock lock(mutex);
    while (!is_abandoned_) {
      if (take_step(worker, lock)) {
        changed_.notify_all();
      } else if (busy_ > 0) {
        changed_.wait(lock);
      } else {
        break;
      }
    }
  } catch (...) {
    const std::scoped_lock lock(mutex);
    is_abandoned_ = true;
    changed_.notify_all();
    throw;
  }

  std::mutex mutex;

 private:
  struct Queued {
    Task* task;
    double seconds;
  };

  bool take_step(std::size_t worker, std::unique_lock<std::mutex>& lock) {
    if (order_ == Order::fair_share) std::ranges::stable_sort(queue_, {}, &Queued::seconds);
    for (const Queued& queued : queue_) {
      Task* const task = queued.task;
      const Task::Step step = task->next();
      if (!step) continue;
      ++busy_;
      lock.unlock();
      const double began = clock_.now();
      const Task::Commit commit = step(worker);
      lock.lock();
      commit();
      --busy_;
      std::ranges::find(queue_, task, &Queued::task)->seconds += clock_.now() - began;
      return true;
    }
    return false;
  }

  Order order_;
  const Clock& clock_;
  std::vector<Queued> queue_;
  std::condition_variable changed_;
  std::size_t busy_ = 0;
  bool is_abandoned_ = false;
};

}  // namespace

void schedule(std::span<Task* const> tasks, std::size_t jobs, Order order, const Clock& clock,
              const std::function<void()>& watch) {
  Scheduler scheduler(tasks, order, clock);
  in_parallel(
      jobs, [&](std::size_t worker) { scheduler.work(worker); },
      [&] {
        const std::scoped_lock lock(scheduler.mutex);
        watch();
      });
  watch();
}

}  // namespace imp
