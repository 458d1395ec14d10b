#include "harness/check/search.hpp"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "src/support/signals.hpp"

namespace imp {
namespace {

/// One file of cases on its way to the ledger. Each case has an entry from the start, which is
/// true of it if the search stops there.
class FileSearch {
 public:
  FileSearch(Tester& tester, const CaseSource& source, const SearchRules& rules, Searched& result)
      : tester_(tester), source_(source), rules_(rules), result_(result) {}

  /// False if the search should stop.
  bool run(std::span<Case> cases, std::uint64_t first_number) {
    cases_ = cases;
    first_number_ = first_number;
    entries_.assign(cases.size(), Entry::budget);
    runs_.assign(cases.size(), 1);
    explained_.clear();
    open_file_ = {};
    try {
      check(cases);
    } catch (const OutOfTime&) {
      if (open_file_.empty()) suspect(sent_, "the subject gives no answer");
    } catch (const Interrupted&) {
      is_interrupted_ = true;
    }
    if (!open_file_.empty() && !last_needed_) {
      result_.unexplained.push_back(tester_.unexplained(
          open_file_,
          fmt::format("{}, and the check ended before the cause was found", open_how_)));
      entries_[place_of(open_file_.front())] = Entry::unexplained;
    }
    for (std::size_t i = 0; i < cases.size(); ++i) enter(i);
    return !last_needed_ && !is_interrupted_ && open_file_.empty();
  }

 private:
  [[nodiscard]] std::size_t place_of(const Case& c) const {
    return std::size_t(&c - cases_.data());
  }

  void enter(std::size_t i) {
    const Case& c = cases_[i];
    if (last_needed_ && i > *last_needed_) {
      ++result_.ledger.after_failure;
    } else {
      if (entries_[i] == Entry::holds) result_.ledger.further_runs += runs_[i] - 1;
      result_.ledger.enter(entries_[i], rules_.counts_constructs
                                            ? constructs_of(c.program, c.store, c.model)
                                            : Constructs());
    }
  }

  /// Notes that something is wrong with these cases, until more is known.
  void suspect(std::span<const Case> cases, std::string_view how) {
    open_file_ = cases;
    open_how_ = how;
    for (const Case& c : cases) entries_[place_of(c)] = Entry::unexplained;
  }

  /// Nothing new is begun once the time is over.
  [[nodiscard]] bool is_done() const { return last_needed_ || tester_.must_stop(); }

  void check(std::span<Case> cases) {
    sent_ = cases;
    if (cases.size() == 1) {
      const Verdict verdict = tester_.check(cases[0], TimeoutMode::search);
      result_.sightings.note(cases[0], first_number_ + place_of(cases[0]), verdict.features);
      // A tool that declines one case may refuse a whole file for it.
      if (!verdict.is_decided()) explained_.push_back(kLimit);
      take(cases[0], verdict, {});
      return;
    }
    const double began = tester_.now();
    const Batch batch = tester_.check_batch(cases, TimeoutMode::search);
    if (batch.failure) {
      split(cases, batch, tester_.now() - began);
      return;
    }
    for (std::size_t i = 0; i < batch.verdicts.size() && !last_needed_; ++i) {
      if (batch.verdicts[i]) {
        take(cases[i], *batch.verdicts[i], cases);
      } else if (!is_done()) {
        check(cases.subspan(i, 1));
      }
    }
    if (batch.verdicts.size() < cases.size() && !is_done())
      check(cases.subspan(batch.verdicts.size()));
  }

  void take(Case& c, const Verdict& verdict, std::span<const Case> file) {
    Entry& entry = entries_[place_of(c)];
    entry = entry_of(verdict);
    runs_[place_of(c)] = verdict.runs;
    if (entry == Entry::premise && result_.ledger.premise.empty())
      result_.ledger.premise = verdict.reason();
    if (entry != Entry::unexplained) return;
    const std::uint64_t number = first_number_ + place_of(c);
    Suspect suspect{c, verdict, number, file, file.empty() ? 0 : std::size_t(&c - file.data())};
    if (file.empty() && tester_.has_memory()) {
      static constexpr std::uint64_t kRemembered = 32;
      suspect.earlier = [&] {
        std::vector<Case> earlier;
        for (std::uint64_t i = number - std::min(number, kRemembered); i < number; ++i)
          earlier.push_back(source_.draw(i));
        return earlier;
      };
    }
    settle(suspect, place_of(c));
  }

  void settle(const Suspect& suspect, std::size_t place) {
    const CaseInHand in_hand(source_.crash_message, first_number_ + place);
    const Entry entry = entries_[place] = rules_.settle(suspect);
    if (entry == Entry::excused) explained_.push_back(suspect.verdict.reason());
    if (entry == Entry::fails || entry == Entry::unexplained) explained_.push_back(kAnything);
    if (entry == Entry::fails && rules_.has_enough()) last_needed_ = place;
  }

  void split(std::span<Case> cases, const Batch& batch, double waited) {
    const Verdict& failure = *batch.failure;
    const auto outer = std::pair{open_file_, open_how_};
    const std::size_t known = explained_.size();
    const double began = tester_.now();
    suspect(cases, failure.reason());
    for (const std::span<Case> half :
         {cases.first(cases.size() / 2), cases.subspan(cases.size() / 2)}) {
      if (is_done()) return;
      check(half);
    }
    if (is_done()) return;
    const bool is_explained = std::any_of(
        explained_.begin() + std::ptrdiff_t(known), explained_.end(), [&](std::string_view how) {
          return how == kAnything || how == failure.reason() || (how == kLimit && batch.is_refusal);
        });
    if (!is_explained && !is_harmless(cases, batch, waited, tester_.now() - began))
      settle({cases[0], failure, first_number_ + place_of(cases[0]), cases}, place_of(cases[0]));
    std::tie(open_file_, open_how_) = outer;
  }

  /// Whether a file whose halves pass was only too long for the subject, or the machine was busy.
  bool is_harmless(std::span<const Case> cases, const Batch& first, double waited, double halves) {
    if (!first.is_refusal && !first.failure->timed_out()) return false;
    const double began = tester_.now();
    const Batch again = tester_.check_batch(cases, TimeoutMode::confirm);
    // Even quadratic work on a whole file takes only twice as long as on its two halves.
    const auto is_only_slow = [&](double wait) { return 4 * halves >= wait; };
    const bool is_limit =
        again.failure &&
        (first.is_refusal ? again.is_refusal
                          : again.failure->timed_out() && is_only_slow(tester_.now() - began));
    if (!is_limit && (first.is_refusal || !again.is_clean())) return false;
    if (is_limit) result_.batch_limit = std::min(result_.batch_limit, cases.size() / 2);
    if (!is_limit && !is_only_slow(waited)) ++result_.ledger.retried;
    explained_.push_back(first.is_refusal ? kLimit : first.failure->reason());
    return true;
  }

  static constexpr std::string_view kAnything = "any failure";
  static constexpr std::string_view kLimit = "a refusal";

  Tester& tester_;
  const CaseSource& source_;
  const SearchRules& rules_;
  Searched& result_;
  std::span<Case> cases_;
  std::uint64_t first_number_ = 0;
  std::vector<Entry> entries_;
  std::vector<std::uint64_t> runs_;
  std::vector<std::string_view> explained_;  // The failures of files that now have a cause.
  std::span<const Case> sent_;               // The cases that are being waited for.
  std::span<const Case> open_file_;          // The smallest failed file that has no cause yet.
  std::string_view open_how_;
  std::optional<std::size_t> last_needed_;
  bool is_interrupted_ = false;
};

}  // namespace

Searched search(Tester& tester, const CaseSource& source, CaseRange range,
                const SearchRules& rules) {
  Searched result;
  const double began = tester.now();
  FileSearch file_search(tester, source, rules, result);
  std::vector<Case> file;
  bool goes_on = true;
  for (std::uint64_t number = range.begin;
       goes_on && number < range.end && !rules.must_stop(number); number += file.size()) {
    const CaseInHand in_hand(source.crash_message, number);
    const auto count =
        std::min<std::uint64_t>({range.end - number, tester.batch_size(), result.batch_limit});
    file.clear();
    for (std::uint64_t i = 0; i < count; ++i) file.push_back(source.draw(number + i));
    goes_on = file_search.run(file, number);
  }
  result.ledger.seconds = tester.now() - began;
  return result;
}

}  // namespace imp
