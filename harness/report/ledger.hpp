#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "generators/constructs.hpp"
#include "properties/verdict.hpp"

namespace imp {

/// What became of a case.
enum class Entry : std::uint8_t { holds, fails, excused, premise, budget, declined, unexplained };

constexpr std::string_view name(Entry entry) {
  switch (entry) {
    case Entry::holds: return "holds";  // Decided, and right.
    case Entry::fails: return "fails";  // Wrong, and wrong again when it was repeated.
    case Entry::excused:
      return "excused";  // Wrong by the fault of a known case.
    // Undecided, for one of three reasons.
    case Entry::premise: return "premise";
    case Entry::budget: return "budget";
    case Entry::declined: return "declined";
    case Entry::unexplained: return "unexplained";  // Seen to go wrong, and not pinned down.
  }
  return {};
}

/// A failure is unexplained until it is confirmed.
Entry entry_of(const Verdict& verdict);

/// One entry for each case that reached the subject.
struct Ledger {
  /// Of the cases that have a construct.
  struct Coverage {
    std::uint64_t holds = 0;
    std::uint64_t withheld = 0;  // Declined, or over budget.
  };

  EnumMap<Entry, std::uint64_t, kEvery<Entry>.size()> entries;
  EnumMap<Construct, Coverage, kEvery<Construct>.size()> constructs;
  /// Cases that were sent after the property had failed. Their number depends on the jobs and they
  /// cannot change the status, so reports leave them out.
  std::uint64_t after_failure = 0;
  std::uint64_t further_runs = 0;  // Of decided cases, from other stores than their own.
  std::uint64_t retried = 0;       // Time-outs that did not repeat.
  double seconds = 0;
  std::string premise;  // What was wrong with the first case whose premise was false.

  void enter(Entry entry, Constructs used = {});
  void add(const Ledger& later);

  [[nodiscard]] std::uint64_t operator[](Entry entry) const { return entries[entry]; }
  [[nodiscard]] std::uint64_t cases() const;
  [[nodiscard]] std::uint64_t decided() const {
    return entries[Entry::holds] + entries[Entry::fails] + entries[Entry::excused];
  }
  /// Decided pairs of a program and a store.
  [[nodiscard]] std::uint64_t runs() const { return decided() + further_runs; }
  [[nodiscard]] std::uint64_t withheld() const {
    return entries[Entry::budget] + entries[Entry::declined];
  }
  /// Rounded down, so that 100 means all.
  [[nodiscard]] std::uint64_t decided_percent() const {
    return cases() == 0 ? 0 : decided() * 100 / cases();
  }
};

}  // namespace imp
