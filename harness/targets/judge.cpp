#include "harness/targets/judge.hpp"

#include <algorithm>
#include <charconv>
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
  if (target.model.width() == 64) {
    host.type = "long long";
    host.suffix = "LL";
    host.format = "%lld";
  }
  return host;
}

/// A tool may object to a division by zero that it can foresee, although no run gets there.
bool objects_to_zero(const Verdict& verdict) {
  return verdict.reason() == kToolRefuses &&
         std::ranges::any_of(verdict.sides(), [](const Observation& side) {
           const std::string said = lower_case(side.gave);
           return said.find("by zero") != std::string::npos ||
                  said.find("value zero") != std::string::npos;
         });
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

Verdict TargetJudge::judge(const Case& c) {
  const std::variant<TargetTrial, Verdict> tried = trial_of(target(), c, Calls::own_store);
  if (const Verdict* undecided = std::get_if<Verdict>(&tried)) return *undecided;
  Verdict verdict = alone(c);
  if (objects_to_zero(verdict))
    return Verdict::premise_false("the tool refuses a division by zero in dead code");
  if (!verdict.failed()) return verdict;
  std::vector<Observation> head = {
      {"file", case_file_name(target())},
      {"command", shown_commands(target())},
      {"version", setup_.version.empty() ? "unknown" : setup_.version}};
  verdict.sides().insert(verdict.sides().begin(), head.begin(), head.end());
  return verdict;
}

std::optional<Batcher::Verdicts> TargetJudge::judge_many(std::span<const Case> cases) {
  Batcher::Verdicts verdicts(cases.size());
  std::vector<TargetTrial> trials;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    std::variant<TargetTrial, Verdict> tried = trial_of(target(), cases[i], Calls::several_stores);
    if (TargetTrial* const found = std::get_if<TargetTrial>(&tried)) {
      trials.push_back(std::move(*found));
      places.push_back(i);
    } else {
      verdicts[i] = std::get<Verdict>(tried);
    }
  }
  if (trials.empty()) return verdicts;
  std::optional<std::vector<Verdict>> found = together(trials);
  if (!found) return std::nullopt;
  for (std::size_t i = 0; i < found->size(); ++i) verdicts[places[i]] = std::move((*found)[i]);
  if (found->size() < trials.size()) verdicts.resize(places[found->size()]);
  return verdicts;
}

std::string TargetJudge::source_of(const Case& c) const {
  return std::holds_alternative<TargetTrial>(trial_of(target(), c, Calls::own_store))
             ? reproducer(c)
             : "";
}

ToolResult TargetJudge::run(const std::string& source, std::size_t cases) {
  constexpr double kBuildFactor = 20;
  const double full = setup_.timeout + (10 * slowest_run_.value_or(setup_.trivial_seconds));
  // A file that hangs is only a hint, so it is not worth a long wait.
  const bool is_brief = (is_hasty || cases > 1) && slowest_run_;
  ToolResult result = run_tool(target(), source,
                               {setup_.timeout * (kBuildFactor + (double(cases) / 4)),
                                is_brief ? 0.2 + (3 * *slowest_run_) : full});
  if (result.failure.empty())
    slowest_run_ = std::max(result.run_seconds, 0.95 * slowest_run_.value_or(0));
  return result;
}

Verdict TargetJudge::confirmed(Verdict failure,
                               const std::function<std::string(const Target&)>& write,
                               const std::vector<Int>& expected) const {
  constexpr ToolLimits kLimits = {30, 30};
  const bool wraps_narrowly = target().model.wraps() && target().model.width() < 32;
  if (is_hasty || target().language != Language::c || wraps_narrowly) return failure;
  // The fault may be the first compiler's own, so a second may speak for the case.
  bool is_contested = false;
  for (const std::string compiler : {"cc", "clang", "clang-19"}) {
    const Target host = host_for(target(), compiler);
    Target running = host;
    running.reader.reset();
    const ToolResult result = run_tool(running, write(host), kLimits);
    if (result.failure.empty() &&
        std::ranges::count(result_lines(result.output, host.model), expected) > 0) {
      failure.sides().push_back({"confirmed by", host.tool});
      return failure;
    }
    is_contested |=
        result.failure.empty() || result.details.find("runtime error") != std::string::npos;
  }
  if (is_contested)
    return Verdict::premise_false("the host's C compiler does not confirm the expected result");
  failure.sides().push_back(
      {"confirmed by", "the reference alone, as no C compiler with UBSan works here"});
  return failure;
}

}  // namespace imp
