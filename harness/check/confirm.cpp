#include "harness/check/confirm.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "harness/report/explain.hpp"
#include "harness/report/text_report.hpp"

namespace imp {
namespace {

/// Cases that may fail only in one another's company.
struct Company {
  std::vector<Case> cases;
  std::vector<std::uint64_t> numbers;
  std::optional<std::size_t> place;  // Of the one that fails. None if they fail as a whole.

  /// Without the cases from `begin` to `end`, except for the one that fails.
  [[nodiscard]] Company without(std::size_t begin, std::size_t end) const {
    Company rest;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      if (i == place) rest.place = rest.cases.size();
      if (i != place && i >= begin && i < end) continue;
      rest.cases.push_back(cases[i]);
      rest.numbers.push_back(numbers[i]);
    }
    return rest;
  }

  [[nodiscard]] std::optional<Verdict> failure_in(const Batch& batch) const {
    if (!place) return batch.is_refusal ? std::nullopt : batch.failure;
    std::optional<Verdict> own =
        *place < batch.verdicts.size() ? batch.verdicts[*place] : std::nullopt;
    return own && own->failed() ? own : std::nullopt;
  }
  [[nodiscard]] std::optional<Verdict> failure(Tester& tester) const {
    return failure_in(tester.check_batch(cases, TimeoutMode::confirm));
  }
};

Company company_of(const Suspect& suspect) {
  Company company{{suspect.file.begin(), suspect.file.end()}, {}, suspect.place};
  if (suspect.earlier) {
    company.cases = suspect.earlier();
    company.place = company.cases.size();
    company.cases.push_back(suspect.c);
  }
  company.numbers.resize(company.cases.size());
  std::iota(company.numbers.begin(), company.numbers.end(),
            suspect.number.value_or(0) - company.place.value_or(0));
  return company;
}

/// Delta debugging: leaves out halves, then quarters, and so on.
Company smallest(Tester& tester, Company company) {
  for (std::size_t length = (company.cases.size() + 1) / 2; length > 0; length /= 2) {
    for (std::size_t begin = 0; begin < company.cases.size() && !tester.must_stop();) {
      Company rest = company.without(begin, begin + length);
      const bool is_smaller = !rest.cases.empty() && rest.cases.size() < company.cases.size();
      if (is_smaller && rest.failure(tester)) {
        company = std::move(rest);
      } else {
        begin += length;
      }
    }
  }
  return company;
}

Failure failure_of(Case c, const Verdict& verdict, std::optional<std::uint64_t> number) {
  return {.c = std::move(c),
          .how = verdict.reason(),
          .accounts = accounts_of(verdict),
          .number = number,
          .is_hang = verdict.timed_out()};
}

/// A time-out needs a second one before it counts.
bool fails_again(Tester& tester, Case& c, const Verdict& verdict, const Suspect& suspect) {
  return verdict.failed() && (!verdict.timed_out() || suspect.verdict.timed_out() ||
                              tester.check(c, TimeoutMode::confirm).failed());
}

std::optional<Failure> failure_in_company(Tester& tester, Company company) {
  company = smallest(tester, std::move(company));
  // One of them may be wrong on its own, as by a late line that is taken for the next answer.
  for (std::size_t i = 0; company.cases.size() <= 2 && i < company.cases.size(); ++i) {
    Case c = company.cases[i];
    const Verdict verdict = tester.check(c, TimeoutMode::confirm);
    if (!verdict.failed()) continue;
    Failure failure = failure_of(std::move(c), verdict, company.numbers[i]);
    failure.shown_by = TimeoutMode::confirm;
    return failure;
  }
  const std::optional<Verdict> verdict = company.failure(tester);
  if (!verdict) return std::nullopt;
  const std::size_t blamed = company.place.value_or(0);
  Failure failure = failure_of(company.cases[blamed], *verdict, company.numbers[blamed]);
  failure.remark = fmt::format("it passes on its own, and fails in the source above, which has {}",
                               counted(company.cases.size(), "case"));
  failure.together = std::move(company.cases);
  return failure;
}

Unexplained unexplained(Tester& tester, const Suspect& suspect, std::string_view why) {
  return tester.unexplained(suspect.file.empty() ? std::span(&suspect.c, 1) : suspect.file,
                            fmt::format("{}, {}", suspect.verdict.reason(), why));
}

}  // namespace

Confirmation confirm(Tester& tester, const Suspect& suspect) {
  constexpr std::string_view kNoTime = "and the check ended before that was confirmed";
  if (tester.must_stop()) return unexplained(tester, suspect, kNoTime);
  try {
    Case c = suspect.c;
    if (suspect.verdict.store) c.store = *suspect.verdict.store;
    const Verdict alone = tester.check(c, TimeoutMode::confirm);
    if (fails_again(tester, c, alone, suspect))
      return failure_of(std::move(c), alone, suspect.number);
    if (alone.kind() == Verdict::Kind::unexplained)
      return unexplained(tester, suspect, "but " + std::string(alone.reason()));
    Company company = company_of(suspect);
    const Batch again = company.cases.size() > 1
                            ? tester.check_batch(company.cases, TimeoutMode::confirm)
                            : Batch();
    if (suspect.verdict.timed_out() && again.is_clean()) return Retried{entry_of(alone)};
    // A time-out may have hidden what the second try shows.
    if (suspect.verdict.timed_out() && !company.failure_in(again))
      company.place = again.first_failure();
    if (company.failure_in(again)) {
      if (std::optional<Failure> failure = failure_in_company(tester, company))
        return std::move(*failure);
    }
    return unexplained(tester, suspect, "but not on a second try");
  } catch (const OutOfTime&) {
    return unexplained(tester, suspect, kNoTime);
  } catch (const Interrupted&) {
    return unexplained(tester, suspect, kNoTime);
  }
}

}  // namespace imp
