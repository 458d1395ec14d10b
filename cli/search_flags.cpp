#include "cli/search_flags.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <random>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "generators/exhaustive.hpp"
#include "src/support/cores.hpp"
#include "src/support/text.hpp"

namespace imp {

void SearchFlags::declare(Flags& flags) {
  flags.count({"--seed", "N", "Makes the cases repeat (default: random, and printed)"}, 0, seed_);
  flags.choice<Generation>("--generator", "Guided by execution (default), or the plain baseline",
                           generation_);
  flags.count(
      {"--exhaustive", "N", "Every program of up to N nodes over x, y, 0, 1 and 2, smallest first"},
      1, exhaustive_);
}

void SearchFlags::declare_search(Flags& flags, const std::string& about_cases) {
  flags.list({"--property", "GLOB", "Only these properties, such as 'compiler.*'; may be repeated"},
             patterns_);
  flags.count({"--cases", "N", about_cases}, 1, cases_);
  flags.count(
      {"--jobs", "N", "Threads, which never change a result (default: the cores that it may use)"},
      1, jobs_);
}

CheckRequest SearchFlags::request(const Common& common,
                                  std::optional<std::uint64_t> fallback_seed) const {
  constexpr std::uint64_t kMaxJobs = 512;
  if (jobs_ > kMaxJobs) throw InputError(fmt::format("--jobs: at most {}", kMaxJobs));
  if (exhaustive_ > Enumeration::kMaxSize)
    throw InputError(fmt::format("--exhaustive: at most {}", Enumeration::kMaxSize));
  CheckRequest request;
  for (const std::string& list : patterns_) {
    if (split(list, ',').empty()) throw InputError("--property: the pattern is empty");
    for (const std::string_view pattern : split(list, ',')) request.patterns.emplace_back(pattern);
  }
  request.constraints = common.constraints();
  request.constraints.generation = generation_;
  request.constraints.exhaustive_size = exhaustive_;
  request.options.seed = seed_.value_or(fallback_seed.value_or(std::random_device()()));
  request.options.cases = cases_;
  request.options.jobs = jobs_.value_or(std::min<std::uint64_t>(available_cores(), kMaxJobs));
  std::string generator = generation_ == Generation::uniform ? " --generator uniform" : "";
  if (exhaustive_) generator = fmt::format(" --exhaustive {}", *exhaustive_);
  request.command.flags = [&common, generator](Constructs without) {
    return "impcheck check" + common.repeated(without) + generator;
  };
  return request;
}

}  // namespace imp
