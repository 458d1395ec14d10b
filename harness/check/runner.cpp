#include "harness/check/runner.hpp"

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/check/corpus.hpp"
#include "harness/check/counterexample.hpp"
#include "harness/check/sampling.hpp"
#include "harness/check/survey.hpp"
#include "src/support/files.hpp"
#include "src/support/signals.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"
#include "src/support/thread.hpp"

namespace imp {
namespace {

/// With no statement that has a test, no program has a comparison or a connective either.
Constructs reachable(Constructs allowed) {
  using enum Construct;
  if (!allowed.has(if_) && !allowed.has(while_))
    allowed = allowed - Constructs{eq, ne, lt, le, gt, ge, not_, and_, or_, booleans};
  return allowed - Constructs{assert_};
}

/// One property on its way through a check.
struct Task {
  enum class Stage : std::uint8_t { waiting, replaying, searching, finishing, done };

  Task(const Plan& plan, const Property& property) : search(plan, property) {}

  Search search;
  Stage stage = Stage::waiting;
  std::uint64_t all_cases = 0;  // In all shards together.
  PropertyResult result;
  Statistics statistics;
  std::vector<std::string> notes;
};

class Runner {
 public:
  Runner(const Plan& plan, const Listener& listener) : plan_(plan), listener_(listener) {
    report_.version = IMPCHECK_VERSION;
    report_.seed = plan.seed;
    report_.shard = plan.shard;
    report_.patterns = plan.patterns;
    report_.notes = plan.notes;
    report_.left_out = plan.left_out;
    report_.is_outside = plan.is_outside;
    if (plan.is_outside) report_.tested = reachable(plan.space.allowed).names();
    report_.command = whole_command();
    for (const Program& program : plan.space.given)
      report_.digest =
          fmt::format("{:016x}", Rng::for_case(0, report_.digest + to_line(program), 0).next());
    const bool is_fixed = !plan.space.given.empty() || plan.space.exhaustive_size;
    report_.programs = is_fixed ? Programs::fixed : Programs::generated;
    for (const Property& property : plan.properties) prepare(tasks_.emplace_back(plan, property));
  }

  Report run() {
    in_parallel(plan_.jobs, [this](std::size_t) { work(); }, [this] { announce(); });
    announce();
    for (Task& task : tasks_) {
      report_.statistics.add(task.statistics);
      report_.notes.insert(report_.notes.end(), task.notes.begin(), task.notes.end());
      report_.results.push_back(task.result);
    }
    report_.complete = !is_interrupted();
    report_.seconds = stopwatch_.seconds();
    report_.settle();
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].result.status == Status::skipped) listener_.on_result(report_.results[i]);
    }
    return std::move(report_);
  }

 private:
  using Stage = Task::Stage;

  [[nodiscard]] std::string whole_command() const {
    std::string command = plan_.command({}) + plan_.files;
    for (const Regression& regression : plan_.regressions) {
      if (plan_.only_replays) command += file_argument(regression.path);
    }
    for (const std::string& pattern : plan_.patterns)
      command += " --property " + shell_quoted(pattern);
    command += fmt::format(" --seed {}", plan_.seed);
    if (plan_.cases) command += fmt::format(" --cases {}", *plan_.cases);
    if (plan_.known_directory)
      command += " --known " + shell_quoted(plan_.known_directory->string());
    if (plan_.corpus) command += " --corpus " + shell_quoted(plan_.corpus->string());
    if (plan_.only_case) command += fmt::format(" --case {}", *plan_.only_case);
    if (plan_.seconds) command += fmt::format(" --time {}s", *plan_.seconds);
    return command;
  }

  void prepare(Task& task) const {
    Search& search = task.search;
    task.result.id = search.property.id;
    task.result.statement = search.property.statement;
    task.result.obstacle = plan_.obstacle;
    task.result.impossibility = search.generator.impossibility().value_or("");
    if (!task.result.impossibility.empty()) return;
    task.all_cases = plan_.cases_of(search.property, search.generator);
    if (plan_.only_case) {
      search.set_range(*plan_.only_case, *plan_.only_case + 1);
    } else {
      search.set_range(plan_.shard.begin(task.all_cases), plan_.shard.end(task.all_cases));
    }
    if (plan_.seconds)
      task.result.least_cases = std::min(search.planned(), search.property.share_of(kLeastCases));
    if (search.planned() == 0 && plan_.shard.index > 1)
      task.result.impossibility = "has no case in this shard";
  }

  [[nodiscard]] bool search_is_over() const {
    return is_abandoned_ || is_cut_short_ || is_interrupted() ||
           (plan_.seconds && stopwatch_.seconds() >= *plan_.seconds);
  }

  /// Against the clock, properties take turns. Otherwise they are finished in order.
  Task* next_to_search() {
    Task* chosen = nullptr;
    if (search_is_over()) return chosen;
    for (Task& task : tasks_) {
      if (task.stage != Stage::searching || !task.search.has_work()) continue;
      if (!plan_.seconds) return &task;
      if (chosen == nullptr || task.search.tally.seconds < chosen->search.tally.seconds)
        chosen = &task;
    }
    return chosen;
  }

  Task* next_to_finish() {
    const bool is_over = search_is_over();
    const auto found = std::ranges::find_if(tasks_, [&](const Task& task) {
      return task.stage == Stage::searching && task.search.is_idle() &&
             (is_over || !task.search.has_work());
    });
    return found == tasks_.end() || is_abandoned_ ? nullptr : &*found;
  }

  void work() {
    try {
      const Workbench bench = plan_.open_workbench();
      std::unique_lock lock(mutex_);
      while (take_turn(bench, lock)) continue;
      if (bench.batcher && bench.batcher->has_fallen_back() &&
          !std::exchange(has_fallen_back_, true))
        report_.notes.emplace_back(
            "Long files fail although each of their cases passes alone, so shorter files were "
            "used.");
    } catch (...) {
      is_abandoned_ = true;
      throw;
    }
  }

  // Whoever hands in a property's last stretch comes back here, so nobody has to wait for work.
  bool take_turn(const Workbench& bench, std::unique_lock<std::mutex>& lock) {
    const auto unlocked = [&](const auto& action) {
      lock.unlock();
      action();
      lock.lock();
    };
    if (const auto fresh = std::ranges::find(tasks_, Stage::waiting, &Task::stage);
        fresh != tasks_.end()) {
      fresh->stage = Stage::replaying;
      unlocked([&] { replay(*fresh, bench); });
      if (!fresh->result.counterexamples.empty()) fresh->search.set_range(0, 0);
      fresh->stage = Stage::searching;
      return true;
    }
    // Shrinking has its own budget, so against the clock it waits for the end of the search.
    Task* const unfinished = next_to_search();
    if (Task* const task = plan_.seconds && unfinished != nullptr ? nullptr : next_to_finish()) {
      task->stage = Stage::finishing;
      unlocked([&] { finish(*task, bench); });
      task->stage = Stage::done;
      return true;
    }
    if (unfinished == nullptr) return false;
    Stretch stretch = unfinished->search.take();
    unlocked([&] { unfinished->search.run(bench, stretch, [this] { return search_is_over(); }); });
    unfinished->search.hand_in(std::move(stretch));
    if (plan_.fails_fast && unfinished->search.failure) is_cut_short_ = true;
    return true;
  }

  void replay(Task& task, const Workbench& bench) const {
    const Property& property = task.search.property;
    for (auto [path, saved] : plan_.regressions) {
      if (saved.property != property.id || plan_.shard.index > 1 || is_interrupted()) continue;
      const std::string repeat = plan_.command({}) + file_argument(path);
      const std::string message = printable(fmt::format(
          "\nimpcheck: crashed in {}, on {}.\nTo repeat: {}\n", property.id, path, repeat));
      const CaseInHand in_hand(message);
      const std::optional<Verdict> verdict = bench.judge(property, saved.c);
      if (!verdict) return;
      count_verdict(*verdict, task.result.tally);
      if (!verdict->is_decided()) {
        task.notes.push_back(fmt::format("{} is undecided: {}", path, verdict->reason()));
        task.result.obstacle = "a saved case is undecided";
      }
      if (!verdict->failed()) continue;
      Counterexample& found =
          task.result.counterexamples.emplace_back(explain(property, saved.c, *verdict));
      found.origin = "saved case " + path;
      found.repeat = repeat;
      if (bench.source_of) found.source = bench.source_of(saved.c);
    }
  }

  void finish(Task& task, const Workbench& bench) const {
    const Search& search = task.search;
    PropertyResult& result = task.result;
    result.tally.add(search.tally);
    Surveyed surveyed = survey(plan_, search, bench);
    result.tally.add(surveyed.tally);
    task.notes.insert(task.notes.end(), surveyed.notes.begin(), surveyed.notes.end());
    for (Counterexample& found : surveyed.counterexamples) {
      try {
        if (plan_.corpus) found.saved_as = save_case(*plan_.corpus, result.id, found.saved_case);
      } catch (const InputError& error) {
        found.remark = std::string("not saved: ") + error.what();
      }
      result.counterexamples.push_back(std::move(found));
    }
    report_.judge(result);
    const std::uint64_t sampled =
        std::min({plan_.shard.end(task.all_cases), (plan_.sampled_cases / tasks_.size()) + 1});
    for (std::uint64_t i = plan_.shard.begin(task.all_cases);
         i < sampled && !plan_.only_case && !is_interrupted(); ++i)
      sample(case_of(search.generator, search.property, plan_.seed, i), task.statistics);
  }

  void announce() {
    std::unique_lock lock(mutex_);
    Progress progress;
    std::uint64_t finished = 0;
    double planned = 1;
    for (const Task& task : tasks_) {
      progress.cases += task.search.tally.cases;
      progress.failures += task.search.failure ? 1U : 0U;
      progress.is_shrinking |= task.stage == Stage::finishing && task.search.failure;
      finished += task.search.failure ? task.search.planned() : task.search.tally.cases;
      planned += double(task.search.planned());
    }
    progress.fraction =
        std::min(1.0, std::max(double(finished) / planned,
                               plan_.seconds ? stopwatch_.seconds() / *plan_.seconds : 0));
    const std::size_t first = announced_;
    while (announced_ < tasks_.size() && tasks_[announced_].stage == Stage::done) ++announced_;
    lock.unlock();
    for (std::size_t i = first; i < announced_; ++i) {
      if (tasks_[i].result.status != Status::skipped) listener_.on_result(tasks_[i].result);
    }
    listener_.on_progress(progress);
  }

  const Plan& plan_;
  const Listener& listener_;
  Stopwatch stopwatch_ = plan_.clock;
  bool has_fallen_back_ = false;
  Report report_;
  std::mutex mutex_;
  std::deque<Task> tasks_;
  std::size_t announced_ = 0;
  std::atomic<bool> is_abandoned_ = false;
  std::atomic<bool> is_cut_short_ = false;
};

}  // namespace

Report run_check(const Plan& plan, const Listener& listener) {
  return Runner(plan, listener).run();
}

}  // namespace imp
