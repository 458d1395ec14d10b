#include "src/support/signals.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <csignal>
#include <string_view>

#include <unistd.h>

namespace imp {
namespace {

// All that a handler touches is free of locks and allocation.
struct SignalState {
  std::atomic<std::int64_t> interrupted_at = 0;  // In seconds; 0 for never.
  std::array<std::atomic<pid_t>, 1024> groups{};
  std::atomic<bool> owes_json = false;
  std::atomic<pid_t> owner = 0;  // A child that shares these handlers has nothing to report.
};
struct Hand {
  const std::string* message = nullptr;
  std::uint64_t number = 0;
};
// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): handlers have no other way in
SignalState signal_state;
thread_local Hand hand;
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

void say(std::string_view text, int stream = STDERR_FILENO) {
  [[maybe_unused]] const ssize_t written = write(stream, text.data(), text.size());
}

void say_json(std::string_view object) {
  if (signal_state.owes_json.exchange(false)) say(object, STDOUT_FILENO);
}

void stop_groups() {
  for (const std::atomic<pid_t>& group : signal_state.groups) {
    if (const pid_t id = group; id > 0) kill(-id, SIGKILL);
  }
}

void die_of(int signal) {
  if (getpid() == signal_state.owner) {
    stop_groups();
    if (signal != SIGPIPE) say_json("{\"error\":\"impcheck was ended by a signal\"}\n");
  }
  (void)std::signal(signal, SIG_DFL);
  (void)raise(signal);
}

void on_interrupt(int signal) {
  const std::int64_t now =
      1 + (std::chrono::steady_clock::now().time_since_epoch() / std::chrono::seconds(1));
  std::int64_t first = 0;
  // `timeout` and CI services send one request twice: to the process, and to its group.
  if (!signal_state.interrupted_at.compare_exchange_strong(first, now) && now > first + 1)
    die_of(signal);
}

void on_crash(int signal) {
  // GMP aborts where it gets no memory, and Z3 may go on with a null pointer.
  const bool lacks_memory = errno == ENOMEM;
  if (getpid() != signal_state.owner) _exit(1);
  if (lacks_memory) {
    stop_groups();
    say("impcheck: out of memory\n");
    say_json("{\"error\":\"out of memory\"}\n");
    _exit(3);
  }
  say_json("{\"error\":\"impcheck crashed\"}\n");
  if (hand.message == nullptr) {
    die_of(signal);
    return;
  }
  stop_groups();
  say_case_in_hand();
  _exit(1);
}

void install(std::initializer_list<int> signals, void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_ONSTACK | SA_RESTART;
  for (const int signal : signals) {
    struct sigaction before{};
    sigaction(signal, &action, &before);
    // One that is ignored, as under `nohup`, stays so.
    if (before.sa_handler == SIG_IGN && signal != SIGINT) sigaction(signal, &before, nullptr);
  }
}

}  // namespace

void report_crashes(bool as_json) {
  signal_state.owner = getpid();
  signal_state.owes_json = as_json;
  install({SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}, on_crash);
  install({SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}, die_of);
  // A write past the limit on a file's size then fails, and can be taken back.
  install({SIGXFSZ}, [](int) {});
}

void handle_signals() { install({SIGINT, SIGTERM, SIGHUP}, on_interrupt); }

bool is_interrupted() { return signal_state.interrupted_at.load(std::memory_order_relaxed) != 0; }

CaseInHand::CaseInHand(const std::string& message, std::uint64_t number)
    : outer_message_(hand.message), outer_number_(hand.number) {
  hand = {&message, number};
}

CaseInHand::~CaseInHand() { hand = {outer_message_, outer_number_}; }

void say_case_in_hand() {
  if (hand.message == nullptr) return;
  std::array<char, 20> digits{};
  const char* const end = std::to_chars(digits.begin(), digits.end(), hand.number).ptr;
  std::string_view rest = *hand.message;
  for (std::size_t at = 0; (at = rest.find('\a')) != std::string_view::npos;
       rest.remove_prefix(at + 1)) {
    say(rest.substr(0, at));
    say({digits.data(), end});
  }
  say(rest);
}

void keep_exit_statuses() {
  struct sigaction action{};
  sigaction(SIGCHLD, nullptr, &action);
  if (action.sa_handler == SIG_IGN) (void)std::signal(SIGCHLD, SIG_DFL);
}

void register_process_group(pid_t group) {
  for (std::atomic<pid_t>& slot : signal_state.groups) {
    if (pid_t empty = 0; slot.compare_exchange_strong(empty, group)) return;
  }
}

void forget_process_group(pid_t group) {
  for (std::atomic<pid_t>& slot : signal_state.groups) {
    if (pid_t held = group; slot.compare_exchange_strong(held, 0)) return;
  }
}

}  // namespace imp
