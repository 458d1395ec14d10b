#include "src/support/last_words.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <utility>

#include <unistd.h>

#include "src/support/signals.hpp"

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the sanitizers' names
extern "C" [[gnu::weak]] void __sanitizer_set_death_callback(void (*callback)());
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace imp {
namespace {

constexpr std::array kFatalSignals = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};

struct Watchers {
  std::mutex mutex;
  std::size_t count = 0;
  std::array<struct sigaction, NSIG> replaced{};
  /// For a thread that the user's code has started, and which has no words of its own.
  std::atomic<const std::string*> latest = nullptr;
};
// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): handlers have no other way in
Watchers watchers;
thread_local const std::string* last_words = nullptr;
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

/// Only once for a case, since a signal may be followed by a sanitizer's report of it.
bool say_last_words() {
  const std::string* const latest = watchers.latest.exchange(nullptr);
  const std::string* const text =
      last_words != nullptr ? std::exchange(last_words, nullptr) : latest;
  if (text == nullptr) return false;
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text->data(), text->size());
  say_case_in_hand();
  return true;
}

void on_fatal_signal(int signal, siginfo_t* info, void* context) {
  say_last_words();
  const struct sigaction& before = watchers.replaced.at(std::size_t(signal));
  sigaction(signal, &before, nullptr);
  if ((before.sa_flags & SA_SIGINFO) != 0) {
    before.sa_sigaction(signal, info, context);
  } else {
    (void)raise(signal);
  }
}

void on_exit_in_a_case() {
  if (!say_last_words()) return;
  (void)std::fflush(nullptr);
  _exit(1);
}

}  // namespace

DeathWatch::DeathWatch() {
  const std::scoped_lock lock(watchers.mutex);
  if (watchers.count++ > 0) return;
  [[maybe_unused]] static const int is_registered = std::atexit(on_exit_in_a_case);
  if (__sanitizer_set_death_callback != nullptr)
    __sanitizer_set_death_callback([] { say_last_words(); });
  struct sigaction action{};
  action.sa_sigaction = on_fatal_signal;
  action.sa_flags = SA_ONSTACK | SA_SIGINFO;
  for (const int signal : kFatalSignals)
    sigaction(signal, &action, &watchers.replaced.at(std::size_t(signal)));
}

DeathWatch::~DeathWatch() {
  const std::scoped_lock lock(watchers.mutex);
  if (--watchers.count > 0) return;
  for (const int signal : kFatalSignals)
    sigaction(signal, &watchers.replaced.at(std::size_t(signal)), nullptr);
}

LastWords::LastWords(const std::string& text) { watchers.latest = last_words = &text; }

LastWords::~LastWords() { watchers.latest = last_words = nullptr; }

}  // namespace imp

// UBSan calls this for each report, also for one that the program survives.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" void __ubsan_on_report() { imp::say_last_words(); }
