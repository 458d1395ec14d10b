#pragma once

// What a mutation run on the seeded faults found, and its forms as text and JSON.

#include "harness/report/report.hpp"
#include "src/syntax/json.hpp"

namespace imp {

struct Kill {
  std::string property;
  std::uint64_t cases = 0;  // Up to and including the first that failed.
  double seconds = 0;
};

struct MutantResult {
  std::string id;
  std::string description;
  std::string depth;  // Empty for a shallow fault.
  std::vector<std::string> properties;
  /// In the order of the properties. The one that took the fewest cases has found the fault.
  std::vector<Kill> kills;
  std::uint64_t cases = 0;  // That each property was given, where none killed.
  double seconds = 0;       // Of all the properties together, to the first failure.
  std::optional<Counterexample> counterexample;
  std::optional<std::size_t> smallest_known;

  [[nodiscard]] const Kill* first_kill() const;
  [[nodiscard]] const Kill* kill_by(std::string_view property) const;
};

struct KillMatrix {
  std::uint64_t seed = 0;
  bool complete = true;
  double seconds = 0;
  std::vector<MutantResult> faults;

  /// The properties that were tried and killed nothing.
  [[nodiscard]] std::vector<std::string> idle_properties() const;
  /// All that were tried, in their usual order.
  [[nodiscard]] std::vector<std::string> tried() const;
  [[nodiscard]] std::size_t killed() const;
};

std::string matrix_text(const KillMatrix& matrix);
std::string verdict_sentence(const KillMatrix& matrix);
Json to_json(const KillMatrix& matrix);

}  // namespace imp
