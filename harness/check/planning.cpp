#include "harness/check/planning.hpp"

#include <algorithm>
#include <cstdint>
#include <string>

#include <fmt/format.h>

#include "harness/report/explain.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// Fewer cases for programs that are large or run long, so that a default check stays short.
std::uint64_t affordable_cases(const Constraints& constraints) {
  constexpr std::uint64_t kWork = 4'000'000;
  const CaseGenerator generator(constraints, {});
  const std::uint64_t trials = 4 * constraints.given.size();
  std::uint64_t work = 1;
  for (std::uint64_t i = 0; i < trials; ++i) {
    Rng rng(i);
    const Case c = generator.generate(rng, i);
    work += reference_run(setting_of(c), c.body(), c.store).steps + (8 * c.program.tree.size());
  }
  return std::max(trials, std::min(kDefaultCases, kWork * trials / work));
}

/// In all shards together.
std::uint64_t cases_of(const Property& property, const CaseGenerator& generator,
                       const CheckRequest& request, const Constraints& constraints) {
  const CostFacts cost = facts_of(property.cost);
  if (request.saved.only_replays) return 0;
  if (const std::optional<std::uint64_t> cases = request.options.cases)
    return std::max(property.share_of(*cases), std::min(*cases, cost.least_cases));
  if (const std::optional<std::uint64_t> count = generator.program_count())
    return property.share_of(*count);
  if (request.options.seconds) return kEndlessCases;
  return property.share_of(
      (constraints.given.empty() ? kDefaultCases : affordable_cases(constraints)) /
      cost.default_share);
}

CaseGenerator generator_for(const Property& property, const Subject& subject,
                            const Probes& probes) {
  return CaseGenerator(probes.constraints, subject.inputs(property)).without(probes.avoided);
}

/// A property answers for the required constructs that it can be given. One that was asked for by
/// name, and that no property can be given, counts against them all.
Constructs required_of(const Property& property, const Properties& all, const Subject& subject,
                       const CheckRequest& request, const Probes& probes) {
  if (request.required.empty() || request.options.only_case) return {};
  Constructs unreachable =
      request.required == kAllRequired ? Constructs() : request.required - probes.avoided;
  for (const Property& other : all)
    unreachable = unreachable - generator_for(other, subject, probes).reachable();
  return (request.required & generator_for(property, subject, probes).reachable()) | unreachable;
}

Counterexample lack_of(const Property& property, const Lack& lack) {
  Counterexample shown = describe(property, lack.probe);
  shown.how = "the subject lacks a construct that is required";
  shown.accounts = {{"the subject", lack.reason}};
  shown.origin = "a probe";
  shown.remark = "--require asks for " + joined(lack.constructs.names(), ",");
  return shown;
}

}  // namespace

Properties select_properties(const Subject& subject, const CheckRequest& request, Probes& probes) {
  const std::vector<Regression>& regressions = request.saved.regressions;
  Properties selected = subject.properties();
  if (request.kind)
    std::erase_if(selected, [&](const Property& p) { return p.kind != request.kind; });
  selected = select(selected, request.patterns);
  std::erase_if(selected, [&](const Property& property) {
    const bool is_asked_for =
        !request.patterns.empty() || request.kind || subject.is_default(property);
    return (request.saved.only_replays || !is_asked_for) &&
           std::ranges::none_of(
               regressions, [&](const Regression& r) { return r.saved.property == property.id; });
  });
  for (const Regression& regression : regressions) {
    const std::string& path = regression.path;
    const SavedCase& saved = regression.saved;
    if (std::ranges::count(selected, saved.property, &Property::id) > 0) continue;
    probes.notes.push_back(
        fmt::format("Not replayed: {}, as {} is not checked here.", path, saved.property));
    const auto asks_for_it = [&id = saved.property](const std::string& pattern) {
      return matches(pattern, id);
    };
    if ((request.patterns.empty() && !request.kind) ||
        std::ranges::any_of(request.patterns, asks_for_it))
      probes.inconclusive_reason =
          fmt::format("{} cannot be replayed; choose with --property", path);
  }
  if (selected.empty()) throw InputError("nothing is left to check. " + joined(probes.notes, " "));
  return selected;
}

std::pair<PropertyResult, CaseRange> plan(const Property& property, const Properties& all,
                                          const Subject& subject, const CheckRequest& request,
                                          const Probes& probes) {
  const RunOptions& options = request.options;
  const CaseGenerator generator = generator_for(property, subject, probes);
  PropertyResult result;
  result.id = property.id;
  result.statement = property.statement;
  result.citation = citation_of(property);
  result.inconclusive_reason = probes.inconclusive_reason;
  for (const Lack& lack : probes.lacks) {
    if (&property == all.data() && !(lack.constructs & request.required).empty())
      result.counterexamples.push_back(lack_of(property, lack));
  }
  if (&property == all.data()) {
    result.unexplained = probes.unexplained;
    for (const Failure& deviation : probes.deviations) {
      Counterexample& shown = result.counterexamples.emplace_back(describe(property, deviation.c));
      shown.how = deviation.how;
      shown.origin = "a probe";
      shown.remark = deviation.remark;
    }
  }
  result.skip_reason = generator.skip_reason().value_or("");
  if (!result.skip_reason.empty()) return {result, {}};

  const auto share_of = [&](std::uint64_t cases) {
    return request.patterns.empty() ? subject.usual_share(property, cases) : cases;
  };
  const std::uint64_t whole = cases_of(property, generator, request, probes.constraints);
  const std::uint64_t count = share_of(whole);
  const CaseRange cases = options.only_case
                              ? CaseRange{*options.only_case, *options.only_case + 1}
                              : CaseRange{options.shard.begin(count), options.shard.end(count)};
  const std::uint64_t length = cases.end - cases.begin;
  if (options.seconds) {
    result.least_cases = std::min(length, share_of(property.share_of(kLeastCases)));
  } else {
    result.planned_cases = length;
  }
  if (length == 0 && options.shard.index > 1) result.skip_reason = "has no case in this shard";
  // A small share is too few cases to meet every construct in.
  if (count == whole) result.required = required_of(property, all, subject, request, probes);
  return {result, cases};
}

}  // namespace imp
