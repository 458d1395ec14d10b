#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "generators/generate.hpp"
#include "harness/check/workbench.hpp"
#include "harness/report/report.hpp"
#include "properties/property.hpp"
#include "properties/saved_case.hpp"
#include "src/support/stopwatch.hpp"

namespace imp {

/// A saved case, and the file that it came from.
struct Regression {
  std::string path;
  SavedCase saved;
};

/// A case that failed, as it was first seen.
struct Failure {
  std::optional<std::uint64_t> number;  // None for a probe.
  Case c;
  std::string_view how;
  std::vector<Account> accounts;
  std::string remark = {};
};

constexpr std::string_view kLacks = "the subject lacks a construct that is required";

constexpr std::uint64_t kDefaultCases = 10'000;
constexpr std::uint64_t kEndlessCases = std::uint64_t{1} << 62U;

/// Everything about a check.
struct Plan {
  Properties properties;
  std::vector<std::string> patterns;  // That selected them.
  Space space;
  std::function<Workbench()> open_workbench = [] { return Workbench(); };
  /// Set for someone else's implementation: it is slow, and may have several faults at once.
  bool is_outside = false;
  /// Set for a production tool: the search goes on after a failure, and groups them by their form.
  bool groups_by_form = false;
  std::size_t batch_size = 1;  // Of the workbench's batcher.
  Stopwatch clock;             // It runs from before the first probe.

  std::uint64_t seed = 0;
  /// For each property. By default, a number that suits the programs and the time.
  std::optional<std::uint64_t> cases;
  std::optional<std::uint64_t> only_case;
  std::optional<double> seconds;
  Shard shard;
  std::size_t jobs = 1;
  std::uint64_t sampled_cases = 2000;  // For the statistics, over all properties together.

  std::vector<Regression> regressions;
  std::vector<Regression> known;  // Expected to fail.
  bool only_replays = false;
  bool fails_fast = false;  // The first failure ends the check, and is shown as it was found.
  std::optional<std::filesystem::path> corpus;
  std::optional<std::filesystem::path> known_directory;
  std::vector<std::string> notes;

  // What was found out about someone else's implementation before the search.
  bool accepts_eager = false;
  Constructs required;
  std::vector<LeftOut> left_out;
  std::vector<Failure> failed_probes;  // They count against the first property.
  Constructs avoided;                  // Their constructs. The search looks for other faults.
  std::string obstacle;                // Why nothing can pass.

  /// The command without its choice of cases, and with these constructs left out as well.
  std::function<std::string(Constructs)> command = [](Constructs) { return "impcheck check"; };
  std::string files;  // The given programs, as arguments of that command.

  /// The command that repeats one generated case, whose number follows it.
  [[nodiscard]] std::string repeat(const Property& property, Constructs without = {}) const;
  /// The cases of `property`, in all shards together.
  [[nodiscard]] std::uint64_t cases_of(const Property& property,
                                       const CaseGenerator& generator) const;
};

/// A blank and a path, as the shell and `check` will read it.
std::string file_argument(const std::string& path);

/// The properties that match any of the patterns, or all for none.
/// Throws InputError for a pattern that matches none of `available`.
Properties select(const Properties& available, const std::vector<std::string>& patterns);

/// Narrows the plan's properties to its patterns, and if it only replays, to those of its saved
/// cases. Notes each saved case that is left out. Throws InputError if nothing is left.
void select_properties(Plan& plan);

/// Case number `number` depends on nothing but the seed, the property and the space.
inline Case case_of(const CaseGenerator& generator, const Property& property, std::uint64_t seed,
                    std::uint64_t number) {
  Rng rng = Rng::for_case(seed, property.id, number);
  return generator.generate(rng, number);
}

}  // namespace imp
