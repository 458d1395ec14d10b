#include "harness/targets/connection.hpp"

#include <algorithm>
#include <charconv>
#include <climits>
#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <fmt/format.h>

#include "harness/targets/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// Decimal, or the bits of a value in hexadecimal.
Int printed_value(std::string_view word, Model model) {
  if (!take_prefix(word, "0x")) return Int::parse(word).value_or(Int::absent());
  std::uint64_t bits = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), bits, 16);
  if (error != std::errc() || end != word.end() || !model.is_bounded()) return Int::absent();
  return Int(std::int64_t(bits)).wrapped(model.width());
}

/// The host's compiler under UBSan, with a type that holds the values of `target`.
Target host_for(const Target& target, const std::string& compiler) {
  Target host = find_target("cc");
  host.tool = compiler + " -O0 -fsanitize=undefined -fno-sanitize-recover=all";
  if (target.model.wraps()) host.tool += " -fwrapv";
  host.model = target.model;
  host.reader = target.reader;
  host.nodes = target.nodes;
  host.turns = target.turns;
  host.without = target.without;
  if (target.model.width() == 64) {
    host.type = "long long";
    host.suffix = "LL";
    host.format = "%lld";
  }
  constexpr CWidths kOurs = {CHAR_BIT * sizeof(short), CHAR_BIT * sizeof(int),
                             CHAR_BIT * sizeof(long), 64};  // NOLINT(google-runtime-int)
  if (!target.reader)
    host.use(IntegerTypes::of_c(kOurs, std::max(32U, target.model.width())).value());
  if (target.reader) host.use(IntegerTypes::assumed_in_c(host.type, target.model.width()));
  return host;
}

/// Two compilers of one family may share a fault, even at -O0, so the other family speaks first.
std::vector<std::string> witnesses_against(const std::string& version) {
  const bool is_gcc = version.find("clang") == std::string::npos &&
                      version.find("cc") != std::string::npos &&
                      version.find(" (") != std::string::npos;
  if (is_gcc) return {"clang", "clang-19", "cc"};
  return {"gcc", "cc", "clang", "clang-19"};
}

bool is_legitimate_refusal(const Target& target, const Verdict& verdict) {
  return verdict.reason() == kToolRefuses &&
         std::ranges::any_of(verdict.sides(), [&](const Observation& side) {
           return std::ranges::any_of(target.refusals,
                                      [said = lower_case(side.gave)](const std::string& words) {
                                        return said.find(words) != std::string::npos;
                                      });
         });
}

/// Far more than the slowest compiler's code needs.
constexpr double kSecondsPerTurn = 2e-7;

double seconds_for_loops(std::span<const TargetTrial> trials) {
  double seconds = 0;
  for (const TargetTrial& trial : trials)
    seconds += kSecondsPerTurn * double(trial.calls[0].long_turns);
  return seconds;
}

/// Cases sorted into those that the target is given, and the rest.
struct Admitted {
  std::vector<TargetTrial> trials;
  std::vector<std::size_t> places;               // Of each trial among the cases.
  std::vector<std::optional<Verdict>> verdicts;  // Of each case that has no trial.
};

Admitted admit(const Target& target, std::span<const Case> cases) {
  Admitted admitted{{}, {}, std::vector<std::optional<Verdict>>(cases.size())};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    std::variant<TargetTrial, Verdict> tried = trial_of(target, cases[i], Calls::several_stores);
    if (TargetTrial* const found = std::get_if<TargetTrial>(&tried)) {
      admitted.trials.push_back(std::move(*found));
      admitted.places.push_back(i);
    } else {
      admitted.verdicts[i] = std::get<Verdict>(tried);
    }
  }
  return admitted;
}

}  // namespace

std::vector<std::vector<Int>> result_lines(std::string_view output, Model model) {
  std::vector<std::vector<Int>> lines;
  for (std::string_view line : split(output.substr(0, output.rfind('\n') + 1), '\n')) {
    if (!take_prefix(line, kResultMark)) continue;
    lines.emplace_back();
    for (const std::string_view word : split(line, ' '))
      lines.back().push_back(printed_value(word, model));
  }
  return lines;
}

Verdict TargetConnection::check(const Property& /*property*/, const Case& c, Timeout timeout) {
  const std::variant<TargetTrial, Verdict> tried = trial_of(target(), c, Calls::own_store);
  if (const Verdict* undecided = std::get_if<Verdict>(&tried)) return *undecided;
  Verdict verdict = alone(c, timeout);
  if (is_legitimate_refusal(target(), verdict))
    return Verdict::premise_false("the tool refuses what it foresees in dead code");
  if (!verdict.failed()) return verdict;
  std::vector<Observation> head = {
      {"file", case_file_name(target())},
      {"command", shown_commands(target())},
      {"version", setup_.version.empty() ? "unknown" : setup_.version}};
  verdict.sides().insert(verdict.sides().begin(), head.begin(), head.end());
  return verdict;
}

Batch TargetConnection::check_batch(const Property& /*property*/, std::span<const Case> cases,
                                    Timeout timeout) {
  auto [trials, places, verdicts] = admit(target(), cases);
  Batch batch{std::move(verdicts)};
  if (trials.empty()) return batch;
  Batch found = together(trials, timeout);
  if (found.failure)
    return {.failure = found.failure, .is_refusal = found.failure->reason() == kToolRefuses};
  for (std::size_t i = 0; i < found.verdicts.size(); ++i)
    batch.verdicts[places[i]] = std::move(found.verdicts[i]);
  if (found.verdicts.size() < trials.size()) batch.verdicts.resize(places[found.verdicts.size()]);
  return batch;
}

Reproducer TargetConnection::reproducer(std::span<const Case> cases, Timeout /*timeout*/) {
  const std::vector<TargetTrial> trials = admit(target(), cases).trials;
  if (trials.empty()) return {};
  return {cases.size() == 1 ? file_of(cases[0]) : file_of(trials),
          target().language.notation.extension};
}

ToolResult TargetConnection::run(const std::string& source, std::span<const TargetTrial> trials,
                                 Timeout timeout) {
  constexpr double kBuildFactor = 20;
  const std::size_t cases = trials.size();
  ToolLimits limits{setup_.timeout * (kBuildFactor + (double(cases) / 4)),
                    setup_.timeout + (10 * slowest_run_.value_or(setup_.trivial_seconds)),
                    timeout.cutoff};
  // A file that hangs is only a hint, so it is not worth a long wait.
  const bool is_shrinking = timeout.mode == TimeoutMode::shrink;
  if (slowest_run_ && (is_shrinking || (timeout.mode == TimeoutMode::search && cases > 1))) {
    limits.build_seconds = std::min(limits.build_seconds, 5 + (10 * slowest_build_));
    limits.run_seconds = (is_shrinking ? 0.2 : 1) + (3 * *slowest_run_);
  }
  const double loops = seconds_for_loops(trials);
  limits.run_seconds += loops;
  ToolResult result = run_tool(target(), source, limits);
  if (result.failure.empty()) {
    slowest_run_ = std::max(result.run_seconds - loops, 0.95 * slowest_run_.value_or(0));
    slowest_build_ = std::max(result.build_seconds, slowest_build_);
  }
  return result;
}

Verdict TargetConnection::confirmed(Verdict failure,
                                    const std::function<std::string(const Target&)>& write,
                                    const std::vector<Int>& expected, Timeout timeout) const {
  const bool wraps_narrowly = target().model.wraps() && target().model.width() < 32;
  if (timeout.mode != TimeoutMode::confirm || !target().language.is_c() || wraps_narrowly)
    return failure;
  // The first may have a fault of its own, so a second may speak for the case.
  bool is_contested = false;
  for (const std::string& compiler : witnesses_against(setup_.version)) {
    const Target host = host_for(target(), compiler);
    Target running = host;
    running.reader.reset();
    const ToolResult result =
        run_tool(running, write(host),
                 {30, 30 + (kSecondsPerTurn * double(target().turns)), timeout.cutoff});
    if (result.failure.empty() &&
        std::ranges::count(result_lines(result.output, host.model), expected) > 0) {
      failure.sides().push_back({"confirmed by", host.tool});
      return failure;
    }
    is_contested |=
        result.failure.empty() || result.details.find("runtime error") != std::string::npos;
  }
  if (is_contested)
    return Verdict::unexplained("the host's C compiler does not confirm the expected result");
  failure.sides().push_back(
      {"confirmed by", "the reference alone, as no C compiler with UBSan works here"});
  return failure;
}

}  // namespace imp
