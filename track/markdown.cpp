#include "track/markdown.hpp"

#include <algorithm>
#include <span>
#include <vector>

#include <fmt/format.h>

#include "src/support/markup.hpp"
#include "track/summary.hpp"

namespace imp::track {
namespace {

std::string table_of(std::span<const Difference> rows, const Gate& gate, bool has_baseline) {
  std::string text = "| benchmark | finding |";
  for (const std::string_view title : kFigureTitles) text += fmt::format(" {} |", title);
  text += "\n| --- | --- | ---: | ---: | ---: | ---: | ---: |\n";
  for (const Difference& row : rows) {
    text += fmt::format("| {0} | {1}{2}{1}{3} |", markdown_text(row.title()),
                        gate.fails(row) ? "**" : "",
                        has_baseline || !row.after ? name(row.finding) : "-",
                        row.message.empty() ? "" : ": " + markdown_text(row.message));
    for (const std::string& figure : figures_of(row)) text += " " + markdown_text(figure) + " |";
    text += "\n";
  }
  return text + "\n";
}

}  // namespace

std::string summary_markdown(const Request& request, const Tracked& tracked) {
  const std::optional<Comparison>& comparison = tracked.comparison;
  std::string text = fmt::format("## Benchmarks: {}\n\nThe run {}",
                                 comparison ? name(comparison->decision) : "not compared",
                                 markdown_text(label(tracked.runs[tracked.current])));
  if (tracked.baseline) text += " against " + markdown_text(label(*tracked.baseline));
  text += comparison ? ": " + markdown_text(comparison->reason) + ".\n\n" : " was not judged.\n\n";
  std::string list;
  for (const Drift& drift : tracked.drifts) {
    list += fmt::format("- Drift of {}: {}\n", markdown_text(drift.difference.title()),
                        markdown_text(show(drift)));
  }
  for (const std::string& notice : notices_of(tracked)) list += "- " + markdown_text(notice) + "\n";
  if (!list.empty()) text += list + "\n";

  std::vector<Difference> rows = rows_of(request, tracked);
  const auto rest = std::ranges::stable_partition(rows, [&](const Difference& row) {
    return !tracked.baseline || row.finding != Finding::same;
  });
  if (rest.begin() != rows.begin())
    text += table_of({rows.begin(), rest.begin()}, request.gate, tracked.baseline.has_value());
  if (!rest.empty()) {
    text += fmt::format("<details><summary>Unchanged ({})</summary>\n\n{}</details>\n", rest.size(),
                        table_of(rest, request.gate, true));
  }
  return text;
}

}  // namespace imp::track
