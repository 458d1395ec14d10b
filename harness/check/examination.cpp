#include "harness/check/examination.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "src/support/signals.hpp"
#include "src/support/text.hpp"

namespace imp {

void Evidence::add(Searched later) {
  ledger.add(later.ledger);
  sightings.add(later.sightings);
  std::ranges::move(later.unexplained, std::back_inserter(unexplained));
  batch_limit = std::min(batch_limit, later.batch_limit);
}

std::variant<Failure, Entry> Examination::confirmed(const Suspect& suspect) {
  Confirmation result = confirm(tester_, suspect);
  if (Failure* const failure = std::get_if<Failure>(&result)) return std::move(*failure);
  if (const Retried* const retried = std::get_if<Retried>(&result)) {
    ++evidence.ledger.retried;
    return retried->entry;
  }
  evidence.unexplained.push_back(std::get<Unexplained>(result));
  return Entry::unexplained;
}

Entry Examination::settle(const Suspect& suspect) {
  std::variant<Failure, Entry> result = confirmed(suspect);
  Failure* const failure = std::get_if<Failure>(&result);
  return failure != nullptr ? settle(std::move(*failure)) : std::get<Entry>(result);
}

Entry Examination::settle(Failure failure) {
  auto result = excuse(tester_, source_, known_, std::move(failure), limits_);
  if (Failure* const fresh = std::get_if<Failure>(&result)) {
    evidence.failures.push_back(std::move(*fresh));
    return Entry::fails;
  }
  if (const Unexplained* const unexplained = std::get_if<Unexplained>(&result)) {
    evidence.unexplained.push_back(*unexplained);
    return Entry::unexplained;
  }
  ++evidence.excused[std::get<const KnownFault*>(result)->path];
  return Entry::excused;
}

std::variant<Failure, Entry> Examination::replayed(const Regression& regression) try {
  Case c = source_.generator.adopted(regression.saved.c);
  const Verdict verdict = tester_.check(c, TimeoutMode::search);
  if (entry_of(verdict) == Entry::unexplained) return confirmed({c, verdict});
  if (!verdict.is_decided() && regression.must_be_decided)
    evidence.notes.push_back(fmt::format("{} is undecided: {}", regression.path, verdict.reason()));
  return entry_of(verdict);
} catch (const OutOfTime&) {
  evidence.unexplained.push_back(tester_.unexplained(
      {&regression.saved.c, 1}, "the subject gives no answer for " + regression.path));
  return Entry::unexplained;
} catch (const Interrupted&) {
  return Entry::budget;
}

void Examination::replay(const Regression& regression, const std::string& repeat) {
  const std::string message =
      printable(fmt::format("\nimpcheck: crashed in {}, on {}.\nTo repeat: {}\n",
                            tester_.property.id, regression.path, repeat));
  const CaseInHand in_hand(message);
  if (tester_.must_stop()) {
    evidence.inconclusive_reason = "the check ended before every saved case was replayed";
    return;
  }
  std::variant<Failure, Entry> result = replayed(regression);
  if (const Entry* const entry = std::get_if<Entry>(&result)) {
    const Case& c = regression.saved.c;
    evidence.ledger.enter(*entry, constructs_of(c.program, c.store, c.model));
    if (*entry != Entry::holds && regression.must_be_decided)
      evidence.inconclusive_reason = "a saved case is undecided";
    return;
  }
  evidence.ledger.enter(Entry::fails);
  Counterexample& found = evidence.counterexamples.emplace_back(
      shrink(tester_, source_, std::get<Failure>(std::move(result)), {0, 0}).counterexample);
  found.origin = "saved case " + regression.path;
  found.repeat = repeat;
}

std::vector<KnownFault> Examination::replay_known(std::span<const Regression> cases) {
  std::vector<KnownFault> faults;
  // Looking for a trigger tries other operators, which may have faults of their own.
  std::vector<std::pair<Case, Verdict>> variants;
  tester_.on_failure = [&](const Case& c, const Verdict& verdict) {
    if (!verdict.timed_out()) variants.emplace_back(c, verdict);
  };
  for (const Regression& known : cases) {
    if (known.saved.property != tester_.property.id || tester_.must_stop()) continue;
    const std::variant<Failure, Entry> result = replayed(known);
    if (const Failure* const failure = std::get_if<Failure>(&result)) {
      faults.emplace_back(tester_, source_, known.path, *failure);
    } else if (std::get<Entry>(result) == Entry::unexplained) {
      evidence.inconclusive_reason = known.path + " fails only now and then";
    } else {
      evidence.notes.push_back(fmt::format(
          "Known: {} {}.", known.path,
          std::get<Entry>(result) == Entry::holds ? "no longer fails" : "excuses nothing"));
    }
  }
  tester_.on_failure = {};
  for (const auto& [c, verdict] : variants) {
    const auto could_show = [&variant = c](const KnownFault& fault) {
      return fault.could_show_in(variant);
    };
    if (std::ranges::any_of(faults, could_show)) continue;
    settle(Suspect{c, verdict});
    break;
  }
  return faults;
}

}  // namespace imp
