#include "harness/verify/solver.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <system_error>

#include <fcntl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#include <z3.h>

#include "src/syntax/text.hpp"

namespace imp {
namespace {

constexpr std::size_t kThoroughUnknowns = 2;
constexpr std::size_t kMaxUnknowns = 20;

/// Processor time, which a busy machine does not use up. The resource limit comes first by far.
void end_process_after(std::time_t seconds) {
  const itimerval timer{.it_interval = {}, .it_value = {.tv_sec = seconds, .tv_usec = 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

std::string answer_line(const Prover::Answer& answer) {
  std::string line = std::to_string(int(answer.validity));
  for (const Var x : answer.counterexample.all()) line += " " + answer.counterexample[x].str();
  return line + "\n";
}

Prover::Answer read_answer_line(std::string_view line) {
  const std::vector<std::string_view> words = split(line, ' ');
  Prover::Answer answer{Validity(words[0][0] - '0'), Store(words.size() - 1, Unset::zero)};
  for (const Var x : answer.counterexample.all())
    answer.counterexample.set(x, Int::parse(words[index(x) + 1]).value());
  return answer;
}

[[noreturn]] void fail_to_start_solver() {
  throw std::system_error(errno, std::generic_category(), "cannot start the solver");
}

}  // namespace

bool Solver::is_tired() const { return unknowns_ >= kThoroughUnknowns; }

void Solver::serve(std::span<const Term> formulas, int pipe) {
  try {
    std::signal(SIGPROF, SIG_DFL);
    Z3_global_param_set("memory_max_size", "2048");
    Prover thorough(model_, names_, Effort::thorough);
    Prover quick(model_, names_, Effort::quick);
    for (const Term formula : formulas) {
      end_process_after(is_tired() ? 2 : 15);
      const Prover::Answer answer = (is_tired() ? quick : thorough).prove(formula);
      if (dprintf(pipe, "%s", answer_line(answer).c_str()) < 0) break;
      if (answer.validity == Validity::unknown && ++unknowns_ == kMaxUnknowns) break;
    }
    _exit(0);
  } catch (...) {  // The parent's handlers and destructors are not for this process to run.
    _exit(1);
  }
}

std::string Solver::ask_child(std::span<const Term> formulas) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_start_solver();
  const pid_t child = fork();
  if (child == 0) {
    close(ends[0]);
    serve(formulas, ends[1]);
  }
  close(ends[1]);
  std::string text;
  std::array<char, 4096> buffer{};
  for (ssize_t count = 0; (count = read(ends[0], buffer.data(), buffer.size())) != 0;) {
    if (count > 0) text.append(buffer.data(), std::size_t(count));
    if (count < 0 && errno != EINTR) break;
  }
  close(ends[0]);
  if (child < 0) fail_to_start_solver();
  waitpid(child, nullptr, 0);
  return text.substr(0, text.rfind('\n') + 1);
}

std::vector<Prover::Answer> Solver::prove_each(std::span<const Term> formulas) {
  std::vector<Prover::Answer> answers;
  const auto take = [&](Prover::Answer answer) {
    if (answer.validity == Validity::unknown) ++unknowns_;
    answers.push_back(std::move(answer));
  };
  while (answers.size() < formulas.size() && unknowns_ < kMaxUnknowns) {
    const std::string lines = ask_child(formulas.subspan(answers.size()));
    for (const std::string_view line : split(lines, '\n')) take(read_answer_line(line));
    if (answers.size() < formulas.size()) take({Validity::unknown});
  }
  answers.resize(formulas.size(), {Validity::unknown});
  return answers;
}

}  // namespace imp
