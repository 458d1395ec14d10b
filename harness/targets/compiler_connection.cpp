// The compiled program ends with the source's store.

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/targets/connection.hpp"
#include "harness/targets/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr std::string_view kWrongResult = "the tool's result is wrong";

std::vector<Int> values_in(const Store& store) {
  std::vector<Int> values;
  for (const Var x : store.all()) values.push_back(store[x]);
  return values;
}

std::string result_text(const Store& store) {
  std::string text(kResultMark);
  for (const Var x : store.all()) text += " " + store[x].str();
  return text;
}

/// Without what a simulator says of itself, unless that is all.
std::string printed_results(std::string_view output) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(output, '\n')) {
    if (line.starts_with(kResultMark)) lines.emplace_back(line);
  }
  const std::string text = lines.empty() ? std::string(trimmed(output)) : joined(lines, "\n");
  return text.empty() ? "nothing" : printable(abbreviated(text, 2000));
}

std::string file_of_one(const Target& target, const TargetTrial& trial) {
  return target.language.is_c() ? c_reproducer(target, trial) : script(target, {&trial, 1});
}

/// The case for another C compiler, whose widths may call for other casts.
std::string file_for_host(const Target& host, const Case& c) {
  return c_reproducer(host, std::get<TargetTrial>(trial_of(host, c, Calls::own_store)));
}

class CompilerConnection final : public TargetConnection {
 public:
  using TargetConnection::TargetConnection;

 private:
  [[nodiscard]] bool is_c() const { return target().language.is_c(); }

  /// A JIT compiler goes by what it has seen, so its reproducer keeps every call.
  [[nodiscard]] bool warms_up() const { return !is_c() && target().rounds > 1; }

  /// The call that each line of the trial's results is for.
  [[nodiscard]] std::vector<const Call*> printing_calls(const TargetTrial& t) const {
    std::vector<const Call*> calls;
    for (int round = 0; round < (warms_up() ? 2 : 1); ++round) {
      for (const Call& call : t.calls) calls.push_back(&call);
    }
    return calls;
  }

  [[nodiscard]] TargetTrial reproduced(const Case& c) const {
    return trial(c, warms_up() ? Calls::several_stores : Calls::own_store);
  }

  [[nodiscard]] std::string file_of(const Case& c) const override {
    return file_of_one(target(), reproduced(c));
  }

  [[nodiscard]] std::string file_of(std::span<const TargetTrial> trials) const override {
    return is_c() ? c_batch(target(), trials) : script(target(), trials);
  }

  /// Of a run that did not print what it should.
  static Verdict failure_of(const ToolResult& result, std::vector<Observation> sides = {}) {
    if (!result.failure.empty()) return result.verdict(std::move(sides));
    sides.push_back({"actual", printed_results(result.output)});
    return Verdict::fails(kWrongResult, std::move(sides));
  }

  Batch together(std::span<const TargetTrial> trials, Timeout timeout) override {
    const ToolResult result = run(file_of(trials), trials, timeout);
    const std::vector<std::vector<Int>> lines = result_lines(result.output, target().model);
    if (lines.empty()) return {.failure = failure_of(result)};
    Batch batch;
    std::size_t next = 0;
    for (const TargetTrial& t : trials) {
      Verdict& verdict = *batch.verdicts.emplace_back(Verdict::holds());
      verdict.runs = t.calls.size();
      for (const Call* call : printing_calls(t)) {
        const bool has_stopped = next == lines.size();
        if (!verdict.failed() && (has_stopped || lines[next] != values_in(call->end))) {
          const Observation expected{
              "expected", fmt::format("{}, as line {}", result_text(call->end), next + 1)};
          verdict = has_stopped ? failure_of(result, {expected})
                                : Verdict::fails(kWrongResult, {expected});
          if (call != t.calls.data() && !warms_up()) verdict.store = call->start;
        }
        if (has_stopped) return batch;
        ++next;
      }
    }
    return result.failure.empty() && next == lines.size() ? batch
                                                          : Batch{.failure = failure_of(result)};
  }

  Verdict reproduce(const Case& c, Timeout timeout) {
    const TargetTrial t = reproduced(c);
    const ToolResult result = run(file_of_one(target(), t), {&t, 1}, timeout);
    std::vector<std::vector<Int>> expected;
    std::vector<std::string> expected_text;
    for (const Call* call : printing_calls(t)) {
      expected.push_back(values_in(call->end));
      expected_text.push_back(result_text(call->end));
    }
    if (result.failure.empty() && result_lines(result.output, target().model) == expected)
      return Verdict::holds();
    return confirmed(
        failure_of(result, {{"expected", joined(expected_text, "\n")}}),
        [&](const Target& host) { return file_for_host(host, c); }, expected[0], timeout);
  }

  Verdict alone(const Case& c, Timeout timeout) override {
    Verdict verdict = reproduce(c, timeout);
    const TargetTrial t = trial(c, Calls::several_stores);
    if (verdict.kind() != Verdict::Kind::holds || warms_up()) return verdict;
    if (t.calls.size() == 1 && timeout.mode == TimeoutMode::shrink) return verdict;
    const Batch batch = together({&t, 1}, timeout);
    Verdict hint = batch.failure ? *batch.failure : batch.verdicts.at(0).value();
    if (!hint.failed()) return verdict;
    Case other = c;
    if (hint.store) {
      other.store = *std::exchange(hint.store, std::nullopt);
      verdict = reproduce(other, timeout);
      verdict.store = other.store;
      if (verdict.kind() != Verdict::Kind::holds) return verdict;
    }
    hint.sides().push_back({"but only in this longer file", file_of({&t, 1})});
    return confirmed(
        hint, [&](const Target& host) { return file_for_host(host, other); },
        values_in(reproduced(other).calls[0].end), timeout);
  }
};

}  // namespace

std::unique_ptr<TargetConnection> compiler_connection(TargetSetup setup) {
  return std::make_unique<CompilerConnection>(std::move(setup));
}

}  // namespace imp
