#pragma once

// A subject that behaves as its script says, on a clock that moves only when it works.

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <set>
#include <span>
#include <vector>

#include "harness/check/deduplicate.hpp"
#include "harness/check/subject.hpp"

namespace imp {

class FakeClock final : public Clock {
 public:
  [[nodiscard]] double now() const override { return now_; }
  [[nodiscard]] bool is_interrupted() const override { return now_ >= interruption; }
  /// Workers run side by side, so the clock shows the latest of their times.
  void reach(double time);

  double interruption = HUGE_VAL;

 private:
  std::atomic<double> now_ = 0;
};

/// Each set of constructs is that of the programs on which the subject does so.
struct Script {
  // Faults.
  Constructs wrong = {};
  Constructs known = {};  // Wrong too, and there is a known case.
  Constructs crashes = {};
  Constructs hangs = {};
  std::size_t hang_percent = 0;      // Of all programs, as for a fault that needs rare values.
  Constructs wrong_in_company = {};  // Only in a file of three cases or more.
  std::size_t flaky_percent = 0;     // Wrong the first time that it sees a case.

  // What a sound subject may do.
  Constructs declines = {};
  std::size_t stall_percent = 0;  // The machine is busy, the first time that it sees a case.
  std::size_t longest_file = SIZE_MAX;
  double start_seconds = 0.1;
  double case_seconds = 0.01;

  std::size_t batch_size = 1;
  std::size_t operations = 1;
  const Triage* triage = &by_trigger();

  [[nodiscard]] bool is_sound() const {
    return (wrong | crashes | hangs | wrong_in_company).empty() &&
           flaky_percent + hang_percent == 0;
  }
};

constexpr double kScriptedTimeout = 3;
constexpr std::string_view kScriptedWrong = "the answer is wrong";

/// The case of this program from a store of zeros.
Case case_from(std::string_view program);

class ScriptedSubject final : public Subject {
 public:
  explicit ScriptedSubject(const Script& given) : script(given) {}

  Probes probe(const Constraints& constraints, Deadline cutoff) override;
  [[nodiscard]] Properties properties() const override;
  std::unique_ptr<Connection> open() override;
  [[nodiscard]] const Triage& triage() const override { return *script.triage; }
  [[nodiscard]] std::size_t batch_size(const Property& /*property*/) const override {
    return script.batch_size;
  }

  const Script script;
  FakeClock clock;

  // What it has seen, apart from the steps of shrinking.
  std::mutex mutex;
  std::set<std::uint64_t> seen;
  std::uint64_t cases_sent = 0;
  bool has_misbehaved = false;  // In a way that the known fault does not account for.
};

}  // namespace imp
