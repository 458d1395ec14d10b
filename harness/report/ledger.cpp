#include "harness/report/ledger.hpp"

#include <numeric>

namespace imp {

Entry entry_of(const Verdict& verdict) {
  switch (verdict.kind()) {
    case Verdict::Kind::holds: return Entry::holds;
    case Verdict::Kind::premise_false: return Entry::premise;
    case Verdict::Kind::over_budget: return Entry::budget;
    case Verdict::Kind::declined: return Entry::declined;
    case Verdict::Kind::fails:
    case Verdict::Kind::times_out:
    case Verdict::Kind::unexplained: return Entry::unexplained;
  }
  no_such_case();
}

void Ledger::enter(Entry entry, Constructs used) {
  ++entries[entry];
  if (used.empty()) return;
  for (const Construct construct : kEvery<Construct>) {
    if (!used.has(construct)) continue;
    if (entry == Entry::holds) ++constructs[construct].holds;
    if (entry == Entry::budget || entry == Entry::declined) ++constructs[construct].withheld;
  }
}

void Ledger::add(const Ledger& later) {
  for (const Entry entry : kEvery<Entry>) entries[entry] += later[entry];
  for (const Construct construct : kEvery<Construct>) {
    constructs[construct].holds += later.constructs[construct].holds;
    constructs[construct].withheld += later.constructs[construct].withheld;
  }
  after_failure += later.after_failure;
  retried += later.retried;
  further_runs += later.further_runs;
  seconds += later.seconds;
  if (premise.empty()) premise = later.premise;
}

std::uint64_t Ledger::cases() const {
  return std::accumulate(entries.values.begin(), entries.values.end(), std::uint64_t{0});
}

}  // namespace imp
