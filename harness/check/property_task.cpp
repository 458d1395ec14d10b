#include "harness/check/property_task.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "harness/check/cause.hpp"
#include "harness/report/sampling.hpp"
#include "harness/report/text_report.hpp"
#include "src/core/walk.hpp"
#include "src/support/files.hpp"

namespace imp {

PropertyTask::PropertyTask(CheckContext& context, const Property& property, PropertyResult result,
                           CaseRange cases)
    : context_(context),
      options_(context.request.options),
      triage_(context.subject.triage()),
      property_(property),
      result_(std::move(result)),
      planned_(cases),
      remaining_(cases),
      deadline_(context.deadlines.search),
      source_(source_without({})),
      counted_(cases.begin) {
  evidence_.batch_limit = context.subject.batch_size(property_);
  if (!learns() || cases.begin == cases.end) return;
  const CaseRange first = generation_of(cases.begin);
  to_catch_up_ = {cases.begin - (cases.begin % kEpoch),
                  cases.end > first.end ? cases.begin : first.begin};
}

Tester PropertyTask::tester(std::size_t worker, std::size_t batch_size) const {
  std::unique_ptr<Connection>& connection = context_.connections[worker];
  if (!connection) connection = context_.subject.open();
  return {property_, *connection, context_.deadlines, batch_size};
}

PropertyTask::Source PropertyTask::source_without(Constructs without) const {
  const CheckRequest& request = context_.request;
  const CaseGenerator generator(context_.probes.constraints, context_.subject.inputs(property_));
  Constructs rare;
  // Without --time the cases must not depend on which job finishes first.
  Triggers avoided = options_.seconds ? causes_of(groups_) : Triggers();
  for (const KnownFault& fault : known_) {
    rare = rare | fault.triggers;
    if (fault.cause && fault.triggers.empty()) avoided.push_back(fault.cause);
  }
  const CaseSource source(property_, generator.without(without | context_.probes.avoided),
                          options_.seed, request.command.of_case(request, property_, without), rare,
                          std::move(avoided));
  return std::make_shared<CaseSource>(source.with_brood(brood_));
}

/// Cases that share a file are made before any is answered, so they learn nothing.
bool PropertyTask::learns() const {
  return context_.subject.shows_features() && context_.subject.batch_size(property_) == 1 &&
         source_->generator.is_guided() && source_->generator.parameters().idioms;
}

bool PropertyTask::enter_generation(std::uint64_t number) {
  if (number < generation_.end) return true;
  if (searching_ > 0) return false;
  generation_ = generation_of(number);
  brood_ = feedback_.breed(generation_);
  source_ = source_without(avoided_);
  return true;
}

Task::Step PropertyTask::catch_up() {
  constexpr std::uint64_t kLength = 64;
  if (!enter_generation(to_catch_up_.begin)) return {};
  const CaseRange range{to_catch_up_.begin,
                        std::min(to_catch_up_.end, to_catch_up_.begin + kLength)};
  to_catch_up_.begin = range.end;
  ++searching_;
  return [this, range, source = source_](std::size_t worker) -> Commit {
    Tester own = tester(worker, 1);
    // What fails here belongs to another run's ledger.
    const SearchRules rules{.settle = [](const Suspect&) { return Entry::excused; },
                            .must_stop = [this](std::uint64_t) { return is_search_over(); }};
    return [this, sightings = search(own, *source, range, rules).sightings] {
      --searching_;
      feedback_.learn(sightings);
    };
  };
}

bool PropertyTask::is_search_over() const {
  return context_.is_cut_short || deadline_.has_passed();
}

Task::Step PropertyTask::next() {
  if (stage_ == Stage::fresh) return replay();
  if (stage_ != Stage::searching) return {};
  // Against the clock, a fault that has been shown once is worth no more time.
  if (!groups_.empty() && !triage_.restarts() && is_search_over()) unshrunk_.clear();
  if (!unshrunk_.empty()) return shrinking_ == 0 || options_.seconds ? triage_next() : Step();
  if (first_failure_ != UINT64_MAX) {
    if (searching_ + shrinking_ > 0) return {};
    first_failure_ = UINT64_MAX;
    counted_ = remaining_.begin;
  }
  if (Step step = search_next()) return step;
  return searching_ + shrinking_ == 0 ? finish() : Step();
}

Task::Step PropertyTask::replay() {
  stage_ = Stage::busy;
  return [this](std::size_t worker) -> Commit {
    const CheckRequest& request = context_.request;
    Tester own = tester(worker, evidence_.batch_limit);
    Examination examination(own, *source_, {}, triage_.limits(options_));
    for (const Regression& regression : request.saved.regressions) {
      if (regression.saved.property == property_.id && options_.shard.index == 1)
        examination.replay(regression, request.command.of_file(request, regression.path));
    }
    std::vector<KnownFault> known = examination.replay_known(request.saved.known);
    return [this, known = std::move(known), evidence = std::move(examination.evidence)] {
      known_ = known;
      if (!known_.empty()) source_ = source_without({});
      if (!evidence.counterexamples.empty()) remaining_.end = remaining_.begin;
      if (result_.planned_cases > 0) result_.planned_cases += evidence.ledger.cases();
      count(evidence, source_);
      stage_ = Stage::searching;
    };
  };
}

std::uint64_t PropertyTask::range_length() const {
  constexpr double kSecondsLate = 5;
  if (context_.subject.batch_size(property_) == 1)
    return learns() ? std::min(stride_, generation_.end - remaining_.begin) : stride_;
  // The first files are short, so that a fault at the start or the end of one shows.
  const auto length =
      double(std::min<std::uint64_t>(remaining_.begin - planned_.begin, evidence_.batch_limit));
  // The last must not outlast the check.
  return std::uint64_t(
      std::max(1.0, std::min(length, (deadline_.remaining() + kSecondsLate) / seconds_per_case_)));
}

Task::Step PropertyTask::search_next() {
  if (remaining_.begin >= remaining_.end || is_search_over()) return {};
  if (to_catch_up_.begin < to_catch_up_.end) return catch_up();
  if (learns() && !enter_generation(remaining_.begin)) return {};
  const std::optional<Constructs> without =
      triage_.to_avoid(groups_, options_, Rng::for_case(options_.seed, "triage", remaining_.begin));
  if (!without) return {};
  if (*without != std::exchange(avoided_, *without)) source_ = source_without(avoided_);
  if (source_->generator.skip_reason()) {
    if (triage_.restarts()) return {};
    avoided_ = {};
    source_ = source_without({});
  }
  const CaseRange range{remaining_.begin,
                        std::min(remaining_.end, remaining_.begin + range_length())};
  remaining_.begin = range.end;
  ++searching_;
  return [this, range, source = source_,
          batch_size = evidence_.batch_limit](std::size_t worker) -> Commit {
    Tester own = tester(worker, batch_size);
    Examination examination(own, *source, known_, triage_.limits(options_));
    const SearchRules rules{
        .settle = [&](const Suspect& suspect) { return examination.settle(suspect); },
        .must_stop =
            [this](std::uint64_t number) { return number > first_failure_ || is_search_over(); },
        .has_enough =
            [this] { return triage_.restarts() || options_.fails_fast || is_search_over(); },
        .counts_constructs = context_.probes.tested || !result_.required.empty()};
    examination.evidence.add(search(own, *source, range, rules));
    return [this, returned = Returned{range, source, std::move(examination.evidence)}] {
      hand_in(returned);
    };
  };
}

void PropertyTask::hand_in(Returned returned) {
  // Long enough that the lock is rarely taken, and short enough that the cores finish together.
  constexpr double kSeconds = 0.004;
  --searching_;
  const Ledger& ledger = returned.evidence.ledger;
  seconds_per_case_ = ledger.seconds / double(returned.range.end - returned.range.begin);
  if (ledger.seconds < kSeconds && ledger.cases() == stride_) stride_ *= 2;
  if (ledger.seconds > 4 * kSeconds) stride_ = (stride_ + 1) / 2;
  if (!returned.evidence.failures.empty() && triage_.restarts())
    first_failure_ = std::min(first_failure_.load(), returned.range.begin + ledger.cases() - 1);
  if (!returned.evidence.failures.empty() && options_.fails_fast) context_.is_cut_short = true;
  early_.emplace(returned.range.begin, std::move(returned));
  while (!early_.empty() && (early_.begin()->first == counted_ || counted_ > first_failure_)) {
    Returned next = std::move(early_.extract(early_.begin()).mapped());
    const bool is_dropped = counted_ > first_failure_;
    if (is_dropped) next.evidence.failures.clear();
    // How far the search for further faults gets depends on the machine.
    if (is_dropped || (triage_.restarts() && has_failed() && !options_.seconds)) {
      Ledger later;
      later.after_failure = next.evidence.ledger.cases() + next.evidence.ledger.after_failure;
      next.evidence.ledger = later;
      next.evidence.unexplained.clear();
      next.evidence.excused.clear();
    }
    if (!is_dropped) {
      counted_ = next.range.end;
      feedback_.learn(next.evidence.sightings);
    }
    next.evidence.sightings = {};
    count(std::move(next.evidence), next.source);
  }
}

void PropertyTask::count(Evidence evidence, const Source& source) {
  constexpr std::size_t kKeptFiles = 5;
  if (evidence.ledger[Entry::fails] > 0 && options_.fails_fast) context_.is_cut_short = true;
  // Against the clock, those that are quickest to shrink come first.
  std::ranges::stable_sort(evidence.failures, {},
                           [](const Failure& f) { return size(f.c.body()); });
  for (Failure& failure : evidence.failures) unshrunk_.emplace_back(std::move(failure), source);
  for (const auto& [path, cases] : evidence.excused) evidence_.excused[path] += cases;
  std::ranges::move(evidence.counterexamples, std::back_inserter(result_.counterexamples));
  std::ranges::move(evidence.notes, std::back_inserter(evidence_.notes));
  if (!evidence.inconclusive_reason.empty())
    result_.inconclusive_reason = evidence.inconclusive_reason;
  evidence_.add(std::move(evidence));
  if (evidence_.unexplained.size() > kKeptFiles) evidence_.unexplained.resize(kKeptFiles);
}

Task::Step PropertyTask::triage_next() {
  static constexpr std::size_t kFewNodes = 12;
  auto [next, its_source] = std::move(unshrunk_.front());
  unshrunk_.pop_front();
  ++shrinking_;
  return [this, failure = std::move(next), source = its_source, groups = groups_,
          batch_size = evidence_.batch_limit](std::size_t worker) -> Commit {
    Tester own = tester(worker, batch_size);
    ShrinkLimits limits = options_.fails_fast ? ShrinkLimits{0, 0} : triage_.limits(options_);
    // Where the search goes on, the hang will be met again. But it must not slip to a known fault.
    limits.leaves_hangs = !triage_.restarts() && known_.empty();
    const Triggers causes = causes_of(groups);
    const std::optional<Failure> left =
        left_without(own, causes, failure, source->generator.allowed());
    if (!left) {
      const auto has_cause = [&](const Group& g) {
        return g.cause && g.cause->occurs_in(failure.c);
      };
      return [this, place = std::ranges::find_if(groups, has_cause) - groups.begin()] {
        --shrinking_;
        ++groups_[std::size_t(place)].finding.counterexample.count;
      };
    }
    const CaseSource narrower = source->avoiding(causes);
    const auto shrunk = [&](const Failure& from, ShrinkLimits within) {
      Group group{.finding = shrink(own, narrower, from, within), .has_number = causes.empty()};
      if (!options_.fails_fast) group.cause = triage_.cause(own, narrower, group.finding.failure);
      return group;
    };
    // Most later failures are of a fault that has a group, and the plain steps show that.
    const bool expects_more = !groups.empty() || !triage_.restarts();
    Group found = shrunk(*left, expects_more ? limits.without_walk() : limits);
    if (std::ranges::none_of(groups, [&](const Group& group) {
          return triage_.is_same_fault(property_, found, group);
        })) {
      // A few nodes that name their cause have little to gain from the walk.
      const bool is_small = found.cause && size(found.finding.failure.c.body()) <= kFewNodes;
      if (expects_more && !is_small && found.finding.is_fully_shrunk && !own.must_stop())
        found = shrunk(found.finding.failure, limits);
      if (!found.cause && !options_.fails_fast && !options_.only_case)
        found.triggers = triage_.triggers(own, found.finding.failure);
    }
    return [this, found = std::move(found)] {
      --shrinking_;
      const bool is_new = deduplicate(triage_, property_, groups_, found);
      if (is_new && found.cause) source_ = source_without(avoided_);
      if (triage_.restarts()) restart(is_new);
    };
  };
}

/// The search for further faults ends after so many cases that show nothing new.
void PropertyTask::restart(bool is_new) {
  constexpr std::uint64_t kQuietCases = 1000;
  if (first_failure_ != UINT64_MAX) remaining_.begin = first_failure_ + 1;
  if (options_.only_case || !context_.probes.constraints.given.empty() ||
      planned_.begin == planned_.end) {
    remaining_.end = remaining_.begin;
  } else if (!options_.seconds || options_.cases) {
    remaining_.end =
        is_new ? remaining_.begin + std::min(kQuietCases, options_.cases.value_or(kQuietCases))
               : remaining_.end - std::min(remaining_.end, kQuietCases / 3);
  }
  // An interpreter has one property of runs. The others of a subject are waiting their turn.
  const bool is_alone = std::ranges::count_if(context_.properties, [](const Property& property) {
                          return !property.inputs.text;
                        }) == 1;
  if (!options_.seconds) deadline_ = deadline_.within(is_alone ? 15 : 3);
}

Task::Step PropertyTask::finish() {
  stage_ = Stage::busy;
  return [this](std::size_t worker) -> Commit {
    Tester own = tester(worker, evidence_.batch_limit);
    merge_by_cause(own, *source_, groups_);
    const ShrinkLimits limits = triage_.limits(options_);
    Examination examination(own, *source_, known_, limits);
    Evidence& evidence = examination.evidence;
    // The probes count against the first property.
    for (const Failure& probe : context_.probes.failures) {
      if (&property_ == context_.properties.data() &&
          examination.settle(probe) == Entry::unexplained)
        evidence.inconclusive_reason = "a probe fails, perhaps by a known fault";
    }
    std::vector<Group> probes;
    for (Failure& failure : std::exchange(evidence.failures, {}))
      probes.push_back({shrink(own, *source_, std::move(failure),
                               options_.fails_fast ? ShrinkLimits{0, 0} : limits.without_walk())});
    Statistics statistics;
    const std::uint64_t sampled =
        context_.request.sampled_cases == 0 || options_.only_case
            ? 0
            : (context_.request.sampled_cases / context_.properties.size()) + 1;
    const Source plain = avoided_.empty() ? source_ : source_without({});
    for (std::uint64_t i = planned_.begin; i < std::min(planned_.end, sampled) && !own.must_stop();
         ++i)
      sample(plain->draw(i), statistics);
    return [this, evidence, probes = std::move(probes), statistics = std::move(statistics)] {
      groups_.insert(groups_.begin(), probes.begin(), probes.end());
      statistics_ = statistics;
      count(evidence, source_);
      conclude();
    };
  };
}

void PropertyTask::conclude() {
  const auto size_of = [](const Group& group) { return group.finding.counterexample.size; };
  std::ranges::stable_sort(groups_, {}, size_of);
  for (Group& group : groups_) {
    Counterexample& found =
        result_.counterexamples.emplace_back(std::move(group.finding.counterexample));
    // A case that fails only among others would pass when it is replayed.
    if (!group.finding.failure.together.empty()) found.repeat.clear();
    try {
      if (context_.request.saved.corpus && !found.repeat.empty())
        found.saved_as = save_case(*context_.request.saved.corpus, property_.id, found.saved_case);
    } catch (const InputError& error) {
      found.remark = std::string("not saved: ") + error.what();
    }
    if (!group.has_number && !found.repeat.empty())
      found.repeat = command_for_saved(context_.request, found);
    if (group.cause) found.accounts.push_back({"trigger", group.cause->name()});
  }
  for (const KnownFault& fault : known_) {
    evidence_.notes.push_back(fmt::format("Known: {} still fails.", fault.path));
    if (const auto excused = evidence_.excused[fault.path]; excused > 0)
      evidence_.notes.back() += fmt::format(" It excuses {} like it.", counted(excused, "failure"));
    if (fault.cause && fault.triggers.empty())
      evidence_.notes.back() += fmt::format(
          " Generated programs are written without its trigger, {}.", fault.cause->name());
  }
  if (evidence_.batch_limit < context_.subject.batch_size(property_))
    evidence_.notes.emplace_back(
        "The subject refuses long files or is too slow for them, so shorter files were used.");
  if (evidence_.ledger.retried > 0)
    evidence_.notes.push_back(
        fmt::format("In {}, {} did not repeat. The machine may have been busy.", property_.id,
                    counted(evidence_.ledger.retried, "time-out")));
  result_.ledger = evidence_.ledger;
  std::ranges::move(evidence_.unexplained, std::back_inserter(result_.unexplained));
  stage_ = Stage::done;
}

}  // namespace imp
