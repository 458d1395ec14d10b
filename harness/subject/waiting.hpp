#pragma once

// How long to wait for a process, and how it has failed if it gives no answer.

#include <algorithm>
#include <cstdint>
#include <string>

#include "harness/check/subject.hpp"
#include "src/support/process.hpp"

namespace imp {

/// A first start may fill caches, or compile the subject.
constexpr double kStartSeconds = 15;

/// Both throw OutOfTime if the cutoff comes before the seconds are over.
struct Wait {
  double seconds;
  Deadline cutoff = {};

  Process::Event for_line(Process& process) const;
  Process::Event for_end(Process& process) const;
};

/// From 1 to 10: a slow subject is not one that hangs, so heavy work is given longer.
double load_of(const Program& program, std::uint64_t iterations = 0);

/// The user's timeout, and how quickly a subject has answered so far.
class Pace {
 public:
  explicit Pace(double timeout) : timeout_(timeout) {}

  void note_answer(double seconds) { slowest_ = std::max(slowest_, seconds); }
  [[nodiscard]] double slowest() const { return slowest_; }
  [[nodiscard]] Wait for_case(Timeout timeout, double load) const;
  [[nodiscard]] Wait for_file(Timeout timeout, double load) const;

 private:
  double timeout_;
  double slowest_ = 0;
};

/// `what`, followed by the end of the process's standard error.
std::string with_errors(const std::string& what, const Process& process);
/// How a process that gave no answer has failed.
SubjectError error_of(Process::Event event, const Process& process, double seconds);

}  // namespace imp
