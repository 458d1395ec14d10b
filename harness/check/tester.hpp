#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "harness/check/request.hpp"
#include "harness/check/subject.hpp"

namespace imp {

/// The three moments that bound a check. Without `--time` none of them comes.
struct Deadlines {
  Deadlines(const RunOptions& options, const Clock& clock);

  Deadline search;  // No new case is started.
  Deadline triage;  // No file is split, and nothing is shrunk.
  Deadline cutoff;  // No answer is waited for.
};

/// Puts the cases of one property to one connection.
class Tester {
 public:
  Tester(const Property& of, Connection& connection, const Deadlines& by, std::size_t batch_size)
      : property(of), deadlines(by), connection_(connection), batch_size_(batch_size) {}

  /// Where the failure is seen from another store, `c` is given that one.
  Verdict check(Case& c, TimeoutMode mode);
  /// Likewise, but nothing where the check is interrupted or out of time.
  std::optional<Verdict> check_in_time(Case& c, TimeoutMode mode);
  Batch check_batch(std::span<const Case> cases, TimeoutMode mode);
  /// Says which cases are about to be checked in the mode `shrink`, so that they can share a file.
  void expect(std::span<const Case> cases);
  Reproducer reproducer(std::span<const Case> cases);
  /// A record of cases that went wrong in this way, and were not pinned down.
  Unexplained unexplained(std::span<const Case> cases, const std::string& what);

  [[nodiscard]] std::size_t batch_size() const { return batch_size_; }
  [[nodiscard]] bool has_memory() const { return connection_.has_memory(); }
  [[nodiscard]] double now() const { return deadlines.search.clock->now(); }
  /// Whether nothing more should be tried.
  [[nodiscard]] bool must_stop() const { return deadlines.triage.has_passed(); }

  const Property& property;
  const Deadlines& deadlines;
  /// Sees each case that fails in the mode `shrink`.
  std::function<void(const Case&, const Verdict&)> on_failure;

 private:
  std::optional<Verdict> expected_verdict(const Case& c);

  Connection& connection_;
  std::size_t batch_size_;
  std::vector<Case> expected_;
  std::unordered_map<std::string, std::size_t> places_;
  std::vector<std::optional<Verdict>> verdicts_;
  std::vector<std::span<const Case>> unsent_;
};

}  // namespace imp
