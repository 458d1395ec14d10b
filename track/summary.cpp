#include "track/summary.hpp"

#include <algorithm>
#include <cctype>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/support/text.hpp"
#include "track/counters.hpp"

namespace imp::track {
namespace {

constexpr int kSummaryVersion = 1;

/// With no baseline, each benchmark of the current run stands alone.
Comparison differences_of(const Request& request, const Tracked& tracked) {
  if (tracked.baseline && tracked.comparison) return *tracked.comparison;
  Comparison alone;
  for (const Benchmark& benchmark : tracked.runs[tracked.current].benchmarks) {
    alone.differences.push_back(difference(nullptr, &benchmark, request.gate));
    std::ranges::move(counter_differences(nullptr, benchmark, request.gate),
                      std::back_inserter(alone.counters));
  }
  return alone;
}

std::string text_table(const std::vector<Difference>& rows, const Tracked& tracked,
                       const Gate& gate) {
  constexpr std::size_t kWidestName = 70;
  std::size_t width = std::string_view("benchmark").size();
  for (const Difference& row : rows)
    width = std::max(width, std::min(row.title().size(), kWidestName));
  const auto line = [&](std::string_view first, const auto& figures, std::string_view last) {
    const auto& [change, before, now, p, repetitions] = figures;
    const std::string middle = tracked.baseline ? fmt::format("{:>9} {:>9} {:>8} {:>7} {:>11}",
                                                              before, now, change, p, repetitions)
                                                : fmt::format("{:>9} {:>11}", now, repetitions);
    return std::string(trimmed(fmt::format("{:<{}} {}  {}", first, width, middle, last))) + "\n";
  };
  std::string text = line("benchmark", kFigureTitles, "");
  for (const Difference& row : rows) {
    std::string finding(tracked.baseline || !row.after ? name(row.finding) : "");
    if (gate.fails(row))
      std::ranges::transform(finding, finding.begin(),
                             [](char c) { return char(std::toupper(c)); });
    if (!row.message.empty()) finding += " (" + row.message + ")";
    std::ranges::replace(finding, '\n', ' ');
    text += line(row.title(), figures_of(row), finding);
  }
  return text;
}

std::string describe(const Results& run) {
  const bool has_both = !run.file.empty() && !run.commit.empty();
  return fmt::format("{}{} on {}", has_both ? run.file + " at " : "", label(run), show(run.host));
}

std::string history_note(const Request& request, const Tracked& tracked, const std::string& path) {
  if (tracked.recorded > 0) {
    return fmt::format("recorded {} run{} in {}, which now holds {}\n", tracked.recorded,
                       tracked.recorded == 1 ? "" : "s", path, tracked.runs.size());
  }
  return request.files.empty() || request.leaves_history ? ""
                                                         : "already recorded in " + path + "\n";
}

Json run_json(const Results& run) {
  return {{"commit", run.commit}, {"date", run.date}, {"machine", run.host.name}};
}

Json sample_json(const Difference& row, const std::optional<Sample>& sample) {
  if (!sample) return nullptr;
  return {{row.counter ? "median" : "median_ns", sample->median},
          {"repetitions", sample->repetitions}};
}

Json row_json(const Difference& row) {
  return {{"name", row.name},
          {"status", name(row.finding)},
          row.counter ? Json{"counter", *row.counter} : Json{"clock", name(row.clock)},
          {"baseline", sample_json(row, row.before)},
          {"current", sample_json(row, row.after)},
          {"change", row.change ? Json(*row.change) : Json()},
          {"p_value", row.p_value ? Json(*row.p_value) : Json()},
          {"message", row.message}};
}

Json rows_json(const std::vector<Difference>& rows) {
  Json list = Json::array();
  std::ranges::transform(rows, std::back_inserter(list), row_json);
  return list;
}

Json drifts_json(const std::vector<Drift>& drifts) {
  Json list = Json::array();
  for (const Drift& drift : drifts) {
    Json& entry = list.emplace_back(row_json(drift.difference));
    entry["since"] = drift.best;
    entry["steps"] = Json::array();
    for (const Step& step : drift.steps)
      entry["steps"].push_back({{"run", step.run}, {"change", step.change}});
  }
  return list;
}

}  // namespace

std::vector<Difference> rows_of(const Request& request, const Tracked& tracked) {
  const Comparison all = differences_of(request, tracked);
  std::vector<Difference> rows;
  auto counter = all.counters.begin();
  for (const Difference& time : all.differences) {
    rows.push_back(time);
    for (; counter != all.counters.end() && counter->name == time.name; ++counter) {
      if (request.gate.gates(*counter) || counter->finding == Finding::higher ||
          counter->finding == Finding::lower)
        rows.push_back(*counter);
    }
  }
  return rows;
}

std::vector<std::string> notices_of(const Tracked& tracked) {
  std::vector<std::string> notices = tracked.notices;
  if (tracked.comparison)
    std::ranges::copy(tracked.comparison->notices, std::back_inserter(notices));
  return notices;
}

Figures figures_of(const Difference& difference) {
  const auto value = [&](const std::optional<Sample>& s) {
    return s ? difference.show(s->median) : "-";
  };
  std::vector<std::string> repetitions;
  for (const std::optional<Sample>& sample : {difference.before, difference.after}) {
    if (sample) repetitions.push_back(std::to_string(sample->repetitions));
  }
  std::string p = "-";
  if (difference.p_value)
    p = *difference.p_value < 0.001 ? "<0.001" : fmt::format("{:.3f}", *difference.p_value);
  return {difference.change ? show_change(*difference.change) : "-", value(difference.before),
          value(difference.after), p, repetitions.empty() ? "-" : joined(repetitions, ", ")};
}

std::string summary_text(const Request& request, const Tracked& tracked) {
  std::string text;
  if (tracked.baseline) text += "baseline: " + describe(*tracked.baseline) + "\n";
  text += "now:      " + describe(tracked.runs[tracked.current]) + "\n";
  text += fmt::format("threshold: {:g}%", 100 * request.gate.threshold);
  text += request.drift ? fmt::format(", and {:g}% for drift\n\n", 100 * *request.drift) : "\n\n";
  text += text_table(rows_of(request, tracked), tracked, request.gate) + "\n";
  for (const Drift& drift : tracked.drifts)
    text += fmt::format("drift: {} {}\n", drift.difference.title(), show(drift));
  if (request.history) text += history_note(request, tracked, *request.history);
  if (request.page) text += "drew the trends in " + *request.page + "\n";
  for (const std::string& notice : notices_of(tracked)) text += "note: " + notice + "\n";
  if (!tracked.comparison)
    return text + "nothing was judged; --baseline previous compares with the run before\n";
  return fmt::format("{}{}: {}\n", text, name(tracked.comparison->decision),
                     tracked.comparison->reason);
}

Json summary_json(const Request& request, const Tracked& tracked) {
  const std::optional<Comparison>& comparison = tracked.comparison;
  const Comparison all = differences_of(request, tracked);
  return {{"version", kSummaryVersion},
          {"status", comparison ? name(comparison->decision) : "not-compared"},
          {"reason", comparison ? comparison->reason : ""},
          {"notices", notices_of(tracked)},
          {"threshold", request.gate.threshold},
          {"alpha", request.gate.alpha},
          {"current", run_json(tracked.runs[tracked.current])},
          {"baseline", tracked.baseline ? run_json(*tracked.baseline) : Json()},
          {"runs", tracked.runs.size()},
          {"recorded", tracked.recorded},
          {"benchmarks", rows_json(all.differences)},
          {"counters", rows_json(all.counters)},
          {"drift", drifts_json(tracked.drifts)}};
}

}  // namespace imp::track
