#pragma once

// What a check found, as plain data. Every form of report is made from this, and JSON holds it
// whole.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/report/ledger.hpp"
#include "harness/report/statistics.hpp"
#include "harness/report/version.hpp"

namespace imp {

/// What one side gave, and where it is a run, the changes that it made to the store.
struct Account {
  std::string who;
  std::string gave;
  std::vector<std::string> steps = {};
  // Of a run that is not the case's program from the case's store.
  std::string text = {};
  std::string start = {};
};

using Fields = std::vector<std::pair<std::string, std::string>>;

struct Counterexample {
  std::string how;
  std::string origin;   // `case 17`, or the file that it was replayed from.
  std::string text;     // On one line.
  std::string listing;  // Indented.
  std::string tree;     // As JSON.
  Fields store;
  std::size_t size = 0;
  Fields inputs;
  std::vector<Account> accounts;
  std::vector<std::size_t> shrinking;  // Its size at first, and after each step that lowered it.
  std::string repeat;
  std::string saved_case;  // The text of a file that replays it.
  std::string saved_as;
  std::string remark;
  std::string source;                   // The file that an interpreter or a target was given.
  std::uint64_t count = 1;              // Of the failures that are taken for this fault.
  std::vector<std::string> constructs;  // That it uses, as for `--without`.

  /// Whether it comes from `equiv` or `verify`. Its listing is then all that they said.
  [[nodiscard]] bool is_about_files() const { return tree == "null"; }
  /// Whether it is a text for a parser, which need not be a program.
  [[nodiscard]] bool is_text() const { return !inputs.empty() && inputs[0].first == "bytes"; }
};

/// Something that was seen to go wrong, and was not pinned down.
struct Unexplained {
  std::string what;
  std::string source;     // What the subject was given.
  std::string extension;  // For a file of that.
  std::string kept_as = {};
};

enum class Status : std::uint8_t { pass, fail, inconclusive, skipped };

/// How a status is shown.
struct StatusFacts {
  std::string_view name;
  std::string_view label;       // At the start of a line.
  std::string_view participle;  // After a count.
  std::string_view tone;        // A class in the pages' stylesheet.
  std::string_view colour;      // For a terminal.
  int severity = 0;
};

constexpr StatusFacts facts_of(Status status) {
  switch (status) {
    case Status::pass: return {"pass", "pass", "passed", "good", "32", 1};
    case Status::fail: return {"fail", "FAIL", "failed", "bad", "1;31", 3};
    case Status::inconclusive:
      return {"inconclusive", "INCONCLUSIVE", "inconclusive", "warn", "1;33", 2};
    case Status::skipped: return {"skipped", "skip", "skipped", "muted", "2", 0};
  }
  return {};
}

constexpr std::string_view name(Status status) { return facts_of(status).name; }

/// Against the clock, a property that gets fewer cases than this is inconclusive.
constexpr std::uint64_t kLeastCases = 50;

/// A construct that the implementation lacks, and so was not tested on.
struct LeftOut {
  std::string name;  // As for `--without`.
  std::string reason;
};

/// What programs were written to avoid, as the interpreter does not take it.
struct Workaround {
  std::string what;
  std::string source;  // A small program that shows it.

  bool operator==(const Workaround&) const = default;
};

struct PropertyResult {
  std::string id;
  std::string statement;
  std::string citation;  // Where the papers state it.
  std::string verdict;   // Of `equiv` or `verify`, whose results are files.
  Status status = Status::inconclusive;
  std::string reason;               // For the last two statuses.
  std::string skip_reason;          // Why it has no cases at all, if so.
  std::string inconclusive_reason;  // Why it cannot pass, however its cases go.
  // A pass needs all the planned cases, or against the clock the least.
  std::uint64_t planned_cases = 0;
  std::uint64_t least_cases = 0;
  Constructs required;
  Ledger ledger;
  std::vector<Unexplained> unexplained;  // The first few.
  std::vector<Counterexample> counterexamples;
};

/// The `index`-th of `count` equal ranges of the case numbers, from 1.
struct Shard {
  std::uint64_t index = 1;
  std::uint64_t count = 1;

  [[nodiscard]] std::uint64_t begin(std::uint64_t cases) const {
    return boundary(index - 1, cases);
  }
  [[nodiscard]] std::uint64_t end(std::uint64_t cases) const { return boundary(index, cases); }

 private:
  [[nodiscard]] std::uint64_t boundary(std::uint64_t i, std::uint64_t cases) const {
    return (cases / count * i) + std::min(i, cases % count);
  }
};

/// Where programs come from. Only a generator can be blamed for missing a theorem's premise.
enum class Programs : std::uint8_t { generated, fixed };

struct Report {
  std::string version{own_version()};
  std::string commit{own_commit()};  // Empty in a report of version 0.1.0.
  std::string command;               // That repeats the whole check, with no `--shard`.
  std::string digest;                // Of the given programs.
  std::uint64_t seed = 0;
  Shard shard;
  Programs programs = Programs::generated;
  std::vector<std::string> patterns;
  bool complete = true;
  double seconds = 0;
  std::vector<std::string> notes;
  /// Of someone else's implementation: the constructs that it was given.
  std::optional<std::vector<std::string>> tested;
  std::vector<LeftOut> left_out;
  std::vector<Workaround> workarounds;
  std::vector<PropertyResult> results;
  Statistics statistics;

  /// `impcheck 1.0.0 (47b963b)`
  [[nodiscard]] std::string maker() const;
  /// Gives each result its status. A pattern whose properties were all skipped is inconclusive.
  void settle();
  [[nodiscard]] std::size_t count(Status status) const;
  /// Of the whole check: never `skipped`.
  [[nodiscard]] Status status() const;
};

}  // namespace imp
