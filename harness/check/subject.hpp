#pragma once

// The thing under test, as the runner sees it.

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/report/report.hpp"
#include "properties/property.hpp"
#include "src/support/clock.hpp"

namespace imp {

enum class TimeoutMode : std::uint8_t {
  search,   // The full timeout for one case. A file of many may get less, since it can be split.
  shrink,   // Little more than the slowest answer so far, since the result is confirmed.
  confirm,  // The full timeout, in a new process.
};

struct Timeout {
  TimeoutMode mode = TimeoutMode::confirm;
  Deadline cutoff = {};  // A wait that lasts until then throws OutOfTime.
};

/// What came of several cases in one file, or in one process.
struct Batch {
  /// Of the first cases, where the run stopped midway. Nothing for one that must be checked alone.
  std::vector<std::optional<Verdict>> verdicts = {};
  /// In their place, where the file failed and no one case can be blamed.
  std::optional<Verdict> failure = {};
  bool is_refusal = false;  // That failure is an error message, as for a file that is too long.

  [[nodiscard]] std::optional<std::size_t> first_failure() const;
  [[nodiscard]] bool is_clean() const { return !failure && !first_failure(); }
};

/// What a subject is given for some cases, if that is a file.
struct Reproducer {
  std::string text = {};
  std::string extension = ".txt";
};

/// For a subject that is given no file: several cases as a list, and nothing for one.
Reproducer listing_of(std::span<const Case> cases);

/// One worker's hold on a subject. Its checks may throw Interrupted and OutOfTime.
class Connection {
 public:
  virtual ~Connection() = default;
  virtual Verdict check(const Property& property, const Case& c, Timeout timeout) = 0;
  /// By default one case after another, as far as the first failure.
  virtual Batch check_batch(const Property& property, std::span<const Case> cases, Timeout timeout);
  /// Whether one process answers case after case, and so may remember the earlier ones.
  [[nodiscard]] virtual bool has_memory() const { return true; }
  virtual Reproducer reproducer(std::span<const Case> cases, Timeout /*timeout*/) {
    return listing_of(cases);
  }
};

/// A construct that the subject does not have, the reason for saying so, and a program with it.
struct Lack {
  Constructs constructs;
  std::string reason;
  Case probe;
};

/// A case that has failed twice.
struct Failure {
  Case c;
  std::string_view how;
  std::vector<Account> accounts = {};
  std::string remark = {};
  std::optional<std::uint64_t> number = {};    // Of a generated case.
  std::vector<Case> together = {};             // The fewest that fail, where no one case does.
  TimeoutMode shown_by = TimeoutMode::shrink;  // The quickest mode that is sure to show it.
  std::vector<std::size_t> sizes = {};         // As far as it has been shrunk.
  bool is_hang = false;
};

/// What was found out before the search.
struct Probes {
  Constraints constraints;                // Of the cases that the subject can be given.
  std::optional<Constructs> tested = {};  // For the report on someone else's implementation.
  std::vector<Lack> lacks = {};
  std::vector<Failure> failures = {};
  std::vector<Failure> deviations =
      {};  // From a rule that no property states. They are not shrunk.
  std::vector<Workaround> workarounds = {};
  Constructs avoided = {};  // The constructs of those. The search looks for other faults.
  std::vector<Unexplained> unexplained = {};
  std::string inconclusive_reason = {};
  std::vector<std::string> notes = {};
};

class Triage;

class Subject {
 public:
  virtual ~Subject() = default;

  /// Is called first, and once. Throws CannotStart, Interrupted and OutOfTime.
  virtual Probes probe(const Constraints& constraints, Deadline cutoff) = 0;
  /// Those that it can be held to.
  [[nodiscard]] virtual Properties properties() const = 0;
  /// Several threads may ask at once.
  virtual std::unique_ptr<Connection> open() = 0;
  /// How its failures are told apart.
  [[nodiscard]] virtual const Triage& triage() const = 0;

  /// Whether a check that names no property has this one.
  [[nodiscard]] virtual bool is_default(const Property& property) const {
    return property.kind != PropertyKind::self;
  }
  [[nodiscard]] virtual GeneratorParameters inputs(const Property& property) const {
    return property.inputs;
  }
  [[nodiscard]] virtual std::optional<std::uint64_t> default_cases() const { return std::nullopt; }
  /// Whether its verdicts have features, from which later cases can learn.
  [[nodiscard]] virtual bool shows_features() const { return false; }
  /// The most cases that are worth giving to `check_batch`.
  [[nodiscard]] virtual std::size_t batch_size(const Property& /*property*/) const { return 1; }
  /// How many out of `cases` a property gets where it is not asked for by name.
  [[nodiscard]] virtual std::uint64_t usual_share(const Property& /*property*/,
                                                  std::uint64_t cases) const {
    return cases;
  }
  /// Notes on what might explain the failures of a finished check.
  virtual std::vector<std::string> hints(const Report& /*report*/, Deadline /*cutoff*/) {
    return {};
  }
};

}  // namespace imp
