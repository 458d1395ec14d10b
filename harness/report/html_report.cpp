#include "harness/report/html_report.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "harness/report/markup.hpp"
#include "harness/report/text_report.hpp"
#include "harness/report/theorem_map.hpp"
#include "properties/verdict.hpp"

namespace imp {
namespace {

constexpr std::string_view kReportStyle = R"css(
.program { font-size: 1.25em; }
.wrap, .pair pre { white-space: pre-wrap; overflow-wrap: anywhere; }
.pair { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(min(15rem, 100%), 1fr)); margin-top: 1rem; }
.pair > div { min-width: 0; }
.pair ol { margin: .5rem 0; font: .9em/1.5 ui-monospace, Menlo, Consolas, monospace; }
mark { background: var(--bad-soft); color: var(--bad); font-weight: 700; padding: .1em .3em; border-radius: 3px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .1rem 1rem; margin: .5rem 0; }
dt { color: var(--muted); } dd { margin: 0; min-width: 0; }
.bar { display: block; min-width: 4rem; height: .6rem; margin-top: .45rem; border-radius: .3rem; background: var(--line); overflow: hidden; }
.bar i { display: block; height: 100%; background: var(--accent); }
.chart td { padding: .1rem .4rem; border: 0 !important; white-space: nowrap; } .chart td:nth-child(2) { width: 100%; }
.shrinking { display: flex; align-items: end; gap: 2px; height: 4.5rem; margin: .5rem 0; }
.shrinking i { flex: 0 1 1.5rem; min-height: 2px; background: var(--accent); border-radius: 2px 2px 0 0; }
.theorems td:nth-child(2) { overflow-wrap: anywhere; }
:target { background: var(--warn-soft); }
@media (max-width: 40rem) { .theorems tr > :nth-child(3), .theorems .bar { display: none; } .theorems tr > * { padding-inline: .25rem; } }
.matrix { width: auto; font-size: .85em; }
.matrix tr > * { padding: .1rem .4rem; white-space: nowrap; }
.matrix thead th { vertical-align: bottom; }
.matrix thead span { writing-mode: vertical-rl; transform: rotate(180deg); font-weight: 400; font-size: .9em; }
.matrix tr > :nth-child(n+5) { padding: 0; min-width: .85rem; max-width: .85rem; line-height: .85rem; border-left: 1px solid var(--line); }
.matrix .hunted { background: var(--page); } .matrix .killed { background: var(--good); opacity: .45; } .matrix .first { background: var(--good); }
)css";

std::string badge(Status status) {
  return fmt::format(R"(<span class="badge {}">{}</span>)", facts_of(status).tone, name(status));
}

std::string tile(const std::string& figure, std::string_view caption) {
  return fmt::format("<div><b>{}</b><span>{}</span></div>", figure, caption);
}

std::string bar(std::uint64_t part, std::uint64_t whole) {
  return fmt::format(R"(<span class="bar"><i style="width:{:.1f}%"></i></span>)",
                     100 * double(part) / double(std::max<std::uint64_t>(whole, 1)));
}

/// One of two runs. Its first step that the other lacks is marked, or else its result.
std::string run_column(const Account& run, const Account& other) {
  const auto difference = std::ranges::mismatch(run.steps, other.steps).in1;
  const bool is_comparable = !run.steps.empty() && !other.steps.empty();
  std::string steps;
  for (auto step = run.steps.begin(); step != run.steps.end(); ++step)
    steps +=
        fmt::format(fmt::runtime(is_comparable && step == difference ? "<li><mark>{}</mark></li>"
                                                                     : "<li>{}</li>"),
                    escaped(*step));
  const bool marks_result = !is_comparable || difference == run.steps.end();
  return fmt::format("<div><h3>{}</h3><ol>{}</ol><pre>{}</pre></div>", escaped(run.who), steps,
                     marks_result ? "<mark>" + escaped(run.gave) + "</mark>" : escaped(run.gave));
}

std::string accounts_html(const Counterexample& c) {
  const bool are_runs = c.how == kRunsDiffer && c.accounts.size() >= 2;
  std::string html =
      are_runs ? run_column(c.accounts[0], c.accounts[1]) + run_column(c.accounts[1], c.accounts[0])
               : "";
  for (const Account& account : std::span(c.accounts).subspan(are_runs ? 2 : 0))
    html += fmt::format("<div><h3>{}</h3><pre>{}</pre></div>", escaped(account.who),
                        escaped(account.gave));
  return R"(<div class="pair">)" + html + "</div>";
}

std::string shrinking_html(const std::vector<std::size_t>& sizes) {
  if (sizes.size() < 2) return "";
  std::string bars;
  std::string path;
  for (const std::size_t size : sizes) {
    bars += fmt::format(R"(<i style="height:{:.0f}%" title="{} nodes"></i>)",
                        100 * double(size) / double(std::max<std::size_t>(sizes[0], 1)), size);
    path += (path.empty() ? "" : " → ") + std::to_string(size);
  }
  return fmt::format(
      R"(<h3>How it shrank</h3><div class="shrinking">{}</div><p class="muted">{} nodes</p>)", bars,
      path);
}

std::string counterexample_html(const Counterexample& c) {
  std::string inputs;
  for (const auto& [key, value] : c.inputs)
    inputs += fmt::format("<dt>{}</dt><dd><code>{}</code></dd>", escaped(key), escaped(value));
  if (!c.remark.empty()) inputs += fmt::format("<dt>note</dt><dd>{}</dd>", escaped(c.remark));
  return fmt::format(
      R"(<p>On this program {} <span class="muted">({})</span>:</p><pre class="program">{}</pre><dl>{}</dl>{}{}<h3>To repeat</h3><pre class="wrap">{}</pre>)",
      escaped(c.how), escaped(provenance(c)), escaped(c.listing), inputs, accounts_html(c),
      shrinking_html(c.shrinking), escaped(c.repeat));
}

std::string failures_html(const Report& report) {
  std::string html;
  for (const PropertyResult& result : report.results) {
    for (const Counterexample& c : result.counterexamples) {
      html += fmt::format(
          R"(<section class="card failure"{}><h3>{} {}</h3><p class="muted">{}</p>{}</section>)",
          &c == result.counterexamples.data() ? " id=\"" + escaped(result.id) + "\"" : "",
          badge(result.status), escaped(result.id), escaped(result.statement),
          counterexample_html(c));
    }
  }
  return html.empty() ? html : "<h2>Counterexamples</h2>" + html;
}

std::string theorems_html(const Report& report) {
  std::string rows;
  for (const PropertyResult& result : report.results) {
    const std::string id = escaped(result.id);
    const bool has_failed = result.status == Status::fail;
    rows += fmt::format(
        R"(<tr{}><td>{}</td><td><b>{}</b><br>{} <span class="muted">{}</span></td><td class="num">{}</td><td class="num">{}%{}</td></tr>)",
        has_failed ? "" : " id=\"" + id + "\"", badge(result.status),
        has_failed ? fmt::format(R"(<a href="#{0}">{0}</a>)", id) : id, escaped(result.statement),
        escaped(result.reason), with_commas(result.tally.cases), result.tally.decided_percent(),
        bar(result.tally.decided, result.tally.cases));
  }
  return fmt::format(
      R"(<h2>Theorems</h2><div class="card scroll"><table class="theorems"><thead><tr><th>verdict</th><th>property</th><th class="num">cases</th><th class="num">decided</th></tr></thead><tbody>{}</tbody></table></div>)",
      rows);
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
      R"(<h2>The programs</h2><p class="muted">A sample of {}.</p><div class="cards">{}</div>)",
      counted(statistics.cases, "case"), cards);
}

std::string matrix_row(const HuntResult& fault, const std::vector<std::string>& hunters) {
  const Kill* const first = fault.first_kill();
  std::string row = fmt::format(
      R"(<tr><td title="{1}"><a href="#{0}">{0}</a> {2}</td><td class="num">{3}</td><td class="num">{4}</td><td class="num">{5}</td>)",
      escaped(fault.id), escaped(fault.description),
      fault.depth.empty() ? "" : R"(<span class="badge">deep</span>)",
      first != nullptr ? with_commas(first->cases) : R"(<span class="badge bad">survived</span>)",
      fault.counterexample ? std::to_string(fault.counterexample->size) : "",
      fault.smallest_known ? std::to_string(*fault.smallest_known) : "");
  for (const std::string& id : hunters) {
    if (const Kill* const kill = fault.kill_by(id)) {
      row +=
          fmt::format(R"(<td class="{}" title="{}: {}"></td>)", kill == first ? "first" : "killed",
                      escaped(id), counted(kill->cases, "case"));
    } else {
      row +=
          std::ranges::count(fault.hunters, id) > 0 ? R"(<td class="hunted"></td>)" : "<td></td>";
    }
  }
  return row + "</tr>";
}

}  // namespace

std::string html_report(const Report& report) {
  std::string body = fmt::format(
      R"(<h1>impcheck {}</h1><p>{}</p><p class="muted"><code>{}</code></p>)",
      badge(report.status()), escaped(verdict_sentence(report)), escaped(report.command));
  for (const std::string& note : report.notes)
    body += fmt::format(R"(<p class="notice warn">{}</p>)", escaped(note));
  Tally all;
  for (const PropertyResult& result : report.results) all.add(result.tally);
  body += fmt::format(R"(<div class="tiles">{}{}{}{}{}</div>)",
                      tile(with_commas(report.count(Status::pass)), "hold"),
                      tile(with_commas(report.count(Status::fail)), "fail"),
                      tile(with_commas(report.count(Status::inconclusive)), "inconclusive"),
                      tile(with_commas(all.cases), "cases"),
                      tile(std::to_string(all.decided_percent()) + "%", "decided"));
  body += fmt::format(
      R"(<div class="card"><div class="scroll">{}</div><p class="muted">An arrow is as many theorems as its number says: <span class="good">all hold</span>, <b class="bad">one fails</b> (thick), or <span class="warn">one is inconclusive</span> (dashed). Follow it to read them.</p></div>)",
      theorem_map(report));
  body += failures_html(report) + theorems_html(report) + charts_html(report.statistics);
  return html_page(fmt::format("impcheck: {}", name(report.status())), body,
                   std::string(kReportStyle) + std::string(kMapStyle));
}

std::string html_report(const KillMatrix& matrix) {
  const std::vector<std::string> hunters = matrix.hunters();
  std::string head =
      R"(<th>fault</th><th class="num">cases</th><th class="num">size</th><th class="num">known</th>)";
  for (const std::string& id : hunters)
    head += fmt::format("<th><span>{}</span></th>", escaped(id));
  std::string rows;
  std::string details;
  for (const HuntResult& fault : matrix.faults) {
    rows += matrix_row(fault, hunters);
    details += fmt::format(
        R"(<details class="card" id="{0}"><summary><b>{0}</b>: {1}</summary>{2}</details>)",
        escaped(fault.id), escaped(fault.description),
        fault.counterexample ? counterexample_html(*fault.counterexample) : "<p>It survived.</p>");
  }
  std::string idle;
  for (const std::string& id : matrix.idle_properties())
    idle += (idle.empty() ? "Properties that killed nothing: " : ", ") + escaped(id);
  return html_page(
      "impcheck: the kill matrix",
      fmt::format(
          R"(<h1>The kill matrix</h1><p>{}</p><p class="muted">A full square marks the property that needed the fewest cases, a pale one another that killed the fault too, and a shaded one a property that hunted in vain. {}</p><div class="card scroll"><table class="matrix"><thead><tr>{}</tr></thead><tbody>{}</tbody></table></div><h2>Counterexamples</h2>{})",
          escaped(verdict_sentence(matrix)), idle, head, rows, details),
      kReportStyle);
}

}  // namespace imp
