#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "src/semantics/store.hpp"

namespace imp {

enum class Outcome : std::uint8_t { terminates, diverges, wrong, unknown };

/// Why a run ended early. The order matters: see `outcome_of`.
enum class Stop : std::uint8_t {
  none,
  lasso,
  division_by_zero,
  overflow,
  unset_variable,
  stack_underflow,
  outside_code,
  no_rule,  // Stuck, and nothing says why. The reference never is.
  out_of_steps,
  out_of_fuel,
  value_too_large,
};

constexpr Outcome outcome_of(Stop stop) {
  if (stop == Stop::none) return Outcome::terminates;
  if (stop == Stop::lasso) return Outcome::diverges;
  return stop < Stop::out_of_steps ? Outcome::wrong : Outcome::unknown;
}

std::string_view name(Outcome outcome);
std::string_view name(Stop stop);

/// Past any of these, a run is `unknown`.
struct Budget {
  std::uint64_t steps = 1'000'000'000;       // Reductions, or machine transitions.
  std::size_t bits = std::size_t{1} << 20U;  // Of one value.
};

/// How to run a program.
struct Setting {
  Model model;
  Budget budget;
};

struct Run {
  Stop stop = Stop::none;
  Store store;  // Where the run ended.
  std::uint64_t steps = 0;
  std::uint64_t iterations = 0;  // Counted by the big-step engine only.

  [[nodiscard]] Outcome outcome() const { return outcome_of(stop); }
  [[nodiscard]] bool terminates() const { return stop == Stop::none; }
  [[nodiscard]] bool diverges() const { return stop == Stop::lasso; }
  [[nodiscard]] bool goes_wrong() const { return outcome() == Outcome::wrong; }
  [[nodiscard]] bool is_unknown() const { return outcome() == Outcome::unknown; }
};

/// `terminates with {x = 1}`
std::string show(const Run& run, const Names& names);

}  // namespace imp
