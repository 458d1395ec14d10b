// Whatever the subject does and whichever flags meet, a pass is earned.

#include <cstdint>
#include <map>
#include <optional>
#include <ostream>
#include <string>

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "harness/check/check.hpp"
#include "harness/report/text_report.hpp"
#include "src/support/text.hpp"
#include "tests/runner/scripted.hpp"

namespace imp {
namespace {

constexpr double kQuick = 0.0001;

struct Scenario {
  Script script;
  RunOptions options;
  Constructs required;
  double interruption = HUGE_VAL;
};

void showValue(const Scenario& scenario, std::ostream& out) {
  const auto& [script, options, required, interruption] = scenario;
  const auto list = [](Constructs constructs) { return joined(constructs.names(), ","); };
  out << fmt::format(
             "wrong {} known {} crashes {} hangs {} and {}% in company {} flaky {}% declines {} "
             "stalls {}% "
             "longest file {} start {} s batch {} operations {}\n",
             list(script.wrong), list(script.known), list(script.crashes), list(script.hangs),
             script.hang_percent, list(script.wrong_in_company), script.flaky_percent,
             list(script.declines), script.stall_percent, script.longest_file, script.start_seconds,
             script.batch_size, script.operations)
      << fmt::format(
             "seed {} cases {} time {} jobs {} shard {}/{} fail-fast {} require {} interruption {}",
             options.seed, options.cases.value_or(0), options.seconds.value_or(0), options.jobs,
             options.shard.index, options.shard.count, options.fails_fast, list(required),
             interruption);
}

/// RapidCheck shrinks towards `usual`, so what is left of a scenario is what it needs.
template <class Value>
Value at_times(int percent, Value usual, const rc::Gen<Value>& other) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 100)) >= 100 - percent ? *other
                                                                                       : usual;
}

Constructs at_times_a_construct(int percent) {
  using enum Construct;
  return at_times(
      percent, Constructs(),
      rc::gen::element(Constructs{ge}, Constructs{lt}, Constructs{mul}, Constructs{or_}));
}

Script draw_script() {
  using rc::gen::element;
  Script script;
  script.known = at_times_a_construct(20);
  script.wrong = at_times_a_construct(15) - script.known;
  script.crashes = at_times_a_construct(8) - script.known;
  script.hangs = at_times_a_construct(8) - script.known;
  script.hang_percent = at_times<std::size_t>(20, 0, element<std::size_t>(1U));
  script.flaky_percent = at_times<std::size_t>(10, 0, element<std::size_t>(2U, 20U));
  script.declines = at_times_a_construct(15);
  script.stall_percent = at_times<std::size_t>(15, 0, element<std::size_t>(2U, 20U));
  script.start_seconds = at_times(30, 0.4, element(0.1, 1.5, 2.8));
  script.batch_size = at_times<std::size_t>(50, 1, element<std::size_t>(4U, 16U, 64U));
  if (script.batch_size > 1) {
    script.wrong_in_company = at_times_a_construct(15);
    script.longest_file = at_times<std::size_t>(15, SIZE_MAX, element<std::size_t>(1U, 3U));
    script.case_seconds = script.start_seconds < 1 ? at_times(20, 0.01, element(0.3)) : 0.01;
  }
  script.operations = at_times<std::size_t>(20, 1, element<std::size_t>(2U));
  script.triage = at_times(30, &by_trigger(), element(&by_cause()));
  return script;
}

Scenario draw_scenario() {
  using rc::gen::element;
  Scenario scenario{draw_script(), {}, at_times_a_construct(25)};
  RunOptions& options = scenario.options;
  options.seed = *rc::gen::noShrink(
      rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint64_t>(0, 1'000'000)));
  if (const double seconds = at_times(50, 0.0, element(0.5, 2.0, 8.0)); seconds > 0)
    options.seconds = seconds;
  if (!options.seconds || at_times(50, false, element(true)))
    options.cases = *element<std::uint64_t>(1U, 4U, 12U, 24U);
  if (options.seconds == 8 && at_times(30, false, element(true))) {
    scenario.script.start_seconds = scenario.script.case_seconds = kQuick;
    options.cases = 64;
  }
  options.jobs = at_times<std::size_t>(25, 1, element<std::size_t>(2U, 3U));
  options.fails_fast = at_times(25, false, element(true));
  options.shard = at_times(15, Shard(), element(Shard{1, 2}, Shard{2, 2}, Shard{3, 3}));
  scenario.interruption = at_times(10, HUGE_VAL, element(0.0, 1.0, 5.0, 12.0));
  return scenario;
}

std::string smallest_program_with(Constructs constructs) {
  if (constructs.has(Construct::mul)) return "x := x * x";
  if (constructs.has(Construct::or_)) return "while false or false do skip done";
  return constructs.has(Construct::ge) ? "while 0 >= 1 do skip done" : "while 0 < 0 do skip done";
}

CheckRequest request_for(const Scenario& scenario, const Subject& subject) {
  CheckRequest request{.options = scenario.options, .required = scenario.required};
  if (scenario.script.known.empty()) return request;
  for (const Property& property : subject.properties())
    request.saved.known.push_back(
        {"known.imp", {property.id, case_from(smallest_program_with(scenario.script.known))}});
  return request;
}

Status obeys_the_laws(const Scenario& scenario) {
  const auto& [script, options, required, interruption] = scenario;
  ScriptedSubject subject(script);
  subject.clock.interruption = interruption;
  const CheckRequest request = request_for(scenario, subject);
  const Report report = run_check(subject, request, {}, subject.clock);
  const Status status = report.status();
  Ledger all;
  for (const PropertyResult& result : report.results) all.add(result.ledger);

  // A subject that misbehaved does not pass, and a sound one does not fail.
  RC_ASSERT_FALSE(status == Status::pass && subject.has_misbehaved);
  RC_ASSERT_FALSE(status == Status::fail && script.is_sound());

  // Each case that was sent has one entry. A known case is sent too, if there is time.
  const std::uint64_t entries = all.cases() + all.after_failure;
  RC_ASSERT(entries + request.saved.known.size() >= subject.cases_sent);
  RC_ASSERT(entries <= subject.cases_sent || status == Status::fail);
  RC_ASSERT(all.after_failure == 0U || status == Status::fail);

  // The run ends in time.
  if (options.seconds) RC_ASSERT(subject.clock.now() <= *options.seconds + 15 + kScriptedTimeout);

  if (status == Status::pass) {
    // A pass has all its cases, and decided ones for what is required.
    const std::uint64_t planned = options.shard.end(options.cases.value_or(1000)) -
                                  options.shard.begin(options.cases.value_or(1000));
    RC_ASSERT(all.cases() >=
              script.operations * (options.seconds ? std::min(planned, kLeastCases) : planned));
    RC_ASSERT((required & (script.declines | script.known)).empty());
    RC_ASSERT(!subject.clock.is_interrupted());
  }
  // And a subject with nothing against it gets one, whatever its known fault, if it has the time.
  const bool is_blameless =
      script.is_sound() && script.declines.empty() && script.stall_percent == 0;
  const bool has_time =
      script.start_seconds == kQuick || (!options.seconds && script.known.empty());
  if (is_blameless && has_time && required.empty() && options.cases >= 12U &&
      std::isinf(interruption))
    RC_ASSERT(status == Status::pass || all[Entry::holds] <= 2U);
  return status;
}

/// In parts, so that the cores share them.
class Simulation : public testing::TestWithParam<int> {};

TEST_P(Simulation, SlowAPassIsEarned) {
  std::map<Status, int> counts;
  const rc::detail::TestResult result = rc::detail::checkTestable(
      [&] { ++counts[obeys_the_laws(*rc::gen::exec(draw_scenario))]; }, rc::detail::TestMetadata(),
      rc::detail::TestParams{.seed = std::uint64_t(GetParam()), .maxSuccess = 5000});
  rc::detail::SuccessResult success;
  ASSERT_TRUE(result.match(success)) << result;
  // Every status must be common, or the laws would say little.
  for (const Status status : {Status::pass, Status::fail, Status::inconclusive})
    EXPECT_GE(counts[status], 500) << name(status);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Simulation, testing::Range(1, 5));

}  // namespace
}  // namespace imp
