#pragma once

// What `--subject` and `--exec` share: how a case can be failed, and which cases are fair.

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "harness/check/plan.hpp"
#include "src/support/process.hpp"

namespace imp {

constexpr double kDefaultTimeout = 3;

constexpr std::string_view kCrashes = "the subject crashes";

/// Whether the run goes wrong only if `and` and `or` always evaluate both sides.
bool shows_eagerness(const Case& c);

/// How long to wait for one answer.
class Timeout {
 public:
  explicit Timeout(double seconds) : full_(seconds) {}

  void set(Patience patience) { patience_ = patience; }
  /// A slow implementation is not one that hangs, so heavy work is given up to ten times as long.
  void expect(const Program& program, std::uint64_t iterations = 0);
  void note_answer(double seconds) { slowest_ = std::max(slowest_, seconds); }
  [[nodiscard]] double seconds() const {
    return patience_ == Patience::brief ? std::min(full_, 0.05 + (3 * slowest_)) * load_
                                        : full_ * load_;
  }
  [[nodiscard]] double slowest() const { return slowest_; }
  [[nodiscard]] Patience patience() const { return patience_; }

 private:
  double full_;
  double load_ = 1;
  double slowest_ = 0;
  Patience patience_ = Patience::full;
};

/// `what`, followed by the end of the process's standard error.
std::string with_errors(const std::string& what, const Process& process);
/// How a process that gave no answer has failed.
Misbehaviour misbehaviour_of(Process::Event event, const Process& process, double seconds);

/// Records that the implementation lacks these constructs. `probe` has them, and `reason` shows
/// what the implementation said. Lacking one that is required is a failure.
void leave_out(Plan& plan, Constructs constructs, const std::string& reason, const Case& probe);

/// A program from the store in which every variable is 0.
Case probe_case(const Plan& plan, std::string_view text);

/// Keeps of `plan` the properties of these services, in one model, and without the constructs that
/// are `lacking`. A saved or given case that goes beyond these is undecided. Nothing passes if
/// the core of IMP is lacking, unless the user left it out.
void confine(Plan& plan, const std::vector<Service>& services, Constructs lacking);

}  // namespace imp
