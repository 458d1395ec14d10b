#include "src/support/child.hpp"

#include <array>
#include <csignal>
#include <cstdio>
#include <system_error>

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/support/error.hpp"
#include "src/support/signals.hpp"

namespace imp {

void Child::end_after(int seconds) const {
  (void)std::signal(SIGPROF, SIG_DFL);
  const itimerval timer{.it_interval = {}, .it_value = {.tv_sec = seconds, .tv_usec = 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

void Child::send(const std::string& line) const {
  if (dprintf(pipe, "%s\n", line.c_str()) < 0) _exit(1);
}

std::string lines_from_child(const std::function<void(const Child&)>& work) {
  std::array<int, 2> ends{};
  keep_exit_statuses();
  const pid_t parent = getpid();
  const pid_t child = pipe2(ends.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (child < 0)
    throw Exhausted("cannot start a process: " + std::generic_category().message(errno));
  close(ends[child == 0 ? 0 : 1]);
  if (child == 0) {
    // However the parent ends, even by SIGKILL, no work outlives it.
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(1);
    try {
      work({ends[1]});
      _exit(0);
    } catch (...) {  // The parent's handlers and destructors are not for this process to run.
      _exit(1);
    }
  }
  std::string text;
  std::array<char, 4096> buffer{};
  for (ssize_t count = 0; (count = read(ends[0], buffer.data(), buffer.size())) != 0;) {
    if (count > 0) text.append(buffer.data(), std::size_t(count));
    if (count < 0 && errno != EINTR) break;
  }
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return text.substr(0, text.rfind('\n') + 1);
}

}  // namespace imp
