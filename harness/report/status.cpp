#include "harness/report/status.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "harness/report/text_report.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// Why there is no pass, if there is a reason of one sort.
using Objection = std::optional<std::string>;

bool is_a_tenth(std::uint64_t part, std::uint64_t whole) { return part > 0 && 10 * part >= whole; }

Objection doubt(const PropertyResult& result) {
  const Ledger& ledger = result.ledger;
  if (!result.inconclusive_reason.empty()) return result.inconclusive_reason;
  if (const std::uint64_t count = ledger[Entry::unexplained] + ledger[Entry::fails]; count > 0)
    return fmt::format("something went wrong with {}, and was not pinned down",
                       counted(count, "case"));
  if (!result.unexplained.empty()) return "something went wrong, and was not pinned down";
  if (ledger.retried > 2 + (ledger.cases() / 5000))
    return fmt::format(
        "{} time-outs did not repeat, which is too many to blame on the machine; "
        "raise --timeout if it is that busy",
        ledger.retried);
  return std::nullopt;
}

Objection too_few_cases(const PropertyResult& result) {
  const std::uint64_t cases = result.ledger.cases();
  if (cases == 0) return "no case was run";
  if (cases < result.least_cases)
    return fmt::format("a pass needs {} cases; allow more --time", result.least_cases);
  if (cases < result.planned_cases)
    return fmt::format("it was stopped before all its {} were run",
                       counted(result.planned_cases, "case"));
  return std::nullopt;
}

Objection too_few_hold(const Ledger& ledger, Programs programs) {
  constexpr std::uint64_t kCasesToJudgeBudgets = 40;
  const bool is_generated = programs == Programs::generated;
  if (is_generated && ledger.cases() >= kCasesToJudgeBudgets &&
      4 * ledger.withheld() > ledger.cases())
    return "over a quarter of the cases were declined or ran out of budget: does something never "
           "end?";
  if (is_a_tenth(ledger[Entry::holds],
                 ledger.cases() - (is_generated ? 0 : ledger[Entry::premise])))
    return std::nullopt;
  if (2 * ledger[Entry::excused] > ledger.cases()) return "too few cases escape the known faults";
  return "too few cases are decided: " +
         (ledger.withheld() >= ledger[Entry::premise] ? "a budget ran out" : ledger.premise);
}

Objection untested_constructs(const PropertyResult& result) {
  Constructs untested = withheld_constructs(result.ledger) & kCoreConstructs;
  for (const Construct construct : kEvery<Construct>) {
    const auto [holds, withheld] = result.ledger.constructs[construct];
    if (result.required.has(construct) && !is_a_tenth(holds, holds + withheld))
      untested.add(construct);
  }
  if (untested.empty()) return std::nullopt;
  return "too few cases are decided that have these required constructs: " +
         joined(untested.names(), ", ");
}

std::pair<Status, std::string> conclusion(const PropertyResult& result, Programs programs) {
  const Ledger& ledger = result.ledger;
  if (!result.counterexamples.empty()) return {Status::fail, ""};
  if (const Objection why = doubt(result)) return {Status::inconclusive, *why};
  if (ledger.cases() == 0 && !result.skip_reason.empty())
    return {Status::skipped, result.skip_reason};
  if (const Objection why = too_few_cases(result)) return {Status::inconclusive, *why};
  if (programs == Programs::fixed && ledger[Entry::premise] == ledger.cases())
    return {Status::skipped, "never applies: " + ledger.premise};
  if (const Objection why = too_few_hold(ledger, programs)) return {Status::inconclusive, *why};
  if (const Objection why = untested_constructs(result)) return {Status::inconclusive, *why};
  return {Status::pass, ""};
}

}  // namespace

Constructs withheld_constructs(const Ledger& ledger) {
  constexpr std::uint64_t kLeast = 3;
  Constructs found;
  for (const Construct construct : kEvery<Construct>) {
    const auto [holds, withheld] = ledger.constructs[construct];
    if (withheld >= kLeast && !is_a_tenth(holds, holds + withheld)) found.add(construct);
  }
  return found;
}

void judge(PropertyResult& result, Programs programs) {
  std::tie(result.status, result.reason) = conclusion(result, programs);
}

}  // namespace imp
