#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "harness/check/case_source.hpp"
#include "harness/check/confirm.hpp"

namespace imp {

/// What a search is told as it goes.
struct SearchRules {
  /// Gives the entry of a case that seems to fail.
  std::function<Entry(const Suspect&)> settle;
  /// Asked before each case, or each file of cases.
  std::function<bool(std::uint64_t number)> must_stop = [](std::uint64_t) { return false; };
  /// Asked after each case that fails: whether the rest of its file is no longer needed.
  std::function<bool()> has_enough = [] { return true; };
  bool counts_constructs = false;
};

struct Searched {
  Ledger ledger;
  std::vector<Unexplained> unexplained;
  Sightings sightings;
  std::size_t batch_limit = SIZE_MAX;  // Set where the subject cannot take longer files.
};

/// Checks a range of cases, and makes one entry for each that is sent. A file of cases that fails
/// as a whole is halved until the cause is found.
Searched search(Tester& tester, const CaseSource& source, CaseRange range,
                const SearchRules& rules);

}  // namespace imp
