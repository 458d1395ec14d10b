#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "harness/check/known.hpp"
#include "harness/check/search.hpp"

namespace imp {

/// What some cases of a property came to.
struct Evidence : Searched {
  std::vector<Failure> failures;                 // Confirmed, and not excused.
  std::map<std::string, std::uint64_t> excused;  // By the path of the known case.
  std::vector<Counterexample> counterexamples;   // Those that need no shrinking.
  std::vector<std::string> notes;
  std::string inconclusive_reason;

  void add(Searched later);
};

/// One worker's part in the check of a property: it gives each suspect its entry.
class Examination {
 public:
  Examination(Tester& tester, const CaseSource& source, std::span<const KnownFault> known,
              ShrinkLimits limits)
      : tester_(tester), source_(source), known_(known), limits_(limits) {}

  /// Confirms the suspect, and sees whether a known fault excuses it.
  Entry settle(const Suspect& suspect);
  /// Likewise for what is confirmed already.
  Entry settle(Failure failure);

  /// A saved case that should pass. `repeat` is the command that replays it.
  void replay(const Regression& regression, const std::string& repeat);
  /// Those of the saved cases that should fail, and still do.
  std::vector<KnownFault> replay_known(std::span<const Regression> cases);

  Evidence evidence;

 private:
  std::variant<Failure, Entry> replayed(const Regression& regression);
  std::variant<Failure, Entry> confirmed(const Suspect& suspect);

  Tester& tester_;
  const CaseSource& source_;
  std::span<const KnownFault> known_;
  ShrinkLimits limits_;
};

}  // namespace imp
