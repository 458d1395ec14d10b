#include "harness/mutation/mutation_run.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "generators/inputs.hpp"
#include "generators/shrink/shrinks.hpp"
#include "generators/stores.hpp"
#include "harness/check/reference.hpp"
#include "harness/check/scheduler.hpp"
#include "harness/check/search.hpp"
#include "harness/check/shrink.hpp"
#include "harness/report/explain.hpp"
#include "src/core/walk.hpp"
#include "src/support/signals.hpp"

namespace imp {
namespace {

/// Every property gets this many cases even after another has killed, to fill in the matrix.
constexpr std::uint64_t kMatrixCases = 256;
/// Until there is a kill, a property that calls the solver gets one case in so many.
constexpr std::uint64_t kSolverShare = 32;
constexpr std::size_t kBriefWalk = 1000;

std::size_t bulk(const Case& c) {
  return size(c.body()) + (2 * (c.context.before.size() + c.context.after.size()));
}

/// One property on one mutant.
struct Attempt {
  CaseSource source;
  Tester tester;
  Ledger ledger = {};
  std::optional<Failure> kill = {};

  void search_until(std::uint64_t end) {
    const SearchRules rules{.settle =
                                [this](const Suspect& suspect) {
                                  kill = Failure{.c = suspect.c,
                                                 .how = suspect.verdict.reason(),
                                                 .number = suspect.number};
                                  return Entry::fails;
                                },
                            .must_stop = [](std::uint64_t) { return is_interrupted(); }};
    ledger.add(search(tester, source, {ledger.cases(), end}, rules).ledger);
  }
  /// A case that another property found lacks the ranges, say, on which this one would fail.
  std::optional<Case> failing_with_its_inputs(Case c) {
    constexpr int kDraws = 12;
    const Property& property = source.property;
    if (property.calls_solver() || property.inputs.is_seed_only || !source.generator.draws(c.model))
      return std::nullopt;
    Rng rng(source.seed);
    const Constructs allowed = source.generator.allowed();
    for (int draw = 0; draw < kDraws; ++draw) {
      if (tester.check(c, TimeoutMode::confirm).failed()) return c;
      c.store = StoreSampler(c.program, c.model, allowed).draw(rng);
      generate_inputs(rng, allowed, property.inputs, c);
    }
    return std::nullopt;
  }
  [[nodiscard]] std::uint64_t number() const { return kill.value().number.value_or(0); }
};

class MutantRun {
 public:
  MutantRun(const CheckRequest& request, const Properties& properties, const Fault& fault,
            const Deadlines& deadlines)
      : limit_(request.options.cases.value_or(kDefaultMutantCases)),
        connection_(fault.toolchain()) {
    result_.id = fault.id;
    result_.description = fault.description;
    if (fault.depth != Depth::shallow) result_.depth = name(fault.depth);
    if (const std::optional<SavedCase> known = fault.smallest_known())
      result_.smallest_known = size(known->c.body());
    CheckRequest planted = request;
    planted.command.flags = [&](Constructs without) {
      return fmt::format("{} --fault {}", request.command.flags(without), fault.id);
    };
    for (const Property& property : properties) {
      if (!property.involves(fault.part)) continue;
      const CaseGenerator generator(request.constraints, property.inputs);
      if (generator.skip_reason()) continue;
      attempts_.push_back(
          {{property, generator, request.options.seed, command_for_case(planted, property, {})},
           {property, connection_, deadlines, 1}});
      result_.properties.push_back(property.id);
    }
  }

  MutantResult finish() {
    const Stopwatch stopwatch;
    while (!has_kill() && result_.cases < limit_ && !is_interrupted())
      advance_to(std::min(limit_, (result_.cases * 3 / 2) + 4));
    result_.seconds = stopwatch.seconds();
    advance_to(std::max(result_.cases, std::min(limit_, kMatrixCases)));
    for (const Attempt& attempt : attempts_) {
      if (attempt.kill)
        result_.kills.push_back(
            {attempt.source.property.id, attempt.number() + 1, attempt.ledger.seconds});
    }
    if (has_kill()) shrink_best();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool has_kill() const {
    return std::ranges::any_of(attempts_,
                               [](const Attempt& attempt) { return attempt.kill.has_value(); });
  }

  void advance_to(std::uint64_t cases) {
    const std::uint64_t least = has_kill() ? 0 : cases / kSolverShare;
    for (Attempt& attempt : attempts_) {
      if (!attempt.kill)
        attempt.search_until(std::max(least, attempt.source.property.share_of(cases)));
    }
    result_.cases = cases;
  }

  /// A counterexample on its way down, and the attempt that first met it.
  struct Candidate {
    Attempt* judge;
    const Attempt* finder;
    Shrunk shrunk;
  };

  /// Shrinks `from` further under the property of `judge`, if that fails on it.
  static std::optional<Candidate> shrunk_by(Attempt& judge, const Candidate& from,
                                            std::size_t idle_steps) {
    const CaseInHand in_hand(from.finder->source.crash_message, from.finder->number());
    Case c = from.shrunk.smallest;
    if (!judge.source.generator.draws(c.model)) return std::nullopt;
    const Verdict verdict = judge.tester.check(c, TimeoutMode::confirm);
    if (!verdict.failed()) return std::nullopt;
    ShrinkOptions options = shrink_options(judge.tester, judge.source, verdict.reason());
    options.idle_steps = idle_steps;
    Candidate next{&judge, from.finder, shrink(c, options)};
    if (!from.shrunk.sizes.empty())
      next.shrunk.sizes.insert(next.shrunk.sizes.begin(), from.shrunk.sizes.begin(),
                               from.shrunk.sizes.end() - 1);
    return next;
  }

  // One property may show the fault on a smaller program than another can. So each killer's case
  // takes the cheap steps, the smallest is offered to the others, and the result is shrunk in full.
  void shrink_best() {
    std::optional<Candidate> best;
    const auto consider = [&](Attempt& judge, const Candidate& from, std::size_t idle_steps) {
      const Property& property = judge.source.property;
      if (best && (property.calls_solver() || property.inputs.is_seed_only)) return;
      std::optional<Candidate> next = shrunk_by(judge, from, idle_steps);
      if (next && (!best || bulk(next->shrunk.smallest) < bulk(best->shrunk.smallest)))
        best = std::move(next);
    };
    // The size of a case that is only a seed means nothing, so those come last.
    for (const bool is_seed_only : {false, true}) {
      for (Attempt& attempt : attempts_) {
        if (attempt.kill && attempt.source.property.inputs.is_seed_only == is_seed_only)
          consider(attempt, {&attempt, &attempt, {attempt.kill->c, {}}}, 0);
      }
    }
    if (!best) return;
    for (Attempt& attempt : attempts_) consider(attempt, *best, kBriefWalk);
    for (const Case& skeleton : skeletons_of(best->shrunk.smallest)) {
      for (Attempt& attempt : attempts_) {
        if (const std::optional<Case> bare = attempt.failing_with_its_inputs(skeleton))
          consider(attempt, {&attempt, best->finder, {*bare, {}}}, 0);
      }
    }
    Candidate last = shrunk_by(*best->judge, *best, ShrinkOptions().idle_steps).value_or(*best);
    Case& c = last.shrunk.smallest;
    Counterexample found =
        explain(last.judge->source.property, c, last.judge->tester.check(c, TimeoutMode::confirm));
    found.shrinking = last.shrunk.sizes;
    found.origin =
        fmt::format("case {} of {}", last.finder->number(), last.finder->source.property.id);
    found.repeat = last.finder->source.repeat(last.finder->number());
    result_.counterexample = std::move(found);
  }

  std::uint64_t limit_;
  ToolchainConnection connection_;
  std::deque<Attempt> attempts_;
  MutantResult result_;
};

/// Each mutant is one step.
class MutationTask final : public Task {
 public:
  MutationTask(const CheckRequest& request, const Faults& mutants, const Clock& clock)
      : request_(request),
        properties_(select(properties(), request.patterns)),
        mutants_(mutants),
        deadlines_(request.options, clock) {
    matrix.seed = request.options.seed;
    matrix.faults.resize(mutants.size());
  }

  Step next() override {
    if (started_ == mutants_.size()) return {};
    return [this, i = started_++](std::size_t) -> Commit {
      return
          [this, i, result = MutantRun(request_, properties_, mutants_[i], deadlines_).finish()] {
            matrix.faults[i] = result;
            progress.cases += result.cases * result.properties.size();
            progress.fraction += 1 / double(mutants_.size());
          };
    };
  }

  KillMatrix matrix;
  Progress progress;

 private:
  const CheckRequest& request_;
  Properties properties_;
  const Faults& mutants_;
  Deadlines deadlines_;
  std::size_t started_ = 0;
};

}  // namespace

KillMatrix mutation_run(const CheckRequest& request, const Faults& mutants,
                        const Listener& listener) {
  const SteadyClock clock;
  MutationTask task(request, mutants, clock);
  schedule(std::array<Task*, 1>{&task}, request.options.jobs, Order::in_turn, clock,
           [&] { listener.on_progress(task.progress); });
  task.matrix.complete = !is_interrupted();
  task.matrix.seconds = clock.now();
  return std::move(task.matrix);
}

}  // namespace imp
