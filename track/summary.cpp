#include "track/summary.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/support/text.hpp"

namespace imp::track {
namespace {

constexpr int kSummaryVersion = 1;

/// With no baseline, each benchmark of the current run stands alone.
std::vector<Difference> rows_of(const Request& request, const Tracked& tracked) {
  if (tracked.baseline && tracked.comparison) return tracked.comparison->differences;
  std::vector<Difference> rows;
  for (const Benchmark& benchmark : tracked.runs[tracked.current].benchmarks)
    rows.push_back(difference(nullptr, &benchmark, request.gate));
  return rows;
}

std::string text_table(const std::vector<Difference>& rows, const Tracked& tracked) {
  constexpr std::size_t kWidestName = 70;
  std::size_t width = std::string_view("benchmark").size();
  for (const Difference& row : rows)
    width = std::max(width, std::min(row.name.size(), kWidestName));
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
    if (row.finding == Finding::slower) finding = "SLOWER";
    if (!row.message.empty()) finding += " (" + row.message + ")";
    std::ranges::replace(finding, '\n', ' ');
    text += line(row.name, figures_of(row), finding);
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

Json sample_json(const std::optional<Sample>& sample) {
  if (!sample) return nullptr;
  return {{"median_ns", sample->median}, {"repetitions", sample->repetitions}};
}

Json row_json(const Difference& row) {
  return {{"name", row.name},
          {"status", name(row.finding)},
          {"clock", name(row.clock)},
          {"baseline", sample_json(row.before)},
          {"current", sample_json(row.after)},
          {"change", row.change ? Json(*row.change) : Json()},
          {"p_value", row.p_value ? Json(*row.p_value) : Json()},
          {"message", row.message}};
}

}  // namespace

Figures figures_of(const Difference& difference) {
  const auto time = [](const std::optional<Sample>& s) { return s ? show_time(s->median) : "-"; };
  std::vector<std::string> repetitions;
  for (const std::optional<Sample>& sample : {difference.before, difference.after}) {
    if (sample) repetitions.push_back(std::to_string(sample->repetitions));
  }
  std::string p = "-";
  if (difference.p_value)
    p = *difference.p_value < 0.001 ? "<0.001" : fmt::format("{:.3f}", *difference.p_value);
  return {difference.change ? show_change(*difference.change) : "-", time(difference.before),
          time(difference.after), p, repetitions.empty() ? "-" : joined(repetitions, ", ")};
}

std::string summary_text(const Request& request, const Tracked& tracked) {
  std::string text;
  if (tracked.baseline) text += "baseline: " + describe(*tracked.baseline) + "\n";
  text += "now:      " + describe(tracked.runs[tracked.current]) + "\n";
  text += fmt::format("threshold: {:g}%\n\n", 100 * request.gate.threshold);
  text += text_table(rows_of(request, tracked), tracked) + "\n";
  if (request.history) text += history_note(request, tracked, *request.history);
  if (request.page) text += "drew the trends in " + *request.page + "\n";
  if (!tracked.comparison)
    return text + "nothing was judged; --baseline previous compares with the run before\n";
  for (const std::string& notice : tracked.comparison->notices) text += "note: " + notice + "\n";
  return fmt::format("{}{}: {}\n", text, name(tracked.comparison->decision),
                     tracked.comparison->reason);
}

Json summary_json(const Request& request, const Tracked& tracked) {
  const std::optional<Comparison>& comparison = tracked.comparison;
  Json rows = Json::array();
  for (const Difference& row : rows_of(request, tracked)) rows.push_back(row_json(row));
  return {{"version", kSummaryVersion},
          {"status", comparison ? name(comparison->decision) : "not-compared"},
          {"reason", comparison ? comparison->reason : ""},
          {"notices", comparison ? Json(comparison->notices) : Json::array()},
          {"threshold", request.gate.threshold},
          {"alpha", request.gate.alpha},
          {"current", run_json(tracked.runs[tracked.current])},
          {"baseline", tracked.baseline ? run_json(*tracked.baseline) : Json()},
          {"runs", tracked.runs.size()},
          {"recorded", tracked.recorded},
          {"benchmarks", rows}};
}

}  // namespace imp::track
