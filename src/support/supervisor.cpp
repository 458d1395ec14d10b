#include "src/support/supervisor.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <exception>

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/support/error.hpp"
#include "src/support/signals.hpp"

namespace imp {

struct Supervisor::Shared {
  bool is_held;
  std::size_t size;
  std::array<char, std::size_t{4} << 20U> bytes;
};

namespace {

// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): handlers have no other way in
pid_t supervised = 0;
volatile std::sig_atomic_t was_asked_to_stop = 0;
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

/// While it waits, a request to stop goes to the child, which may want to end in good order.
int wait_for(pid_t child) {
  supervised = child;
  const auto pass_on = [](int signal) {
    was_asked_to_stop = 1;
    kill(supervised, signal);
  };
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1, SIGUSR2}) (void)std::signal(signal, pass_on);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1, SIGUSR2}) (void)std::signal(signal, SIG_DFL);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace

void Supervisor::begin(const std::function<void(std::string_view)>& on_death) {
  keep_exit_statuses();
  void* const memory =
      mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  (void)std::fflush(nullptr);
  const pid_t child = memory == MAP_FAILED ? -1 : fork();
  if (child < 0) throw Exhausted("cannot start a process");
  shared_ = static_cast<Shared*>(memory);
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    return;
  }
  const int status = wait_for(child);
  try {
    if (status != 0 && shared_->is_held && was_asked_to_stop == 0)
      on_death({shared_->bytes.data(), shared_->size});
  } catch (const std::exception& error) {
    (void)std::fprintf(stderr, "impcheck: %s\n", error.what());
  }
  (void)std::fflush(nullptr);
  _exit(status);
}

void Supervisor::hold(std::string_view input) {
  if (shared_ == nullptr || input.size() > shared_->bytes.size()) return;
  std::ranges::copy(input, shared_->bytes.begin());
  shared_->size = input.size();
  shared_->is_held = true;
}

void Supervisor::release() {
  if (shared_ != nullptr) shared_->is_held = false;
}

}  // namespace imp
