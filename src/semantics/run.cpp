#include "src/semantics/run.hpp"

#include <fmt/core.h>

namespace imp {

std::string_view name(Outcome outcome) {
  constexpr std::array kNames = {"terminates", "diverges", "wrong", "unknown"};
  return kNames[std::size_t(outcome)];
}

std::string_view name(Stop stop) {
  constexpr std::array kNames = {"none",
                                 "repeated-configuration",
                                 "division-by-zero",
                                 "overflow",
                                 "unset-variable",
                                 "stack-underflow",
                                 "outside-code",
                                 "stuck",
                                 "out-of-steps",
                                 "out-of-fuel",
                                 "value-too-large"};
  return kNames[std::size_t(stop)];
}

std::string show(const Run& run, const Names& names) {
  if (run.terminates()) return "terminates with " + show(run.store, names);
  if (run.diverges()) return "diverges";
  return fmt::format("{} ({})", run.goes_wrong() ? "goes wrong" : "is undecided", name(run.stop));
}

}  // namespace imp
