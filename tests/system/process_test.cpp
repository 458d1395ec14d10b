#include "src/support/process.hpp"

#include <cmath>
#include <csignal>
#include <stdexcept>
#include <string>
#include <utility>

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "src/support/child.hpp"
#include "src/support/error.hpp"
#include "tests/system/descriptors.hpp"
#include "tests/system/lifeline.hpp"

namespace imp {
namespace {

using enum Process::Event;

class Processes : public ClosesWhatItOpens {
 protected:
  void TearDown() override {
    ClosesWhatItOpens::TearDown();
    EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1) << "a child is left";
  }
};

std::string ending_of(const std::string& command) {
  Process process(command);
  EXPECT_EQ(process.await_end(HUGE_VAL), ended);
  return fmt::format("{}{}{}", process.ending(), process.has_crashed() ? ", crashed" : "",
                     process.has_died_of(SIGTERM) ? ", terminated" : "");
}

TEST_F(Processes, SayHowTheyEnded) {
  EXPECT_EQ(ending_of("true"), "exits with status 0");
  EXPECT_EQ(ending_of("exit 3"), "exits with status 3");
  EXPECT_EQ(ending_of("exit 128"), "exits with status 128");
  EXPECT_EQ(ending_of("exit 255"), "exits with status 255");
  EXPECT_EQ(ending_of("exit 129"), "is killed by signal 1 (Hangup), crashed");
  EXPECT_EQ(ending_of("exit 192"), "is killed by signal 64 (real-time), crashed");
  EXPECT_EQ(ending_of("kill -TERM $$"), "is killed by signal 15 (Terminated), crashed, terminated");
}

TEST_F(Processes, StartWithNoSignalBlocked) {
  const Process first("true");
  Process process("exec grep SigBlk /proc/self/status");
  process.await_end(HUGE_VAL);
  EXPECT_EQ(process.output, "SigBlk:\t0000000000000000\n");
}

TEST_F(Processes, KeepAllTheirOutputAndTheEndOfTheirErrors) {
  Process process("head -c 300000 /dev/zero; seq 1000 >&2; printf x");
  EXPECT_EQ(process.await_end(HUGE_VAL), ended);
  EXPECT_EQ(process.output, std::string(300'000, '\0') + "x");
  EXPECT_THAT(process.errors,
              testing::AllOf(testing::StartsWith("..."), testing::EndsWith("999\n1000\n"),
                             testing::SizeIs(1500)));
}

TEST_F(Processes, AnswerLinesLongerThanAPipe) {
  Process process("cat");
  for (const std::string& text : {std::string("short\n"), std::string(1'000'000, 'x') + "\n"}) {
    process.send(" \n\r\n" + text);
    EXPECT_EQ(process.await_line(HUGE_VAL), line);
    EXPECT_TRUE(std::exchange(process.output, "") == text);
  }
  EXPECT_FALSE(process.exit_status());
  process.send("never sent");
  EXPECT_EQ(process.await_end(HUGE_VAL), ended);
  EXPECT_EQ(process.output, "");
}

TEST_F(Processes, ThatDoNotReadBlockNothing) {
  for (const auto& [command, event] :
       {std::pair{"exec <&-; sleep 0.1; echo 1", line}, {"echo 1", line}, {"printf 1", ended}}) {
    Process process(command);
    process.send(std::string(1'000'000, 'x'));
    EXPECT_EQ(process.await_line(HUGE_VAL), event) << command;
  }
}

TEST_F(Processes, AreNotAwaitedForEver) {
  EXPECT_EQ(Process("sleep 1000").await_line(0), timed_out);
  EXPECT_EQ(Process("exec >&- 2>&-; sleep 1000").await_end(0.05), timed_out);
  EXPECT_EQ(Process("yes").await_end(HUGE_VAL), flooded);
}

TEST_F(Processes, TakeTheirChildrenWithThem) {
  Lifeline lifeline;
  EXPECT_EQ(Process("sleep 1000 & echo started; wait").await_line(HUGE_VAL), line);
  EXPECT_TRUE(lifeline.is_let_go());
}

TEST_F(Processes, GiveTheirFirstLine) {
  EXPECT_EQ(first_line_from("echo ' a b '; echo c"), "a b");
  EXPECT_EQ(first_line_from("true"), "");
}

TEST_F(Processes, ThatCannotStartSayWhetherTheMachineIsToBlame) {
  EXPECT_THROW(Process(std::string(1'000'000, ' ')), CannotStart);
  const std::string said = lines_from_child([](const Child& child) {
    rlimit before{};
    getrlimit(RLIMIT_NOFILE, &before);
    const rlimit none{0, before.rlim_max};
    setrlimit(RLIMIT_NOFILE, &none);
    try {
      const Process process("true");
    } catch (const Exhausted&) {
      child.send("no process");
    }
    try {
      lines_from_child([](const Child&) {});
    } catch (const Exhausted&) {
      child.send("no child");
    }
  });
  EXPECT_EQ(said, "no process\nno child\n");
}

TEST_F(Processes, ThatAreCopiesGiveTheWholeLinesThatTheySent) {
  const std::string text(100'000, 'x');
  EXPECT_TRUE(lines_from_child([&](const Child& child) {
                child.send(text);
                child.send("");
                if (write(child.pipe, "cut", 3) == 3)
                  throw std::runtime_error("stays in the child");
              }) == text + "\n\n");
  EXPECT_EQ(lines_from_child([](const Child&) {}), "");
}

TEST_F(Processes, ThatAreCopiesEndWhenTheirTimeIsUsed) {
  EXPECT_EQ(lines_from_child([](const Child& child) {
              (void)std::signal(SIGPROF, SIG_IGN);
              child.end_after(1);
              child.send("begun");
              while (std::clock() < 5 * CLOCKS_PER_SEC) {
              }
              child.send("went on");
            }),
            "begun\n");
}

TEST_F(Processes, ThatAreCopiesEndWithTheirParent) {
  Lifeline lifeline;
  lines_from_child([](const Child& child) {
    lines_from_child([&](const Child&) {
      close(child.pipe);
      kill(getppid(), SIGKILL);
      sleep(1000);  // NOLINT(concurrency-mt-unsafe): a child has one thread
    });
  });
  EXPECT_TRUE(lifeline.is_let_go());
}

}  // namespace
}  // namespace imp
