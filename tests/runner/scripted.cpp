#include "tests/runner/scripted.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "src/core/walk.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

std::uint64_t key_of(const Case& c) {
  std::uint64_t key = c.store.hash() + c.choice;
  for_each_node(c.body(), [&](Term t) {
    key = Rng(key + std::uint64_t(t.op()) +
              (64 * (t.is(Op::num) ? t.value().hash() : t.node().payload)))
              .next();
  });
  return key;
}

class ScriptedConnection final : public Connection {
 public:
  explicit ScriptedConnection(ScriptedSubject& subject)
      : subject_(subject), script_(subject.script) {}

  Verdict check(const Property& /*property*/, const Case& c, Timeout timeout) override {
    Batch batch = run({&c, 1}, timeout);
    return batch.failure ? *batch.failure : batch.verdicts.at(0).value();
  }

  Batch check_batch(const Property& property, std::span<const Case> cases,
                    Timeout timeout) override {
    return has_memory() ? Connection::check_batch(property, cases, timeout) : run(cases, timeout);
  }

  [[nodiscard]] bool has_memory() const override { return script_.batch_size == 1; }

  Reproducer reproducer(std::span<const Case> cases, Timeout /*timeout*/) override {
    return {std::to_string(cases.size()) + " cases"};
  }

 private:
  Batch run(std::span<const Case> cases, Timeout timeout) {
    const double began = subject_.clock.now();
    Answer answer = answer_to(cases, timeout.mode);
    const double wait =
        timeout.mode == TimeoutMode::shrink ? 2 * script_.start_seconds + 0.5 : kScriptedTimeout;
    const double end = began + std::min(wait, answer.seconds);
    subject_.clock.reach(std::min({end, timeout.cutoff.at, subject_.clock.interruption}));
    if (end > subject_.clock.interruption) throw Interrupted();
    if (answer.is_misbehaviour && timeout.mode != TimeoutMode::shrink) {
      const std::scoped_lock lock(subject_.mutex);
      subject_.has_misbehaved = true;
    }
    if (end > timeout.cutoff.at) throw OutOfTime();
    return answer.seconds > wait ? Batch{.failure = Verdict::times_out(kHangs)} : answer.batch;
  }

  struct Answer {
    Batch batch = {};
    double seconds = 0;
    bool is_misbehaviour = false;
  };

  /// Gives each case's key if it is new, and counts the cases of a file that is no part of the
  /// last.
  std::vector<std::optional<std::uint64_t>> record(std::span<const Case> cases, TimeoutMode mode) {
    std::vector<std::optional<std::uint64_t>> fresh(cases.size());
    if (mode != TimeoutMode::search) return fresh;
    std::vector<std::uint64_t> keys;
    const std::scoped_lock lock(subject_.mutex);
    for (const Case& c : cases) {
      if (subject_.seen.insert(keys.emplace_back(key_of(c))).second)
        fresh[keys.size() - 1] = keys.back();
    }
    if (keys.size() < file_.size() && !std::ranges::search(file_, keys).empty()) return fresh;
    subject_.cases_sent += keys.size();
    file_ = keys;
    return fresh;
  }

  Answer answer_to(std::span<const Case> cases, TimeoutMode mode) {
    const std::vector<std::optional<std::uint64_t>> fresh = record(cases, mode);
    Answer answer{.seconds = script_.start_seconds + (script_.case_seconds * double(cases.size()))};
    if (cases.size() > script_.longest_file) {
      answer.batch = {.failure = Verdict::fails("the file is too long"), .is_refusal = true};
      return answer;
    }
    bool is_wrong_unexcused = false;
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const Constructs used = constructs_of(cases[i].body(), cases[i].model);
      const auto has = [&](Constructs constructs) { return !(used & constructs).empty(); };
      const std::uint64_t dice = fresh[i].value_or(9999);
      if (has(script_.hangs) ||
          (!has(script_.known) && key_of(cases[i]) % 100 < script_.hang_percent))
        return {.seconds = HUGE_VAL, .is_misbehaviour = true};
      if (dice / 100 % 100 < script_.stall_percent) return {.seconds = HUGE_VAL};
      if (has(script_.crashes))
        return {{.failure = Verdict::fails(kCrashes)}, answer.seconds, true};
      const bool is_wrong = has(script_.wrong) || dice % 100 < script_.flaky_percent ||
                            (cases.size() >= 3 && has(script_.wrong_in_company));
      is_wrong_unexcused |= is_wrong && !has(script_.known);
      if (is_wrong || has(script_.known)) {
        answer.batch.verdicts.emplace_back(Verdict::fails(kScriptedWrong));
      } else {
        answer.batch.verdicts.emplace_back(has(script_.declines) ? Verdict::declined()
                                                                 : Verdict::holds());
      }
    }
    // A wrong answer that comes too late is never seen.
    answer.is_misbehaviour = is_wrong_unexcused && answer.seconds <= kScriptedTimeout;
    return answer;
  }

  ScriptedSubject& subject_;
  const Script& script_;
  std::vector<std::uint64_t> file_;
};

}  // namespace

void FakeClock::reach(double time) {
  for (double shown = now_; shown < time && !now_.compare_exchange_weak(shown, time);) continue;
}

Case case_from(std::string_view program) {
  Case c;
  c.program = parse(program);
  c.store = Store(c.names().size(), Unset::zero);
  return c;
}

Probes ScriptedSubject::probe(const Constraints& constraints, Deadline /*cutoff*/) {
  Probes probes{constraints, constraints.allowed};
  probes.constraints.fix({});
  return probes;
}

Properties ScriptedSubject::properties() const {
  Properties list;
  for (std::size_t i = 0; i < script.operations; ++i)
    list.push_back(
        {.id = "scripted." + std::to_string(i),
         .inputs = {.outcome = ExpectedOutcome::terminates, .scale = Scale::tiny, .choice = true},
         .service = Service::run});
  return list;
}

std::unique_ptr<Connection> ScriptedSubject::open() {
  return std::make_unique<ScriptedConnection>(*this);
}

}  // namespace imp
