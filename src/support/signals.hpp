#pragma once

// What happens on Ctrl-C, on SIGTERM and on a crash.

#include <cstdint>
#include <string>

#include <sys/types.h>

namespace imp {

/// From now on, a crash names the case in hand, and with `as_json` also prints a JSON error.
/// Whenever the process ends by a signal, it stops the registered process groups first.
void report_crashes(bool as_json);
/// From now on, the first Ctrl-C, SIGTERM or SIGHUP only sets `is_interrupted`.
void handle_signals();
bool is_interrupted();

/// While it lives, a crash on this thread is reported as one in this case, with exit status 1.
class CaseInHand {
 public:
  /// Each `\a` in `message`, which must outlive this object, stands for the case's number.
  explicit CaseInHand(const std::string& message, std::uint64_t number = 0);
  ~CaseInHand();
  CaseInHand(const CaseInHand&) = delete;
  CaseInHand& operator=(const CaseInHand&) = delete;

 private:
  const std::string* outer_message_;
  std::uint64_t outer_number_;
};

/// Prints this thread's message, if it has one. A signal handler may call it.
void say_case_in_hand();

/// A process that was started with SIGCHLD ignored would never learn how its children end.
void keep_exit_statuses();

void register_process_group(pid_t group);
void forget_process_group(pid_t group);

}  // namespace imp
