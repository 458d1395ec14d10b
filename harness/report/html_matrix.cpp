#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "harness/report/html_parts.hpp"
#include "harness/report/html_report.hpp"
#include "harness/report/text_report.hpp"
#include "src/support/markup.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr std::string_view kMatrixStyle = R"css(
.matrix { font-size: .85em; }
.matrix tr > * { padding: .15rem .4rem; }
.matrix td:first-child, .matrix td:nth-child(2) { overflow-wrap: anywhere; min-width: 9rem; }
.matrix thead th { position: sticky; top: 0; vertical-align: bottom; background: var(--card); }
.matrix thead span { writing-mode: vertical-rl; transform: rotate(180deg); }
.matrix tbody th { padding-top: .7rem; color: var(--ink); font-size: 1em; }
.matrix tr > :nth-child(n+6) { padding-inline: .1rem; width: 2.1rem; text-align: center; border-left: 1px solid var(--line); }
.matrix .tried { background: var(--page); color: var(--muted); }
.matrix .killed { background: var(--good-soft); color: var(--good); }
.matrix .first { background: var(--good); color: var(--card); font-weight: 700; }
@media (min-width: 76rem) { .scroll { overflow-x: visible; } }
)css";

/// In the order in which they first appear.
template <class Items, class Id>
std::vector<std::string> families_among(const Items& items, const Id& id_of) {
  std::vector<std::string> families;
  for (const auto& item : items) {
    const std::string family(family_of(std::invoke(id_of, item)));
    if (std::ranges::count(families, family) == 0) families.push_back(family);
  }
  return families;
}

std::string killers_text(const MutantResult& fault, std::string_view family = "") {
  std::vector<std::string> killers;
  for (const Kill& kill : fault.kills) {
    if (family.empty() || family_of(kill.property) == family)
      killers.push_back(fmt::format("{} ({})", kill.property, counted(kill.cases, "case")));
  }
  return escaped(joined(killers, ", "));
}

std::string matrix_cell(const MutantResult& fault, std::string_view family) {
  if (std::ranges::count(fault.properties, family, family_of) == 0) return "<td></td>";
  const auto kills = std::ranges::count(fault.kills, family,
                                        [](const Kill& kill) { return family_of(kill.property); });
  if (kills == 0) return R"(<td class="tried">0</td>)";
  return fmt::format(R"(<td class="{}" title="{}">{}</td>)",
                     family_of(fault.first_kill()->property) == family ? "first" : "killed",
                     killers_text(fault, family), kills);
}

std::string matrix_row(const MutantResult& fault, const std::vector<std::string>& columns) {
  const Kill* const first = fault.first_kill();
  std::string row = fmt::format(
      R"(<tr><td title="{1}"><a href="#{0}">{0}</a> {2}</td><td>{3}</td><td class="num">{4}</td><td class="num">{5}</td><td class="num">{6}</td>)",
      escaped(fault.id), escaped(fault.description),
      fault.depth.empty() ? "" : R"(<span class="badge">deep</span>)",
      first != nullptr ? escaped(first->property) : R"(<span class="badge bad">survived</span>)",
      with_commas(first != nullptr ? first->cases : fault.cases),
      fault.counterexample ? std::to_string(fault.counterexample->size) : "",
      fault.smallest_known ? std::to_string(*fault.smallest_known) : "");
  for (const std::string& family : columns) row += matrix_cell(fault, family);
  return row + "</tr>";
}

std::string matrix_table(const KillMatrix& matrix) {
  const std::vector<std::string> columns = families_among(matrix.tried(), std::identity());
  std::string head =
      R"(<th>fault</th><th>killed first by</th><th class="num">cases</th><th class="num">size</th><th class="num">best</th>)";
  for (const std::string& family : columns)
    head += fmt::format("<th><span>{}</span></th>", escaped(family));
  std::string groups;
  for (const std::string& family : families_among(matrix.faults, &MutantResult::id)) {
    groups += fmt::format(R"(<tbody><tr><th colspan="{}">{}</th></tr>)", 5 + columns.size(),
                          escaped(family));
    for (const MutantResult& fault : matrix.faults) {
      if (family_of(fault.id) == family) groups += matrix_row(fault, columns);
    }
    groups += "</tbody>";
  }
  return fmt::format(
      R"(<div class="card scroll"><table class="matrix"><thead><tr>{}</tr></thead>{}</table></div>)",
      head, groups);
}

std::string matrix_notice(std::string_view tone, std::string_view title,
                          const std::vector<std::string>& ids) {
  if (ids.empty()) return "";
  return fmt::format(R"(<p class="notice {}"><b>{}:</b> {}</p>)", tone, title,
                     escaped(joined(ids, ", ")));
}

}  // namespace

std::string html_report(const KillMatrix& matrix) {
  std::string details;
  std::vector<std::string> survivors;
  for (const MutantResult& fault : matrix.faults) {
    if (fault.kills.empty()) survivors.push_back(fault.id);
    details += fmt::format(
        R"(<details class="card"><summary><b>{0}</b>: {1}</summary><p id="{0}" class="muted">{2}</p>{3}</details>)",
        escaped(fault.id), escaped(fault.description),
        fault.kills.empty() ? "It survived." : "Killed by " + killers_text(fault) + ".",
        fault.counterexample ? counterexample_html(*fault.counterexample) : "");
  }
  constexpr std::string_view kLegend =
      "Each row is a fault that was planted on purpose, with the number of cases that it took to "
      "find, the size of its shrunk counterexample, and the best size known. "
      "Each narrow column is a family of properties, and counts those that killed the fault. The "
      "dark cell holds the one that needed the fewest cases. An empty cell's family does not test "
      "the faulty part. A deep fault shows only on a rare kind of program.";
  return html_page(
      "impcheck: the kill matrix",
      fmt::format(
          R"(<h1>The kill matrix</h1><p>{}</p>{}<p class="muted">{}</p>{}{}<h2>Counterexamples</h2>{})",
          escaped(verdict_sentence(matrix)), matrix_notice("bad", "Survived", survivors), kLegend,
          matrix_table(matrix),
          matrix_notice("", "Properties that killed nothing", matrix.idle_properties()), details),
      fmt::format("{}{}", kPartsStyle, kMatrixStyle));
}

}  // namespace imp
