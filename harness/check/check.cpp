#include "harness/check/check.hpp"

#include <algorithm>
#include <deque>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/check/planning.hpp"
#include "harness/check/property_task.hpp"
#include "harness/report/status.hpp"

namespace imp {
namespace {

Report blank_report(const CheckRequest& request, const Probes& probes) {
  Report report;
  report.command = request.command.of_check(request);
  report.seed = request.options.seed;
  report.shard = request.options.shard;
  report.patterns = request.patterns;
  report.notes = probes.notes;
  report.workarounds = probes.workarounds;
  if (probes.tested) report.tested = probes.tested->names();
  for (const Lack& lack : probes.lacks) {
    for (const std::string& name : lack.constructs.names())
      report.left_out.push_back({name, lack.reason});
  }
  const Constraints& constraints = request.constraints;
  for (const Program& program : constraints.given)
    report.digest =
        fmt::format("{:016x}", Rng::for_case(0, report.digest + to_line(program), 0).next());
  const bool is_fixed = !constraints.given.empty() || constraints.exhaustive_size;
  report.programs = is_fixed ? Programs::fixed : Programs::generated;
  return report;
}

/// A construct that the subject kept declining was not tested, whatever its probe said.
void list_withheld(Report& report, const PropertyResult& result) {
  if (!report.tested) return;
  for (const std::string& name : withheld_constructs(result.ledger).names()) {
    if (std::erase(*report.tested, name) > 0)
      report.left_out.push_back(
          {name, "nearly every case with it was declined or ran out of budget in " + result.id});
  }
}

Progress progress_of(const std::deque<PropertyTask>& tasks, const Deadline& end) {
  Progress progress;
  double finished = 0;
  double planned = 1;
  for (const PropertyTask& task : tasks) {
    progress.cases += task.cases();
    progress.failures += task.has_failed() ? 1U : 0U;
    progress.is_shrinking |= task.is_shrinking();
    finished += double(task.has_failed() ? task.result().planned_cases : task.cases());
    planned += double(task.result().planned_cases);
  }
  progress.fraction =
      std::min(1.0, std::isinf(end.at) ? finished / planned : end.clock->now() / end.at);
  return progress;
}

}  // namespace

Report run_check(Subject& subject, CheckRequest request, const Listener& listener,
                 const Clock& clock) {
  const Deadlines deadlines(request.options, clock);
  Probes probes = subject.probe(request.constraints, deadlines.cutoff);
  const Properties properties = select_properties(subject, request, probes);
  if (RunOptions& options = request.options;
      !options.cases && !options.seconds && !request.constraints.exhaustive_size)
    options.cases = subject.default_cases();

  listener.on_start();
  Report report = blank_report(request, probes);
  CheckContext context{request, subject, probes, properties, deadlines, {}};
  context.connections.resize(request.options.jobs);
  std::deque<PropertyTask> tasks;
  std::vector<Task*> queue;
  for (const Property& property : properties) {
    auto [result, cases] = plan(property, properties, subject, request, probes);
    queue.push_back(&tasks.emplace_back(context, property, std::move(result), cases));
  }
  const auto announce = [&] {
    while (report.results.size() < tasks.size() && tasks[report.results.size()].is_done()) {
      PropertyResult& result = report.results.emplace_back(tasks[report.results.size()].result());
      judge(result, report.programs);
      if (result.status != Status::skipped) listener.on_result(result);
    }
    listener.on_progress(progress_of(tasks, deadlines.search));
  };
  schedule(queue, request.options.jobs,
           request.options.seconds ? Order::fair_share : Order::in_turn, clock, announce);
  context.connections.clear();

  std::vector<std::size_t> skipped;
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    PropertyResult& result = report.results[i];
    report.statistics.add(tasks[i].statistics());
    report.notes.insert(report.notes.end(), tasks[i].notes().begin(), tasks[i].notes().end());
    list_withheld(report, result);
    for (Counterexample& found : result.counterexamples) {
      if (found.repeat.empty()) found.repeat = report.command;
    }
    if (result.status == Status::skipped) skipped.push_back(i);
  }
  report.settle();
  for (const std::size_t i : skipped) listener.on_result(report.results[i]);
  for (std::string& hint : subject.hints(report, deadlines.cutoff))
    report.notes.push_back(std::move(hint));
  report.complete = !clock.is_interrupted();
  report.seconds = clock.now();
  return report;
}

}  // namespace imp
