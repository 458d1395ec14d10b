#pragma once

// What the user asks of a check. It is constant once the flags are read.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/report/report.hpp"
#include "properties/corpus.hpp"
#include "properties/property.hpp"

namespace imp {

constexpr std::uint64_t kDefaultCases = 10'000;
constexpr std::uint64_t kEndlessCases = std::uint64_t{1} << 62U;
constexpr std::uint64_t kSampledCases = 2000;
constexpr double kDefaultTimeout = 3;

struct RunOptions {
  std::uint64_t seed = 0;
  /// For each property. By default, a number that suits the subject, the programs and the time.
  std::optional<std::uint64_t> cases = {};
  std::optional<std::uint64_t> only_case = {};
  std::optional<double> seconds = {};  // For the search.
  double timeout = kDefaultTimeout;    // For one answer.
  Shard shard = {};
  std::size_t jobs = 1;
  bool fails_fast = false;  // The first failure ends the check, and is not shrunk.
};

struct CheckRequest;

// The commands of `impcheck check`. The first has `\a` in the place of the case's number.
std::string command_for_case(const CheckRequest& request, const Property& property,
                             Constructs without);
std::string command_for_file(const CheckRequest& request, const std::string& path);
std::string command_for_check(const CheckRequest& request);
/// For a case that no number gives: by its file if it was saved, and else through a pipe.
std::string command_for_saved(const CheckRequest& request, const Counterexample& found);

/// How the user repeats a generated case, a saved case, or the whole check.
struct CommandLine {
  /// The command without its choice of cases, and with these constructs left out as well.
  std::function<std::string(Constructs)> flags = [](Constructs) { return "impcheck check"; };
  std::string files = {};  // The given programs.
  std::function<decltype(command_for_case)> of_case = command_for_case;
  std::function<decltype(command_for_file)> of_file = command_for_file;
  std::function<decltype(command_for_check)> of_check = command_for_check;
};

/// `--require all`: every construct that can be generated.
constexpr Constructs kAllRequired = Constructs::all() - Constructs{Construct::assert_};

struct CheckRequest {
  RunOptions options = {};
  Constraints constraints = {};
  std::vector<std::string> patterns = {};
  std::optional<PropertyKind> kind = {};  // The only one to check.
  Constructs required = {};
  SavedCases saved = {};
  CommandLine command = {};
  std::uint64_t sampled_cases = 0;  // For the statistics, over all properties together.
};

}  // namespace imp
