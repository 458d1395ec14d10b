#include "harness/report/html_report.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "harness/report/html_constructs.hpp"
#include "harness/report/html_parts.hpp"
#include "harness/report/text_report.hpp"
#include "harness/report/theorem_map.hpp"
#include "src/support/markup.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr std::string_view kReportStyle = R"css(
.failure { border-left: 4px solid var(--bad); }
.chart td { padding: .1rem .4rem; border: 0 !important; white-space: nowrap; }
.chart td:nth-child(2) { width: 100%; }
.family { padding: .6rem 1rem; }
.family + .family { margin-top: .5rem; }
.theorems td:nth-child(2) { width: 100%; overflow-wrap: anywhere; }
@media (max-width: 40rem) {
  .theorems tr > :nth-child(3), .theorems .bar { display: none; }
  .theorems tr > * { padding-inline: .25rem; }
}
)css";

using Family = std::vector<const PropertyResult*>;

std::string tile(const std::string& figure, std::string_view caption) {
  return fmt::format("<div><b>{}</b><span>{}</span></div>", figure, caption);
}

std::string tiles_html(const Report& report) {
  Ledger all;
  for (const PropertyResult& result : report.results) all.add(result.ledger);
  return fmt::format(R"(<div class="tiles">{}{}{}{}{}</div>)",
                     tile(with_commas(report.count(Status::pass)), "passed"),
                     tile(with_commas(report.count(Status::fail)), "failed"),
                     tile(with_commas(report.count(Status::inconclusive)), "inconclusive"),
                     tile(with_commas(all.cases()), "test cases"),
                     tile(std::to_string(all.decided_percent()) + "%", "of them decided"));
}

std::string failures_html(const Report& report) {
  std::string html;
  std::size_t number = 0;
  for (const PropertyResult& result : report.results) {
    for (const Counterexample& c : result.counterexamples) {
      const std::string anchor =
          &c == result.counterexamples.data() ? " id=\"" + escaped(result.id) + "\"" : "";
      const std::string seen =
          c.count > 1
              ? fmt::format(R"( <span class="badge">seen {} times</span>)", with_commas(c.count))
              : "";
      html += fmt::format(
          R"(<section class="card failure"{0}><h3 id="counterexample-{1}">Counterexample {1}: {2}{3}</h3><p class="muted">What should hold: {4}</p>{5}</section>)",
          anchor, ++number, escaped(result.id), seen, escaped(result.statement),
          counterexample_html(c));
    }
  }
  return html;
}

std::string property_row(const PropertyResult& result) {
  const std::string id = escaped(result.id);
  const bool has_failed = result.status == Status::fail;
  return fmt::format(
      R"(<tr{}><td>{}</td><td><b>{}</b><br>{} <span class="muted">{}</span></td><td class="num">{}</td><td class="num">{}%{}</td></tr>)",
      has_failed ? "" : " id=\"" + id + "\"", badge(result.status),
      has_failed ? fmt::format(R"(<a href="#{0}">{0}</a>)", id) : id, escaped(result.statement),
      escaped(result.reason), with_commas(result.ledger.cases()), result.ledger.decided_percent(),
      bar(result.ledger.decided(), result.ledger.cases()));
}

int severity_of(const PropertyResult* result) { return facts_of(result->status).severity; }

/// The families, and the properties of each, with the worst first.
std::vector<Family> families_of(const Report& report) {
  std::vector<Family> families;
  for (const PropertyResult& result : report.results) {
    auto family = std::ranges::find(families, family_of(result.id),
                                    [](const Family& known) { return family_of(known[0]->id); });
    if (family == families.end()) family = families.emplace(families.end());
    family->push_back(&result);
  }
  for (Family& family : families) std::ranges::stable_sort(family, std::greater(), severity_of);
  std::ranges::stable_sort(families, std::greater(),
                           [](const Family& family) { return severity_of(family[0]); });
  return families;
}

std::string family_html(const Family& family, bool is_short_list) {
  std::string rows;
  for (const PropertyResult* result : family) rows += property_row(*result);
  std::vector<std::string> counts;
  for (const Status status : {Status::fail, Status::inconclusive, Status::pass, Status::skipped}) {
    if (const auto count = std::ranges::count(family, status, &PropertyResult::status); count > 0)
      counts.push_back(fmt::format("{} {}", count, facts_of(status).participle));
  }
  const Status worst = family[0]->status;
  return fmt::format(
      R"(<details class="card family"{}><summary>{} <b>{}</b>: {}</summary><div class="scroll"><table class="theorems"><thead><tr><th>verdict</th><th>property</th><th class="num">cases</th><th class="num">decided</th></tr></thead><tbody>{}</tbody></table></div></details>)",
      is_short_list || worst == Status::fail || worst == Status::inconclusive ? " open" : "",
      badge(worst), escaped(family_of(family[0]->id)), joined(counts, ", "), rows);
}

std::string properties_html(const Report& report) {
  constexpr std::size_t kShortList = 12;
  if (report.results.empty()) return "";
  std::string html =
      R"(<h2>Properties, by family</h2><p class="muted">A case is decided if it met the property's premise and ended within its budget. The other cases test nothing.</p>)";
  for (const Family& family : families_of(report))
    html += family_html(family, report.results.size() <= kShortList);
  return html;
}

std::string charts_html(const Statistics& statistics) {
  if (statistics.cases == 0) return "";
  std::string cards;
  for (const Distribution& distribution : statistics.distributions) {
    std::string rows;
    for (const auto& [label, cases] : distribution.bars) {
      rows += fmt::format(R"(<tr><td>{}</td><td>{}</td><td class="num">{:.1f}%</td></tr>)",
                          escaped(label), bar(cases, statistics.cases),
                          100 * double(cases) / double(statistics.cases));
    }
    cards += fmt::format(R"(<div class="card"><h3>{}</h3><table class="chart">{}</table></div>)",
                         escaped(distribution.name), rows);
  }
  return fmt::format(
      R"(<h2>What the test programs were like</h2><p class="muted">From a sample of {}.</p><div class="cards">{}</div>)",
      counted(statistics.cases, "case"), cards);
}

}  // namespace

std::string html_report(const Report& report) {
  std::string notes;
  for (const std::string& note : all_notes(report))
    notes += fmt::format(R"(<p class="notice warn">{}</p>)", escaped(note));
  const std::string failures = failures_html(report);
  std::string body =
      fmt::format(R"(<h1>impcheck {}</h1><p>{}</p><p class="muted"><code>{}</code> with {}</p>)",
                  badge(report.status()), escaped(verdict_sentence(report)),
                  escaped(report.command), escaped(report.maker()));
  body += failures + notes + tiles_html(report);
  // The theorems are about impcheck's own passes. Someone else's work is shown by its constructs.
  body += report.tested ? constructs_html(report) : theorem_map(report);
  body += properties_html(report) + charts_html(report.statistics);
  return html_page(fmt::format("impcheck: {}", name(report.status())), body,
                   fmt::format("{}{}{}", kPartsStyle, kReportStyle,
                               report.tested ? kConstructsStyle : kMapStyle));
}

}  // namespace imp
