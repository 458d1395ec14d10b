#include "src/support/process.hpp"

#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/support/error.hpp"
#include "src/support/files.hpp"
#include "src/support/signals.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr int kBySignal = 128;  // As the shell reports it.

[[noreturn]] void cannot_spawn(int error) {
  const std::string message = "cannot start a process: " + std::generic_category().message(error);
  if (error == EAGAIN || error == ENOMEM || error == EMFILE || error == ENFILE)
    throw Exhausted(message);
  throw CannotStart(message);
}

pid_t spawn(std::string command, const std::array<int, 3>& streams) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (std::size_t i = 0; i < streams.size(); ++i)
    posix_spawn_file_actions_adddup2(&actions, streams[i], int(i));
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
  std::string shell = "/bin/sh";
  std::string flag = "-c";
  const std::array<char*, 4> arguments = {shell.data(), flag.data(), command.data(), nullptr};
  pid_t pid = 0;
  const int error =
      posix_spawn(&pid, shell.c_str(), &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) cannot_spawn(error);
  return pid;
}

pid_t fork_for(const std::function<void(const Process::Say&)>& work,
               const std::array<int, 3>& streams) {
  (void)std::fflush(nullptr);  // Otherwise the copy would print it again.
  const pid_t parent = getpid();
  const pid_t pid = fork();
  if (pid < 0) cannot_spawn(errno);
  setpgid(pid, pid);  // On both sides, so that neither can be too early.
  if (pid > 0) return pid;
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent) _exit(1);
  // Shrinking a crash would leave a core for each step.
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  dup2(streams[0], STDIN_FILENO);
  dup2(streams[2], STDOUT_FILENO);
  dup2(streams[2], STDERR_FILENO);
  try {
    work([&](const std::string& line) {
      if (dprintf(streams[1], "%s\n", line.c_str()) < 0) _exit(1);
    });
    _exit(0);
  } catch (...) {  // The parent's handlers and destructors are not for this process to run.
    _exit(1);
  }
}

/// Writing to a process that has ended is then an error, and does not end this one.
void block_broken_pipes() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

}  // namespace

void Process::Descriptor::reset(int number) {
  if (number_ >= 0) close(number_);
  number_ = number;
}

Process::Process(const std::string& command) {
  launch([&](const std::array<int, 3>& streams) { return spawn(command, streams); });
}

// A sanitizer's summary is followed by a page of shadow memory.
Process::Process(const std::function<void(const Say&)>& work) : kept_errors_(16'000) {
  launch([&](const std::array<int, 3>& streams) { return fork_for(work, streams); });
}

void Process::launch(const std::function<pid_t(const std::array<int, 3>&)>& start) {
  block_broken_pipes();
  keep_exit_statuses();
  const std::array<Descriptor*, 3> ours = {&input_, &output_, &errors_};
  std::array<Descriptor, 3> theirs;
  for (std::size_t i = 0; i < ours.size(); ++i) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) cannot_spawn(errno);
    theirs[i].reset(ends[i == 0 ? 0 : 1]);
    ours[i]->reset(ends[i == 0 ? 1 : 0]);
    fcntl(ours[i]->get(), F_SETFL, O_NONBLOCK);
  }
  pid_ = start({theirs[0].get(), theirs[1].get(), theirs[2].get()});
  register_process_group(pid_);
}

// The leader is reaped only here, so that until now its number cannot pass to another group.
Process::~Process() {
  kill(-pid_, SIGKILL);
  forget_process_group(pid_);
  waitpid(pid_, nullptr, 0);
}

bool Process::has_ended() {
  siginfo_t info{};
  if (!exit_status_ && waitid(P_PID, id_t(pid_), &info, WEXITED | WNOHANG | WNOWAIT) == 0 &&
      info.si_pid != 0)
    exit_status_ = info.si_status + (info.si_code == CLD_EXITED ? 0 : kBySignal);
  return exit_status_.has_value();
}

/// Moves what it can through the pipes, and says whether anything was read.
bool Process::exchange(int milliseconds) {
  if (!unsent_.empty()) {
    const ssize_t written = write(input_.get(), unsent_.data(), unsent_.size());
    if (written >= 0 || errno != EAGAIN)
      unsent_.erase(0, written < 0 ? unsent_.size() : std::size_t(written));
  }
  std::array<pollfd, 3> pipes = {{{output_.get(), POLLIN, 0},
                                  {errors_.get(), POLLIN, 0},
                                  {unsent_.empty() ? -1 : input_.get(), POLLOUT, 0}}};
  poll(pipes.data(), pipes.size(), milliseconds);
  bool has_read = false;
  const auto drain = [&](const pollfd& pipe, Descriptor& descriptor, std::string& into) {
    if (pipe.revents == 0) return;
    std::array<char, 65536>
        buffer;  // NOLINT(cppcoreguidelines-pro-type-member-init): read fills it
    const ssize_t count = read(pipe.fd, buffer.data(), buffer.size());
    if (count == 0) descriptor.reset();
    if (count > 0) into.append(buffer.data(), std::size_t(count));
    has_read |= count > 0;
  };
  drain(pipes[0], output_, output);
  drain(pipes[1], errors_, errors);
  if (errors.size() > kept_errors_) errors.replace(0, errors.size() - kept_errors_ + 3, "...");
  return has_read;
}

template <class Ready>
Process::Event Process::await(double seconds, const Ready& is_ready) {
  constexpr int kLastReads = 64;
  for (const Stopwatch stopwatch;;) {
    // A process that is about to end has closed its pipes, and there is nothing left to poll.
    const bool is_silent = output_.get() < 0 && errors_.get() < 0;
    if (is_silent) std::this_thread::sleep_for(std::chrono::microseconds(100));
    exchange(is_silent ? 0 : 20);
    if (is_ready()) return Event::line;
    if (output.size() > kMaxOutput) return Event::flooded;
    if (has_ended()) {
      for (int i = 0; i < kLastReads && exchange(0);) ++i;
      return is_ready() ? Event::line : Event::ended;
    }
    if (is_interrupted()) throw Interrupted();
    if (stopwatch.seconds() > seconds) return Event::timed_out;
  }
}

Process::Event Process::await_line(double seconds) {
  std::size_t searched = 0;
  return await(seconds, [&] {
    if (searched == 0) output.erase(0, output.find_first_not_of(" \t\r\n"));
    return output.find('\n', std::exchange(searched, output.size())) != std::string::npos;
  });
}

Process::Event Process::await_end(double seconds) {
  unsent_.clear();
  input_.reset();
  return await(seconds, [] { return false; });
}

bool Process::has_crashed() const {
  const int signal = exit_status_.value_or(0) - kBySignal;
  return signal > 0 && signal <= SIGRTMAX;
}

bool Process::has_died_of(int signal) const { return exit_status_ == kBySignal + signal; }

std::string Process::ending() const {
  const int status = exit_status_.value_or(0);
  if (!has_crashed()) return fmt::format("exits with status {}", status);
  const char* const description = sigdescr_np(status - kBySignal);
  return fmt::format("is killed by signal {} ({})", status - kBySignal,
                     description != nullptr ? description : "real-time");
}

std::string first_line_from(const std::string& command) {
  Process process(command);
  process.await_end(HUGE_VAL);
  return std::string(trimmed(process.output.substr(0, process.output.find('\n'))));
}

std::string with_file(const std::string& command, const std::filesystem::path& file) {
  const std::string path = shell_quoted(file.string());
  if (command.find("{}") == std::string::npos) return "exec <" + path + "; " + command;
  // The path is one word wherever it lands, also between quotes.
  std::string result;
  char quote = 0;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    if (command.compare(i, 2, "{}") == 0) {
      result += quote == 0 ? path : quote + path + quote;
      ++i;
      continue;
    }
    result += c;
    if (c == '\\' && quote != '\'' && i + 1 < command.size()) result += command[++i];
    if ((c == '\'' || c == '"') && (quote == 0 || quote == c)) quote = quote == 0 ? c : '\0';
  }
  return result;
}

}  // namespace imp
