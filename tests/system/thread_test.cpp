#include "src/support/thread.hpp"

#include <atomic>
#include <csignal>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include <gtest/gtest.h>
#include <pthread.h>
#include <sched.h>

#include "src/support/child.hpp"
#include "src/support/cores.hpp"

namespace imp {
namespace {

TEST(Threads, AllFinishBeforeTheFirstErrorIsThrown) {
  std::vector<int> calls(3);
  try {
    in_parallel(calls.size(), [&](std::size_t i) {
      ++calls.at(i);
      if (i > 0) throw std::runtime_error(std::to_string(i));
    });
    ADD_FAILURE() << "nothing was thrown";
  } catch (const std::runtime_error& error) {
    EXPECT_STREQ(error.what(), "1");
  }
  EXPECT_EQ(calls, std::vector({1, 1, 1}));
}

TEST(Threads, LetTheCallerWorkWhileItWaits) {
  std::atomic<int> waits = 0;
  in_parallel(
      1,
      [&](std::size_t) {
        while (waits < 2) std::this_thread::yield();
      },
      [&] { ++waits; });
  EXPECT_GE(waits, 2);
}

TEST(Threads, HaveALargeStackAndAnotherForHandlers) {
  in_parallel(1, [](std::size_t) {
    pthread_attr_t attributes;
    std::size_t bytes = 0;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstacksize(&attributes, &bytes);
    pthread_attr_destroy(&attributes);
    EXPECT_GE(bytes, std::size_t{256} << 20U);
    stack_t spare{};
    sigaltstack(nullptr, &spare);
    EXPECT_EQ(spare.ss_flags, 0);
  });
}

TEST(Threads, CountOnlyTheCoresThatMayBeUsed) {
  EXPECT_EQ(lines_from_child([](const Child& child) {
              cpu_set_t one;
              CPU_ZERO(&one);
              CPU_SET(std::size_t(sched_getcpu()), &one);
              sched_setaffinity(0, sizeof one, &one);
              child.send(std::to_string(available_cores()));
            }),
            "1\n");
}

}  // namespace
}  // namespace imp
