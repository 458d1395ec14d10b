#include "src/support/thread.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <exception>
#include <future>
#include <utility>
#include <vector>

#include <pthread.h>
#include <sys/resource.h>

#include "src/support/error.hpp"

namespace imp {
namespace {

// std::thread cannot be given a stack size. Only the pages that are touched take memory.
constexpr std::size_t kStackBytes = std::size_t{512} << 20U;

/// Under a limit on address space, the stacks leave most of it to the heap. A smaller stack still
/// serves all but the deepest programs.
std::size_t stack_bytes(std::size_t threads) {
  constexpr std::size_t kLeast = std::size_t{8} << 20U;
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kStackBytes;
  return std::clamp<std::size_t>(std::bit_floor(limit.rlim_cur / 16 / threads), kLeast,
                                 kStackBytes);
}

using Task = std::packaged_task<void()>;

void* run_task(void* task) {
  // So that a handler can still run when the stack has overflowed.
  std::vector<char> spare(std::size_t{1} << 16U);
  stack_t stack{.ss_sp = spare.data(), .ss_flags = 0, .ss_size = spare.size()};
  stack_t previous{};
  sigaltstack(&stack, &previous);
  (*static_cast<Task*>(task))();
  sigaltstack(&previous, nullptr);
  return nullptr;
}

bool start_thread(pthread_t& thread, Task& task, std::size_t wanted_bytes) {
  for (std::size_t bytes = wanted_bytes; bytes >= kStackBytes / 64; bytes /= 8) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, bytes);
    const int error = pthread_create(&thread, &attributes, run_task, &task);
    pthread_attr_destroy(&attributes);
    if (error == 0) return true;
  }
  return false;
}

}  // namespace

void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work,
                 const std::function<void()>& wait) {
  std::vector<Task> tasks(count);
  std::vector<std::future<void>> results;
  std::vector<pthread_t> threads;
  for (std::size_t i = 0; i < count; ++i) {
    tasks[i] = Task([&work, i] { work(i); });
    std::future<void> result = tasks[i].get_future();
    pthread_t thread{};
    if (!start_thread(thread, tasks[i], stack_bytes(count))) break;
    threads.push_back(thread);
    results.push_back(std::move(result));
  }
  for (const std::future<void>& result : results) {
    while (wait && result.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready)
      wait();
  }
  for (const pthread_t thread : threads) pthread_join(thread, nullptr);
  for (std::future<void>& result : results) result.get();
  if (threads.size() < count) throw Exhausted("the system refuses another thread; lower --jobs");
}

}  // namespace imp
