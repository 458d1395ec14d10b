#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "src/semantics/store.hpp"

namespace imp {

enum class Outcome : std::uint8_t { terminates, diverges, wrong, unknown };

/// Why a run ended early.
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

constexpr std::pair<std::string_view, Outcome> facts_of(Stop stop) {
  switch (stop) {
    case Stop::none: return {"none", Outcome::terminates};
    case Stop::lasso: return {"repeated-configuration", Outcome::diverges};
    case Stop::division_by_zero: return {"division-by-zero", Outcome::wrong};
    case Stop::overflow: return {"overflow", Outcome::wrong};
    case Stop::unset_variable: return {"unset-variable", Outcome::wrong};
    case Stop::stack_underflow: return {"stack-underflow", Outcome::wrong};
    case Stop::outside_code: return {"outside-code", Outcome::wrong};
    case Stop::no_rule: return {"stuck", Outcome::wrong};
    case Stop::out_of_steps: return {"out-of-steps", Outcome::unknown};
    case Stop::out_of_fuel: return {"out-of-fuel", Outcome::unknown};
    case Stop::value_too_large: return {"value-too-large", Outcome::unknown};
  }
  return {};
}

constexpr std::string_view name(Stop stop) { return facts_of(stop).first; }
constexpr Outcome outcome_of(Stop stop) { return facts_of(stop).second; }
constexpr std::string_view name(Outcome outcome) {
  switch (outcome) {
    case Outcome::terminates: return "terminates";
    case Outcome::diverges: return "diverges";
    case Outcome::wrong: return "wrong";
    case Outcome::unknown: return "unknown";
  }
  return {};
}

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
