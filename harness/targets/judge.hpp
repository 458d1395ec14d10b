#pragma once
// Holding a target to its theorem, on one case or on a file of many.

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/check/batcher.hpp"
#include "harness/targets/tool.hpp"
#include "harness/targets/trial.hpp"

namespace imp {

/// What all the workers know of a target.
struct TargetSetup {
  Target target;
  std::string version;
  double timeout = 0;  // For a run of one case.
  /// What one assignment took. Until a worker has timed a run, it goes by this.
  double trivial_seconds = timeout;
};

/// One worker's. A file of many cases only points at a case: whether that fails is decided by its
/// reproducer.
class TargetJudge {
 public:
  explicit TargetJudge(TargetSetup setup) : setup_(std::move(setup)) {}
  virtual ~TargetJudge() = default;

  Verdict judge(const Case& c);
  std::optional<Batcher::Verdicts> judge_many(std::span<const Case> cases);
  /// The reproducer. Empty for a case that the target is not given.
  [[nodiscard]] std::string source_of(const Case& c) const;

  /// While shrinking, waits are short and nothing is confirmed.
  bool is_hasty = false;

 protected:
  /// A verdict for each of the first trials, and at least one. Nothing if the file fails as a
  /// whole.
  virtual std::optional<std::vector<Verdict>> together(std::span<const TargetTrial> trials) = 0;
  virtual Verdict alone(const Case& c) = 0;
  [[nodiscard]] virtual std::string reproducer(const Case& c) const = 0;

  [[nodiscard]] const Target& target() const { return setup_.target; }
  /// The trial of a case that has one.
  [[nodiscard]] TargetTrial trial(const Case& c, Calls calls) const {
    return std::get<TargetTrial>(trial_of(target(), c, calls));
  }
  ToolResult run(const std::string& source, std::size_t cases);

  /// `failure`, if the host's C compiler prints `expected` for the program that `write` gives it,
  /// and UBSan is silent. Otherwise undecided.
  [[nodiscard]] Verdict confirmed(Verdict failure,
                                  const std::function<std::string(const Target&)>& write,
                                  const std::vector<Int>& expected) const;

 private:
  TargetSetup setup_;
  std::optional<double> slowest_run_;
};

/// The values in each whole line of results. A line that cannot be read has an absent value.
std::vector<std::vector<Int>> result_lines(std::string_view output, Model model);

std::unique_ptr<TargetJudge> compiler_judge(TargetSetup setup);
std::unique_ptr<TargetJudge> analyser_judge(TargetSetup setup);

}  // namespace imp
