#include "cli/outcome.hpp"

#include <string>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace imp {

Exit exit_of(const Run& run) {
  if (run.terminates()) return Exit::holds;
  return run.is_unknown() ? Exit::undecided : Exit::fails;
}

Json outcome_json(const Run& run, const Names& names) {
  return {{"outcome", name(run.outcome())},
          {"store", to_json(run.store, names)},
          {"reason", run.terminates() ? Json() : Json(name(run.stop))},
          {"steps", run.steps}};
}

std::string explain_stop(const Run& run, std::size_t max_bits) {
  if (run.diverges())
    return fmt::format("diverges: a configuration repeats within {} steps", run.steps);
  if (run.goes_wrong())
    return fmt::format("goes wrong: {}, after {} steps", name(run.stop), run.steps);
  if (run.stop == Stop::value_too_large) {
    return fmt::format("unknown: value-too-large after {} steps (a value has at most {} bits)",
                       run.steps, max_bits);
  }
  return fmt::format("unknown: {} after {} steps; see {}", name(run.stop), run.steps,
                     run.stop == Stop::out_of_fuel ? "--fuel" : "--max-steps");
}

}  // namespace imp
