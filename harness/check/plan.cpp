#include "harness/check/plan.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// Fewer cases for programs that are large or run long, so that a default check stays short.
std::uint64_t affordable_cases(const Plan& plan) {
  constexpr std::uint64_t kWork = 4'000'000;
  constexpr std::uint64_t kTrials = 4;
  const CaseGenerator generator(plan.space, {});
  const std::uint64_t programs = plan.space.given.size();
  std::uint64_t work = 1;
  for (std::uint64_t i = 0; i < kTrials * programs; ++i) {
    Rng rng(i);
    const Case c = generator.generate(rng, i);
    work += reference_run(setting_of(c), c.body(), c.store).steps + (8 * c.program.tree.size());
  }
  return std::max(kTrials * programs, std::min(kDefaultCases, kWork * kTrials * programs / work));
}

}  // namespace

std::string Plan::repeat(const Property& property, Constructs without) const {
  return fmt::format("{}{} --property {} --seed {} --case ", command(without), files, property.id,
                     seed);
}

std::uint64_t Plan::cases_of(const Property& property, const CaseGenerator& generator) const {
  if (only_replays) return 0;
  if (cases) return std::max(property.share_of(*cases), std::min(*cases, property.least_cases));
  if (const std::optional<std::uint64_t> count = generator.program_count())
    return property.share_of(*count);
  if (seconds) return kEndlessCases;

  return property.share_of((space.given.empty() ? kDefaultCases : affordable_cases(*this)) /
                           property.thinning);
}

std::string file_argument(const std::string& path) {
  if (path == "-" || path == "<stdin>") return " -";
  return " " + shell_quoted(path.starts_with('-') ? "./" + path : path);
}

Properties select(const Properties& available, const std::vector<std::string>& patterns) {
  for (const std::string& pattern : patterns) {
    if (std::ranges::none_of(available, [&](const Property& p) { return matches(pattern, p.id); }))
      throw InputError(fmt::format(
          "--property {} matches no property that can be checked here; see impcheck list",
          pattern));
  }
  Properties selected;
  std::ranges::copy_if(available, std::back_inserter(selected), [&](const Property& p) {
    return patterns.empty() || std::ranges::any_of(patterns, [&](const std::string& pattern) {
             return matches(pattern, p.id);
           });
  });
  return selected;
}

void select_properties(Plan& plan) {
  const auto is_replayed = [&](const Property& property) {
    return std::ranges::any_of(
        plan.regressions, [&](const Regression& r) { return r.saved.property == property.id; });
  };
  // A false claim is checked only where it is asked for by name, or by a saved case.
  const bool names_claims = std::ranges::any_of(
      plan.patterns, [](const std::string& pattern) { return pattern.starts_with("errata."); });
  for (const Property& claim : claims()) {
    if (!plan.is_outside && (names_claims || is_replayed(claim))) plan.properties.push_back(claim);
  }
  plan.properties = select(plan.properties, plan.patterns);
  if (plan.only_replays) std::erase_if(plan.properties, std::not_fn(is_replayed));
  for (const auto& [path, saved] : plan.regressions) {
    if (std::ranges::count(plan.properties, saved.property, &Property::id) > 0) continue;
    plan.notes.push_back(
        fmt::format("Not replayed: {}, as {} is not checked here.", path, saved.property));
    const auto asks_for_it = [&id = saved.property](const std::string& pattern) {
      return matches(pattern, id);
    };
    if (plan.patterns.empty() || std::ranges::any_of(plan.patterns, asks_for_it))
      plan.obstacle = fmt::format("{} cannot be replayed; choose with --property", path);
  }
  if (plan.properties.empty())
    throw InputError("nothing is left to check. " + joined(plan.notes, " "));
}

}  // namespace imp
