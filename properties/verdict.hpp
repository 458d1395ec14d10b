#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/semantics/run.hpp"
#include "src/support/error.hpp"

namespace imp {

/// Something that a subject did to a program.
struct Feature {
  std::uint64_t hash;
  bool changes_control = false;  // It is about a conditional or a loop.

  auto operator<=>(const Feature&) const = default;
};

/// Runs one side of a comparison again, as far as a budget allows.
using Replay = std::function<Run(const Setting&)>;

/// What one party to a failure gave.
struct Observation {
  std::string who;
  std::string gave;
  Replay replay = {};  // Valid while the tool chain and the case are.
  // Of a run that is not the case's program from the case's store.
  std::string text = {};
  std::string start = {};
};

/// How a case fails whose first two observations are runs that should be alike.
constexpr std::string_view kRunsDiffer = "the two runs differ";
constexpr std::string_view kHangs = "the subject hangs";
constexpr std::string_view kCrashes = "the subject crashes";
constexpr std::string_view kRefusesProgram = "the parser refuses a program";
constexpr std::string_view kAcceptsNearMiss = "the parser accepts what is no program";

class Verdict {
 public:
  enum class Kind : std::uint8_t {
    holds,
    fails,
    times_out,  // A failure that a busy machine can also cause.
    premise_false,
    over_budget,
    declined,
    unexplained,  // Something went wrong, and the subject cannot be blamed for it.
  };

  Verdict(Kind kind, std::string_view reason, std::vector<Observation> sides = {})
      : kind_(kind), reason_(reason), sides_(std::move(sides)) {}

  static Verdict holds() { return {Kind::holds, {}}; }
  /// Shrinking keeps `how`, so it speaks of no particular case. It is a literal.
  static Verdict fails(std::string_view how, std::vector<Observation> sides = {}) {
    return {Kind::fails, how, std::move(sides)};
  }
  static Verdict times_out(std::string_view how, std::vector<Observation> sides = {}) {
    return {Kind::times_out, how, std::move(sides)};
  }
  static Verdict unexplained(std::string_view what) { return {Kind::unexplained, what}; }
  static Verdict premise_false(std::string_view why) { return {Kind::premise_false, why}; }
  static Verdict declined() { return {Kind::declined, "the subject declines the case"}; }
  static Verdict over_budget() { return {Kind::over_budget, "a budget ran out"}; }
  /// For a run that did not end as the premise wants.
  static Verdict undecided(const Run& run, std::string_view why) {
    return run.is_unknown() ? over_budget() : premise_false(why);
  }

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool failed() const { return kind_ == Kind::fails || timed_out(); }
  [[nodiscard]] bool timed_out() const { return kind_ == Kind::times_out; }
  [[nodiscard]] bool is_decided() const { return kind_ == Kind::holds || failed(); }
  [[nodiscard]] std::string_view reason() const { return reason_; }
  [[nodiscard]] const std::vector<Observation>& sides() const { return sides_; }
  [[nodiscard]] std::vector<Observation>& sides() { return sides_; }

  /// The second store that the property really used, where it made one from the case's.
  std::string other_store;
  /// Set where the failure was seen from this store, and not from the case's. Whoever reports or
  /// shrinks the case adopts it, and judges the case again.
  std::optional<Store> store;
  /// What an outside implementation's answer showed of the paths that it took.
  std::vector<Feature> features;
  /// Of a decided case: from how many stores its program was judged.
  std::uint64_t runs = 1;

 private:
  Kind kind_;
  std::string_view reason_;
  std::vector<Observation> sides_;
};

/// The verdict on all of `items`: the first failure, or else decided if any one is.
template <class Items, class Check>
Verdict for_all(const Items& items, const Check& check) {
  Verdict all = Verdict::premise_false("the program has nothing that the theorem speaks of");
  for (const auto& item : items) {
    Verdict one = check(item);
    if (one.failed()) return one;
    if (!all.is_decided()) all = std::move(one);
  }
  return all;
}

/// Thrown by an operation that will not take a case, which is then undecided.
struct Declined {};

/// Thrown by an operation that crashed, hung or answered with nonsense: it has failed the case.
class SubjectError : public std::runtime_error {
 public:
  SubjectError(std::string_view how, const std::string& details)
      : std::runtime_error(details), how_(how) {}
  [[nodiscard]] std::string_view how() const { return how_; }
  [[nodiscard]] Verdict verdict() const {
    std::vector<Observation> sides = {{"the subject", what()}};
    return how_ == kHangs ? Verdict::times_out(how_, sides) : Verdict::fails(how_, sides);
  }

 private:
  std::string_view how_;
};

/// Inside a handler: what the exception makes of the case. It throws again one that is no verdict
/// on any case, such as an interruption.
Verdict verdict_of_exception();

}  // namespace imp
