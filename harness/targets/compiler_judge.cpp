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

#include "harness/targets/files.hpp"
#include "harness/targets/judge.hpp"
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

class CompilerJudge final : public TargetJudge {
 public:
  using TargetJudge::TargetJudge;

 private:
  [[nodiscard]] bool is_c() const { return target().language == Language::c; }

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

  [[nodiscard]] std::string reproducer(const Case& c) const override {
    const TargetTrial t = reproduced(c);
    return is_c() ? c_reproducer(target(), t) : script(target(), {&t, 1});
  }

  std::optional<std::vector<Verdict>> together(std::span<const TargetTrial> trials) override {
    const ToolResult result =
        run(is_c() ? c_batch(target(), trials) : script(target(), trials), trials.size());
    const std::vector<std::vector<Int>> lines = result_lines(result.output, target().model);
    if (lines.empty()) return std::nullopt;
    std::vector<Verdict> verdicts;
    std::size_t next = 0;
    for (const TargetTrial& t : trials) {
      Verdict& verdict = verdicts.emplace_back(Verdict::holds());
      for (const Call* call : printing_calls(t)) {
        const bool has_stopped = next == lines.size();
        if (!verdict.failed() && (has_stopped || lines[next] != values_in(call->end))) {
          verdict = Verdict::fails(has_stopped && !result.failure.empty() ? result.failure
                                                                          : kWrongResult);
          if (call != t.calls.data() && !warms_up()) verdict.store = call->start;
        }
        if (has_stopped) return verdicts;
        ++next;
      }
    }
    return result.failure.empty() && next == lines.size() ? std::optional(verdicts) : std::nullopt;
  }

  Verdict reproduce(const Case& c) {
    const TargetTrial t = reproduced(c);
    const ToolResult result = run(reproducer(c), 1);
    std::vector<std::vector<Int>> expected;
    std::vector<std::string> expected_text;
    for (const Call* call : printing_calls(t)) {
      expected.push_back(values_in(call->end));
      expected_text.push_back(result_text(call->end));
    }
    if (result.failure.empty() && result_lines(result.output, target().model) == expected)
      return Verdict::holds();
    const bool has_ended = result.failure.empty();
    const Verdict failure =
        Verdict::fails(has_ended ? kWrongResult : result.failure,
                       {{"expected", joined(expected_text, "\n")},
                        {"actual", has_ended ? printed_results(result.output) : result.details}});
    return confirmed(
        failure, [&](const Target& host) { return c_reproducer(host, t); }, expected[0]);
  }

  Verdict alone(const Case& c) override {
    Verdict verdict = reproduce(c);
    const TargetTrial t = trial(c, Calls::several_stores);
    if (verdict.kind() != Verdict::Kind::holds || t.calls.size() == 1 || warms_up()) return verdict;
    const std::optional<std::vector<Verdict>> hint = together({&t, 1});
    if (hint && !hint->front().failed()) return verdict;
    if (hint && hint->front().store) {
      Case other = c;
      other.store = *hint->front().store;
      verdict = reproduce(other);
      verdict.store = other.store;
    }
    return verdict.failed() ? verdict
                            : Verdict::premise_false(
                                  "the case fails in a longer file, but not in its reproducer");
  }
};

}  // namespace

std::unique_ptr<TargetJudge> compiler_judge(TargetSetup setup) {
  return std::make_unique<CompilerJudge>(std::move(setup));
}

}  // namespace imp
