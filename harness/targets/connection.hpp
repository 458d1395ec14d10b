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

#include "harness/check/subject.hpp"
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

/// A file of many cases only points at a case: whether that fails is decided by its reproducer.
class TargetConnection : public Connection {
 public:
  explicit TargetConnection(TargetSetup setup) : setup_(std::move(setup)) {}

  Verdict check(const Property& property, const Case& c, Timeout timeout) override;
  Batch check_batch(const Property& property, std::span<const Case> cases,
                    Timeout timeout) override;
  [[nodiscard]] bool has_memory() const override { return false; }
  /// Empty for a case that the target is not given.
  Reproducer reproducer(std::span<const Case> cases, Timeout timeout) override;

  [[nodiscard]] const Target& target() const { return setup_.target; }

 protected:
  /// A verdict for each of the first trials and at least one, unless the file fails as a whole.
  virtual Batch together(std::span<const TargetTrial> trials, Timeout timeout) = 0;
  virtual Verdict alone(const Case& c, Timeout timeout) = 0;
  [[nodiscard]] virtual std::string file_of(const Case& c) const = 0;
  [[nodiscard]] virtual std::string file_of(std::span<const TargetTrial> trials) const = 0;

  /// The trial of a case that has one.
  [[nodiscard]] TargetTrial trial(const Case& c, Calls calls) const {
    return std::get<TargetTrial>(trial_of(target(), c, calls));
  }
  ToolResult run(const std::string& source, std::span<const TargetTrial> trials, Timeout timeout);

  /// `failure`, if a C compiler of the host prints `expected` for the program that `write` gives
  /// it, and UBSan is silent. Otherwise unexplained. Only the mode `confirm` asks the host.
  [[nodiscard]] Verdict confirmed(Verdict failure,
                                  const std::function<std::string(const Target&)>& write,
                                  const std::vector<Int>& expected, Timeout timeout) const;

 private:
  TargetSetup setup_;
  std::optional<double> slowest_run_;
  double slowest_build_ = 0;
};

/// The values in each whole line of results. A line that cannot be read has an absent value.
std::vector<std::vector<Int>> result_lines(std::string_view output, Model model);

std::unique_ptr<TargetConnection> compiler_connection(TargetSetup setup);
std::unique_ptr<TargetConnection> analyser_connection(TargetSetup setup);

}  // namespace imp
