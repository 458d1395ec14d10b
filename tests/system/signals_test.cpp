#include "src/support/signals.hpp"

#include <cerrno>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <functional>
#include <string>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/support/child.hpp"
#include "src/support/error.hpp"
#include "src/support/files.hpp"
#include "src/support/process.hpp"
#include "tests/system/lifeline.hpp"

namespace imp {
namespace {

/// Handlers stay for good, so each scene has a process of its own. Gives its ending, its output and
/// its errors.
std::string scene(const std::function<void()>& play) {
  const TemporaryDirectory directory;
  const std::string out = directory.path() / "out";
  const std::string err = directory.path() / "err";
  (void)std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    for (const int signal : {SIGINT, SIGQUIT, SIGHUP, SIGPIPE}) (void)std::signal(signal, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
    dup2(creat(out.c_str(), 0600), STDOUT_FILENO);
    dup2(creat(err.c_str(), 0600), STDERR_FILENO);
    play();
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  // AddressSanitizer adds a remark of its own where a handler ends the process.
  const std::string errors = read_bytes(err);
  return fmt::format("{} {}|{}|{}", WIFEXITED(status) ? "exit" : "signal",
                     WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status), read_bytes(out),
                     errors.substr(0, errors.find("==")));
}

void suffer(int signal, int error = 0) {
  errno = error;
  (void)raise(signal);
}

std::string when_reporting(bool as_json, int signal, int error = 0) {
  return scene([&] {
    report_crashes(as_json);
    suffer(signal, error);
  });
}

TEST(Signals, EndTheProcessAfterOneErrorInJson) {
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) {
    EXPECT_EQ(when_reporting(true, signal),
              fmt::format("signal {}|{{\"error\":\"impcheck crashed\"}}\n|", signal));
    EXPECT_EQ(when_reporting(false, signal), fmt::format("signal {}||", signal));
  }
  for (const int signal : {SIGTERM, SIGHUP, SIGQUIT, SIGXCPU}) {
    EXPECT_EQ(when_reporting(true, signal),
              fmt::format("signal {}|{{\"error\":\"impcheck was ended by a signal\"}}\n|", signal));
  }
  EXPECT_EQ(when_reporting(true, SIGPIPE), fmt::format("signal {}||", SIGPIPE));
  EXPECT_EQ(when_reporting(true, SIGABRT, ENOMEM),
            "exit 3|{\"error\":\"out of memory\"}\n|impcheck: out of memory\n");
}

TEST(Signals, NameTheCaseInHand) {
  const auto crash = [](bool is_in_hand) {
    return scene([&] {
      report_crashes(false);
      const std::string message = "\a: repeat it with --case \a.";
      {
        const CaseInHand hand(message, UINT64_MAX);
        if (is_in_hand) suffer(SIGABRT);
      }
      suffer(SIGABRT);
    });
  };
  EXPECT_EQ(crash(true), fmt::format("exit 1||{0}: repeat it with --case {0}.", UINT64_MAX));
  EXPECT_EQ(crash(false), fmt::format("signal {}||", SIGABRT));
}

TEST(Signals, InACopyOfTheProcessReportNothing) {
  for (const int signal : {SIGABRT, SIGTERM}) {
    EXPECT_EQ(scene([&] {
                report_crashes(true);
                lines_from_child([&](const Child&) { suffer(signal); });
              }),
              "exit 0||");
  }
}

TEST(Signals, StopTheProcessesThatWereStarted) {
  const std::string message;
  for (const auto& cause : {std::pair{SIGTERM, 0}, {SIGABRT, 0}, {SIGABRT, ENOMEM}}) {
    Lifeline lifeline;
    scene([&] {
      report_crashes(false);
      // Groups that were forgotten leave room for others.
      for (int i = 0; i < 2000; ++i) {
        register_process_group(INT32_MAX - i);
        forget_process_group(INT32_MAX - i);
      }
      const Process first("sleep 100");
      const Process second("sleep 100");
      const CaseInHand hand(message);
      suffer(cause.first, cause.second);
    });
    EXPECT_TRUE(lifeline.is_let_go()) << cause.first << " " << cause.second;
  }
}

TEST(Signals, ThatAskToStopInterruptAWait) {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    EXPECT_EQ(scene([&] {
                handle_signals();
                if (is_interrupted()) _exit(1);
                suffer(signal);
                try {
                  Process("sleep 20").await_end(HUGE_VAL);
                } catch (const Interrupted&) {
                  _exit(7);
                }
              }),
              "exit 7||");
  }
}

TEST(Signals, ThatAskAgainLaterEndTheProcess) {
  EXPECT_EQ(scene([] {
              handle_signals();
              suffer(SIGINT);
              std::this_thread::sleep_for(std::chrono::seconds(2));
              suffer(SIGINT);
            }),
            fmt::format("signal {}||", SIGINT));
}

TEST(Signals, ThatWereIgnoredStaySoExceptForCtrlC) {
  const auto ignoring = [](int signal) {
    return scene([&] {
      (void)std::signal(signal, SIG_IGN);
      handle_signals();
      suffer(signal);
      _exit(is_interrupted() ? 1 : 0);
    });
  };
  EXPECT_EQ(ignoring(SIGHUP), "exit 0||");
  EXPECT_EQ(ignoring(SIGINT), "exit 1||");
}

}  // namespace
}  // namespace imp
