#include "harness/check/survey.hpp"

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "generators/shrink/shrinks.hpp"
#include "harness/check/signature.hpp"
#include "src/core/walk.hpp"
#include "src/support/signals.hpp"
#include "src/support/thread.hpp"

namespace imp {
namespace {

class Survey {
 public:
  Survey(const Plan& plan, const Search& search) : plan_(plan), search_(search) {}

  Surveyed finish(const Workbench& bench) {
    replay_known(bench);
    for (const Failure& probe : plan_.failed_probes) {
      if (search_.property.id != plan_.properties.front().id) break;
      Finding finding = shrunk_finding(plan_, search_, probe, bench, Shrinking::quick);
      groups_.push_back({form_of(finding), {}, std::move(finding)});
    }
    if (search_.failure) {
      take(search_, *search_.failure, bench);
      if ((plan_.is_outside || counts_all()) && !plan_.only_case && !plan_.fails_fast) go_on(bench);
    }
    for (Group& group : groups_) {
      const Counterexample& found = group.finding.counterexample;
      if (!group.known_as) {
        result_.counterexamples.push_back(found);
      } else {
        result_.notes.push_back(fmt::format("Known: {} still fails, and {} more like it.",
                                            *group.known_as, found.count - 1));
      }
    }
    std::ranges::stable_sort(result_.counterexamples, {}, &Counterexample::size);
    return std::move(result_);
  }

 private:
  struct Group {
    Form form;
    Constructs culprits;
    Finding finding;
    std::optional<std::string> known_as = {};
  };

  /// Whether every failure is looked at, and not only those that lack what the earlier ones needed.
  [[nodiscard]] bool counts_all() const { return plan_.groups_by_form || !plan_.known.empty(); }

  void replay_known(const Workbench& bench) {
    for (auto [path, saved] : plan_.known) {
      if (saved.property != search_.property.id) continue;
      const std::optional<Verdict> verdict = bench.judge(search_.property, saved.c);
      if (verdict && verdict->failed()) {
        Finding finding{saved.c, explain(search_.property, saved.c, *verdict)};
        groups_.push_back({form_of(finding), culprits_of(finding, search_.property, bench),
                           std::move(finding), path});
      } else if (verdict) {
        result_.notes.push_back(fmt::format(
            "Known: {} {}.", path,
            verdict->is_decided() ? "no longer fails" : "is undecided, and excuses nothing"));
      }
    }
  }

  [[nodiscard]] bool belongs(const Finding& finding, const Group& group) const {
    const Form form = form_of(finding);
    if (group.known_as) return group.form.is_part_of(form);
    if (plan_.groups_by_form) return group.form == form;
    const Case& c = finding.c;
    if (!(constructs_of(c.program, c.store, c.model) & group.culprits).empty()) return true;
    // One wrong rewrite or transfer function can be reached through many constructs.
    const Constructs rare = {Construct::mul, Construct::div, Construct::mod, Construct::and_,
                             Construct::or_};
    const auto is_plain = [&](const Form& f) {
      return (f.constructs & rare).empty() || f.constructs.has(Construct::while_);
    };
    return search_.property.service != Service::run && form.how == group.form.how &&
           (is_plain(form) || is_plain(group.form) ||
            !(form.constructs & group.form.constructs & rare).empty());
  }

  /// A production tool is blamed only for what its reproducer shows.
  bool is_dropped(const Finding& finding) {
    if (!plan_.groups_by_form || finding.is_confirmed) return false;
    const std::scoped_lock lock(mutex_);
    result_.notes.push_back(fmt::format(
        "Not confirmed, and so not reported: in {}, {}. To repeat: {}",
        finding.counterexample.origin, finding.counterexample.how, finding.counterexample.repeat));
    return true;
  }

  /// False if `finding` is in no group yet.
  bool count_in_group(Finding& finding) {
    const std::scoped_lock lock(mutex_);
    const auto group =
        std::ranges::find_if(groups_, [&](const Group& g) { return belongs(finding, g); });
    if (group == groups_.end()) return false;
    const std::uint64_t count = group->finding.counterexample.count + 1;
    if (!group->known_as && measure(finding.c) < measure(group->finding.c))
      std::swap(group->finding, finding);
    group->finding.counterexample.count = count;
    return true;
  }

  void take(const Search& search, Failure failure, const Workbench& bench) {
    std::unique_lock lock(mutex_);
    const bool is_first = groups_.empty();
    lock.unlock();
    std::vector<std::size_t> sizes;
    // Most are a fault that is known by now, which the plain steps are enough to show.
    if (!is_first) {
      Finding rough = shrunk_finding(plan_, search, failure, bench, Shrinking::quick);
      if (!rough.counterexample.remark.empty() && is_interrupted()) return;
      if (is_dropped(rough) || count_in_group(rough)) return;
      sizes = rough.counterexample.shrinking;
      failure.c = std::move(rough.c);
    }
    Finding finding = shrunk_finding(plan_, search, std::move(failure), bench, Shrinking::thorough);
    std::vector<std::size_t>& shrinking = finding.counterexample.shrinking;
    if (!sizes.empty()) shrinking.insert(shrinking.begin(), sizes.begin(), sizes.end() - 1);
    if (is_dropped(finding) || count_in_group(finding)) return;
    const bool can_go_on = plan_.is_outside && finding.counterexample.how != kHangs;
    const Constructs culprits =
        can_go_on ? culprits_of(finding, search.property, bench) : Constructs();
    lock.lock();
    groups_.push_back({form_of(finding), culprits, std::move(finding)});
  }

  void go_on(const Workbench& bench) {
    constexpr double kLeastSeconds = 3;
    constexpr double kUsualSeconds = 15;
    next_ = search_.failure.value_or(Failure()).number.value_or(0) + 1;
    // An interpreter has one property. The others of a subject are waiting their turn.
    const bool is_sole = plan_.properties.size() == 1;
    deadline_ = plan_.clock.seconds() + (is_sole && !plan_.seconds ? kUsualSeconds : kLeastSeconds);
    if (plan_.seconds && (is_sole || counts_all()))
      deadline_ = std::max(counts_all() ? 0 : deadline_, *plan_.seconds);
    if (counts_all() && !plan_.seconds) deadline_ = HUGE_VAL;
    // Only against the clock may the result depend on who is first.
    const std::size_t workers = plan_.seconds && (is_sole || counts_all()) ? plan_.jobs : 1;
    in_parallel(workers,
                [&](std::size_t worker) { look(worker == 0 ? bench : plan_.open_workbench()); });
  }

  /// What the next cases leave out. Nothing if they could show no new fault.
  std::optional<Constructs> to_avoid(Rng& rng) const {
    Constructs without;
    const bool avoids = !counts_all() || (plan_.seconds && rng.percent(80));
    for (const Group& group : groups_) {
      if (!counts_all() && group.finding.counterexample.origin != kProbe && group.culprits.empty())
        return std::nullopt;
      if (avoids && (!counts_all() || rng.percent(75))) without = without | group.culprits;
    }
    return without;
  }

  [[nodiscard]] bool is_late() const {
    return is_interrupted() || plan_.clock.seconds() > deadline_;
  }

  /// Runs a stretch, and gives the number of its failures.
  std::size_t take_all(const Search& search, Stretch& stretch, const Workbench& bench) {
    std::vector<Failure> failures;
    if (counts_all())
      stretch.on_failure = [&](Failure failure) { failures.push_back(std::move(failure)); };
    search.run(bench, stretch, [this] { return is_late(); });
    stretch.on_failure = {};
    if (stretch.failure) failures.push_back(std::move(*stretch.failure));
    // Against the clock, those that are quickest to shrink come first.
    std::ranges::stable_sort(failures, {},
                             [](const Failure& failure) { return size(failure.c.body()); });
    for (Failure& failure : failures) {
      if (!is_interrupted() && (!is_late() || &failure == failures.data() || !plan_.known.empty()))
        take(search, std::move(failure), bench);
    }
    return failures.size();
  }

  void look(const Workbench& bench) {
    constexpr std::uint64_t kLeastStretch = 32;
    constexpr std::uint64_t kCasesOfALook = 1000;

    const std::uint64_t usual = std::max<std::uint64_t>(plan_.batch_size, kLeastStretch);
    for (std::uint64_t quiet = 0; !is_late();) {
      std::unique_lock lock(mutex_);
      Rng rng = Rng::for_case(plan_.seed, "survey", next_);
      const std::optional<Constructs> without = to_avoid(rng);
      const std::size_t groups = groups_.size();
      const std::uint64_t length = search_.stretch_length(next_, usual);
      Stretch stretch{next_,
                      counts_all() ? std::min(next_ + length, search_.end()) : next_ + length};
      next_ = stretch.end;
      lock.unlock();
      const bool has_enough = !counts_all() && (!plan_.seconds || plan_.cases) &&
                              quiet >= std::min(kCasesOfALook, plan_.cases.value_or(kCasesOfALook));
      if (!without || stretch.begin >= stretch.end || has_enough) return;
      if (!counts_all() && !plan_.space.given.empty()) return;
      const Search again(plan_, search_.property, *without);
      if (again.generator.impossibility() && !counts_all()) return;
      if (again.generator.impossibility()) continue;
      const std::size_t failures = take_all(again, stretch, bench);
      lock.lock();
      quiet = groups_.size() > groups ? 0 : quiet + length + (failures * kCasesOfALook / 3);
      if (counts_all() || plan_.seconds) result_.tally.add(stretch.tally);
    }
  }

  const Plan& plan_;
  const Search& search_;
  std::mutex mutex_;
  std::vector<Group> groups_;
  std::uint64_t next_ = 0;
  double deadline_ = 0;
  Surveyed result_;
};

}  // namespace

Surveyed survey(const Plan& plan, const Search& search, const Workbench& bench) {
  return Survey(plan, search).finish(bench);
}

}  // namespace imp
