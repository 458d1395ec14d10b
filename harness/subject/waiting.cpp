#include "harness/subject/waiting.hpp"

#include <cmath>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Process::Event await(const Wait& wait, Process& process, Process::Event (Process::*until)(double)) {
  const double left = wait.cutoff.remaining();
  const Process::Event event = (process.*until)(std::min(wait.seconds, left));
  if (event == Process::Event::timed_out && left < wait.seconds) throw OutOfTime();
  return event;
}

}  // namespace

Process::Event Wait::for_line(Process& process) const {
  return await(*this, process, &Process::await_line);
}

Process::Event Wait::for_end(Process& process) const {
  return await(*this, process, &Process::await_end);
}

double load_of(const Program& program, std::uint64_t iterations) {
  const auto nodes = double(size(program.body()));
  const std::size_t depth = loop_depth(program.body());
  return std::min(10.0, std::floor(1 + (nodes / 200) + (nodes * double(iterations) / 250'000) +
                                   (depth > 2 ? double(depth) : 0)));
}

Wait Pace::for_case(Timeout timeout, double load) const {
  const bool is_brief = timeout.mode == TimeoutMode::shrink && slowest_ > 0;
  return {load * (is_brief ? std::min(timeout_, 0.05 + (3 * slowest_)) : timeout_), timeout.cutoff};
}

Wait Pace::for_file(Timeout timeout, double load) const {
  Wait wait = for_case(timeout, load);
  if (timeout.mode == TimeoutMode::search && slowest_ > 0)
    wait.seconds = std::min(wait.seconds, 1 + (5 * slowest_));
  return wait;
}

std::string with_errors(const std::string& what, const Process& process) {
  constexpr std::size_t kShownLines = 3;
  std::vector<std::string> lines;
  for (const std::string_view line : split(process.errors, '\n')) {
    // A stack trace says little, and hides the message before it.
    if (!line.starts_with("at ") && line.find_first_not_of("^~ ") != std::string_view::npos)
      lines.push_back(abbreviated(line, 200));
    if (line.starts_with("SUMMARY: ")) break;  // A sanitizer has said what matters.
  }
  lines.erase(lines.begin(), lines.end() - std::ptrdiff_t(std::min(lines.size(), kShownLines)));
  const std::string errors = joined(lines, "\n");
  return printable(
      errors.empty() ? what : fmt::format("{}\nits standard error ends with:\n{}", what, errors));
}

SubjectError error_of(Process::Event event, const Process& process, double seconds) {
  if (event == Process::Event::timed_out)
    return {
        kHangs,
        with_errors(
            fmt::format("gives no answer within {:.3g} s (--timeout); does it flush its output?",
                        seconds),
            process)};
  if (event == Process::Event::flooded) {
    return {"the subject floods its output",
            with_errors(fmt::format("writes over {} MiB, starting: {}", Process::kMaxOutput >> 20U,
                                    abbreviated(process.output, 80)),
                        process)};
  }
  return {kCrashes, with_errors(process.ending(), process)};
}

}  // namespace imp
