#pragma once

#include "cli/common.hpp"
#include "harness/check/request.hpp"

namespace imp {

/// The flags that choose cases, for the commands that generate them.
class SearchFlags {
 public:
  /// `--seed`, `--generator` and `--exhaustive`.
  void declare(Flags& flags);
  /// `--cases`, `--jobs` and `--property`.
  void declare_search(Flags& flags, const std::string& about_cases);

  /// Without `--seed` the seed is random, unless there is a `fallback`.
  [[nodiscard]] CheckRequest request(
      const Common& common, std::optional<std::uint64_t> fallback_seed = std::nullopt) const;

 private:
  std::optional<std::uint64_t> seed_;
  std::optional<std::uint64_t> cases_;
  std::optional<std::uint64_t> jobs_;
  std::vector<std::string> patterns_;
  Generation generation_ = Generation::guided;
  std::optional<std::uint64_t> exhaustive_;
};

}  // namespace imp
