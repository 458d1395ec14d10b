#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "harness/check/plan.hpp"

namespace imp {

/// What some consecutive cases gave. It ends at the first failure.
struct Stretch {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  Tally tally = {};
  std::optional<Failure> failure = {};
  /// Where it is set, the stretch goes on after a failure, and hands each to this.
  std::function<void(Failure)> on_failure = {};
};

void count_verdict(const Verdict& verdict, Tally& tally);

/// The search for a property's first failing case. Stretches may be run in any order and on any
/// thread; they are counted in the order of their numbers, so the result is always the same.
class Search {
 public:
  Search(const Plan& plan, const Property& of, Constructs without = {});

  /// May be called on several threads at once. It gives up early where `must_stop` says so.
  void run(const Workbench& bench, Stretch& stretch, const std::function<bool()>& must_stop) const;

  /// How many cases a stretch from `begin` should have, given that `count` would suit the caller.
  [[nodiscard]] std::uint64_t stretch_length(std::uint64_t begin, std::uint64_t count) const;

  // One thread at a time.
  [[nodiscard]] bool has_work() const { return next_ < end_ && first_failure_ == UINT64_MAX; }
  [[nodiscard]] bool is_idle() const { return counted_ == next_ || failure; }
  [[nodiscard]] std::uint64_t end() const { return end_; }
  [[nodiscard]] std::uint64_t planned() const { return end_ - begin_; }
  void set_range(std::uint64_t begin, std::uint64_t end);
  Stretch take();
  void hand_in(Stretch stretch);

  const Property& property;
  const CaseGenerator generator;
  const std::string repeat;
  const std::string crash_message;
  Tally tally;
  std::optional<Failure> failure;

 private:
  std::uint64_t seed_;
  std::size_t batch_size_;
  Patience patience_;  // Brief where a failure counts only once its shrunk case is confirmed.
  bool learns_;
  std::uint64_t begin_ = 0;
  std::uint64_t end_ = 0;
  std::uint64_t next_ = 0;
  std::uint64_t counted_ = 0;
  std::uint64_t stride_ = 1;
  std::map<std::uint64_t, Stretch> early_;
  std::atomic<std::uint64_t> first_failure_ = UINT64_MAX;
};

}  // namespace imp
