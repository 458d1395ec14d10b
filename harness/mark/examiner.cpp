#include "harness/mark/examiner.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "harness/check/check.hpp"
#include "harness/check/deduplicate.hpp"
#include "harness/check/examination.hpp"
#include "harness/check/signature.hpp"
#include "harness/mark/first_run.hpp"
#include "harness/subject/assigned.hpp"
#include "properties/saved_case.hpp"

namespace imp {
namespace {

constexpr Constructs kOperators = {Construct::add, Construct::sub, Construct::mul, Construct::div,
                                   Construct::mod};
constexpr Constructs kRelations = {Construct::eq, Construct::ne, Construct::lt,
                                   Construct::le, Construct::gt, Construct::ge};
constexpr Constructs kConnectives = {Construct::not_, Construct::and_, Construct::or_};
constexpr std::uint64_t kCasesOfATopic = 64;

/// Some tests of a narrowed assignment.
class Sitting {
 public:
  Sitting(const Assignment& terms, Scale scale, const Clock& clock)
      : subject_(assigned_subject(terms)),
        probes_(subject_->probe({}, {&clock})),
        property_(subject_->properties().front()),
        connection_(subject_->open()),
        deadlines_({}, clock),
        tester_(property_, *connection_, deadlines_, subject_->batch_size(property_)),
        source_(property_, {probes_.constraints, at_scale(subject_->inputs(property_), scale)},
                terms.seed, "\a") {}

  /// The first failure that repeats.
  std::optional<Failure> search(std::uint64_t cases) {
    Examination examination(tester_, source_, {}, {});
    const SearchRules rules{
        .settle = [&](const Suspect& suspect) { return examination.settle(suspect); },
        .must_stop = [&](std::uint64_t) { return tester_.must_stop(); },
        .counts_constructs = true};
    ledger = imp::search(tester_, source_, {0, cases}, rules).ledger;
    if (examination.evidence.failures.empty()) return std::nullopt;
    return examination.evidence.failures.front();
  }

  std::optional<Failure> check(Case c) {
    const Verdict verdict = tester_.check(c, TimeoutMode::confirm);
    if (!verdict.failed() || !tester_.check(c, TimeoutMode::confirm).failed()) return std::nullopt;
    return Failure{c, verdict.reason()};
  }

  Failure shrunk(Failure failure) {
    constexpr double kSeconds = 3;
    return shrink(tester_, source_, std::move(failure), {kSeconds, 0}).failure;
  }

  Constructs triggers(const Failure& failure) {
    return subject_->triage().triggers(tester_, failure) &
           constructs_of(failure.c.program, failure.c.store, failure.c.model);
  }

  Ledger ledger;

 private:
  static GeneratorParameters at_scale(GeneratorParameters inputs, Scale scale) {
    inputs.scale = scale;
    return inputs;
  }

  std::unique_ptr<Subject> subject_;
  Probes probes_;
  Property property_;
  std::unique_ptr<Connection> connection_;
  Deadlines deadlines_;
  Tester tester_;
  CaseSource source_;
};

class Examiner {
 public:
  Examiner(Assignment assignment, const Clock& clock)
      : whole_(std::move(assignment)), clock_(clock) {
    for (const Topic topic : kEvery<Topic>) {
      if (whole_.has(topic)) mark_.topics.push_back({topic, whole_.weight(topic)});
    }
  }

  Mark mark() {
    if (const std::optional<Breakdown> breakdown = first_run(whole_, {&clock_})) {
      mark_.standing = breakdown->standing;
      mark_.topics.front().mistake = breakdown->mistake;
      return mark_;
    }
    const Report report = run_check(
        *assigned_subject(whole_),
        {.options = {.seed = whole_.seed, .timeout = whole_.setup.timeout, .fails_fast = true}}, {},
        clock_);
    if (report.status() == Status::pass) {
      mark_.standing = Standing::pass;
      for (TopicMark& topic : mark_.topics) topic.is_earned = true;
      return mark_;
    }
    mark_.standing = report.status() == Status::fail ? Standing::fail : Standing::inconclusive;
    mark_.remark = report.results.front().reason;
    try {
      for (const TopicMark& topic : mark_.topics) test(topic.topic);
      account_for(report.results.front());
    } catch (const OutOfTime&) {
      entry(Topic::mixed).is_earned = false;
    }
    if (has_mistake()) mark_.standing = Standing::fail;
    return mark_;
  }

 private:
  TopicMark& entry(Topic topic) {
    return *std::ranges::find(mark_.topics, topic, &TopicMark::topic);
  }
  [[nodiscard]] bool has_mistake() const {
    return std::ranges::any_of(mark_.topics,
                               [](const TopicMark& t) { return t.mistake.has_value(); });
  }

  /// With these constructs, and none of what has a topic of its own and has not passed yet.
  [[nodiscard]] Assignment narrowed(Constructs constructs) const {
    Assignment terms = whole_;
    terms.constructs = constructs;
    terms.evaluation = Eagerness::either;
    terms.reports_errors = terms.has_keyword_names = terms.has_digits_in_names = false;
    terms.limits.has_large_values = has_large_values_;
    terms.setup.packs_cases = whole_.setup.packs_cases && packs_cases_;
    return terms;
  }

  void test(Topic topic) {
    if (Deadline{&clock_}.has_passed()) throw OutOfTime();
    if (topic == Topic::basics) {
      test_basics();
    } else if (topic == Topic::if_ || topic == Topic::while_) {
      test_statement(topic);
    } else if (topic == Topic::errors || topic == Topic::evaluation) {
      test_errors(topic);
    } else if (topic == Topic::big) {
      has_large_values_ = true;
      const Constructs large = whole_.constructs & Constructs{Construct::big};
      has_large_values_ =
          settle(topic, (good_ & (kOperators | Constructs{Construct::negatives})) | large, {});
      if (has_large_values_) good_ = good_ | large;
    } else if (topic == Topic::mixed) {
      test_mixture();
    } else if (const Constructs own = {facts_of(topic).construct.value()};
               passes_fixed_cases(topic) && settle(topic, own | support_for(own), own)) {
      good_ = good_ | own;
    }
  }

  void test_basics() {
    // Cases share a file by longer names.
    packs_cases_ =
        !Sitting(narrowed({}), Scale::tiny, clock_).check(probe_of("xjb := 1; yjc := xjb"));
    settle(Topic::basics, {}, {});
  }

  /// As few others as show it at work. With none that a test needs, it cannot be tested.
  [[nodiscard]] Constructs support_for(Constructs own) const {
    using enum Construct;
    const Constructs numbers = good_ & Constructs{add, negatives};
    const Constructs statement = good_.has(if_) ? Constructs{if_} : good_ & Constructs{while_};
    if (kOperators.has_all(own) || own.has(negatives)) return good_ & (kOperators | numbers);
    if (kRelations.has_all(own) || own.has(booleans)) return statement | numbers;
    if (kConnectives.has_all(own))
      return statement | (good_ & (kRelations | kConnectives | Constructs{add}));
    return good_ & (kRelations | Constructs{add, if_, while_});
  }

  /// A statement needs a test, which may be what is wrong. So it is right if it is with any one.
  void test_statement(Topic topic) {
    using enum Construct;
    const Constructs own = {facts_of(topic).construct.value()};
    std::optional<Mistake> first;
    for (const Construct relation : {lt, ne, le, gt, ge, eq}) {
      if (!whole_.constructs.has(relation)) continue;
      if (settle(topic, own | Constructs{relation} | (good_ & Constructs{add, sub}), own)) {
        good_ = good_ | own;
        return;
      }
      // Three that are wrong are more than a slip in the comparisons.
      if (relation == le) break;
      if (!first) first = entry(topic).mistake;
    }
    if (first) entry(topic).mistake = first;
  }

  void test_errors(Topic topic) {
    Assignment terms = whole_;
    terms.constructs = good_;
    OutsideInterpreter interpreter(whole_.setup);
    const bool must_stop = topic == Topic::errors || whole_.evaluation == Eagerness::eager;
    // Where its errors are not shown, neither is it shown what it evaluates.
    if (topic == Topic::evaluation && !entry(Topic::errors).is_earned) {
      entry(topic).is_earned = entry(Topic::errors).mistake.has_value();
      return;
    }
    for (const Case& c : fixed_cases(terms, topic)) {
      entry(topic).is_earned = stops_on(interpreter, c, {&clock_}) == must_stop;
      if (entry(topic).is_earned) continue;
      entry(topic).mistake = mistake_of(whole_.setup, {&c, 1}, must_stop, {&clock_});
      return;
    }
  }

  bool passes_fixed_cases(Topic topic) {
    Sitting sitting(narrowed(good_ | Constructs{Construct::long_names}), Scale::tiny, clock_);
    return std::ranges::none_of(fixed_cases(whole_, topic), [&](const Case& c) {
      const std::optional<Failure> failure = sitting.check(c);
      if (failure) blame(topic, sitting.shrunk(*failure));
      return failure.has_value();
    });
  }

  /// Whether the topic is earned, which needs decided cases that have `own`.
  bool settle(Topic topic, Constructs constructs, Constructs own) {
    const Assignment terms = narrowed(constructs);
    Sitting sitting(terms, Scale::tiny, clock_);
    if (const std::optional<Failure> failure =
            sitting.search(terms.setup.packs_cases ? kCasesOfATopic : kCasesOfATopic / 4)) {
      blame(topic, sitting.shrunk(*failure));
      return false;
    }
    const Ledger& ledger = sitting.ledger;
    const bool is_shown = std::ranges::all_of(kEvery<Construct>, [&](Construct c) {
      return !own.has(c) || ledger.constructs[c].holds > 0;
    });
    entry(topic).mistake.reset();
    return entry(topic).is_earned =
               is_shown && ledger[Entry::holds] > 0 && ledger[Entry::unexplained] == 0;
  }

  /// Some faults show only where constructs meet, or rarely.
  void test_mixture() {
    constexpr int kMostFaults = 3;
    for (int i = 0; i < kMostFaults && entry(Topic::basics).is_earned; ++i) {
      const Assignment terms = narrowed(good_);
      Sitting sitting(terms, Scale::medium, clock_);
      const std::optional<Failure> failure =
          sitting.search(whole_.cases / (terms.setup.packs_cases ? 3 : 20));
      if (!failure) {
        entry(Topic::mixed).is_earned =
            sitting.ledger[Entry::holds] > 0 && sitting.ledger[Entry::unexplained] == 0;
        return;
      }
      if (attribute(sitting, *failure) == Topic::mixed) return;
    }
  }

  /// Blames the topic that a failure needs, and takes that out of the later tests.
  Topic attribute(Sitting& sitting, const Failure& found) {
    const Failure failure = sitting.shrunk(found);
    Topic topic = Topic::big;
    if (has_large_value(failure.c)) {
      has_large_values_ = false;
    } else {
      const Constructs triggers = sitting.triggers(failure) & good_;
      const auto* const last = std::ranges::find_if(kEvery<Topic>, [&](Topic t) {
        const std::optional<Construct> construct = facts_of(t).construct;
        return construct && triggers.has(*construct);
      });
      topic = last == kEvery<Topic>.end() ? Topic::mixed : *last;
      good_ = good_ - triggers;
    }
    blame(topic, failure);
    return topic;
  }

  /// The whole check did not pass, so something must be shown for it.
  void account_for(const PropertyResult& result) {
    if (has_mistake()) return;
    entry(Topic::mixed).is_earned = false;
    if (result.counterexamples.empty()) return;
    const Counterexample& found = result.counterexamples.front();
    const Case c = read_saved_case({"case", found.saved_case}).c;
    Sitting sitting(whole_, Scale::full, clock_);
    if (const std::optional<Failure> failure = sitting.check(c)) {
      entry(Topic::mixed).is_earned = true;
      attribute(sitting, *failure);
    } else {
      entry(Topic::mixed).mistake = {
          found.source, "The right value for every variable.",
          found.accounts.empty() ? found.how : found.accounts.back().gave};
    }
  }

  void blame(Topic topic, const Failure& failure) {
    const Case& c = failure.c;
    entry(topic).is_earned = false;
    entry(topic).mistake =
        mistake_of(whole_.setup, failure.together.empty() ? std::span(&c, 1) : failure.together,
                   reference_run(setting_of(c), c.body(), c.store).goes_wrong(), {&clock_});
  }

  [[nodiscard]] Case probe_of(std::string_view text) const {
    Case c{.model = whole_.model, .program = parse(text)};
    c.store = Store(c.names().size(), Unset::zero);
    return c;
  }

  Assignment whole_;
  const Clock& clock_;
  Mark mark_;
  Constructs good_;
  bool has_large_values_ = false;
  bool packs_cases_ = true;
};

}  // namespace

Mark examine(const Assignment& assignment, const Clock& clock) {
  return Examiner(assignment, clock).mark();
}

}  // namespace imp
