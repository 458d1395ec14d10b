#include "track/page.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "src/support/markup.hpp"
#include "track/chart.hpp"
#include "track/counters.hpp"
#include "track/summary.hpp"

namespace imp::track {
namespace {

/// More points than this cannot be told apart.
constexpr std::size_t kMostRuns = 200;

constexpr std::string_view kPageStyle = R"css(
.key { margin-right: 1rem; }
.key::before { content: "\25CF\A0"; color: var(--series); }
.latest { display: flex; flex-wrap: wrap; gap: .1rem .6rem; align-items: baseline;
          margin: 0 0 auto; overflow-wrap: anywhere; }
.latest b { font-size: 1.25rem; }
.cards { align-items: stretch; }
.cards > .card { display: flex; flex-direction: column; }
.card h3 { margin-bottom: .15rem; }
.name { min-width: 8rem; overflow-wrap: anywhere; }
)css";

std::string finding_badge(const Difference& d, const Gate& gate) {
  std::string_view tone = is_undecided(d.finding) && gate.gates(d) ? "warn" : "";
  if (gate.fails(d)) tone = "bad";
  if (d.finding == Finding::faster) tone = "good";
  return fmt::format(R"(<span class="badge {}">{}</span>)", tone, name(d.finding));
}

std::string comparison_table(std::vector<Difference> rows, const Gate& gate) {
  std::ranges::stable_sort(rows, {}, [&](const Difference& row) {
    return std::pair(!gate.fails(row), !is_undecided(row.finding));
  });
  const auto cells = [](std::string_view tag, const auto& figures) {
    std::string markup;
    for (const auto& figure : figures)
      markup += fmt::format(R"(<{0} class="num">{1}</{0}>)", tag, escaped(figure));
    return markup;
  };
  std::string table =
      "<tr><th>benchmark</th><th>finding</th>" + cells("th", kFigureTitles) + "</tr>";
  for (const Difference& row : rows) {
    table += fmt::format(
        "\n<tr><td class=\"name\">{}<div class=\"muted\">{}</div></td><td>{}</td>{}</tr>",
        escaped(row.title()), escaped(row.message), finding_badge(row, gate),
        cells("td", figures_of(row)));
  }
  return R"(<div class="card scroll"><table>)" + table + "</table></div>\n";
}

std::string comparison_section(const Request& request, const Tracked& tracked) {
  constexpr std::array kTones = {"good", "warn", "bad"};
  std::string markup;
  if (const std::optional<Comparison>& comparison = tracked.comparison) {
    markup = fmt::format("<p class=\"notice {}\"><b>{}</b>: {}</p>\n",
                         kTones.at(std::size_t(comparison->decision)), name(comparison->decision),
                         escaped(comparison->reason));
  }
  for (const Drift& drift : tracked.drifts) {
    markup += fmt::format("<p class=\"notice warn name\"><b>drift</b>: {} {}</p>\n",
                          escaped(drift.difference.title()), escaped(show(drift)));
  }
  for (const std::string& notice : notices_of(tracked))
    markup += "<p class=\"notice\">" + escaped(notice) + "</p>\n";
  if (!tracked.baseline) return markup;
  return fmt::format(
      "{}<h2>{} against {}</h2>\n{}", markup, escaped(label(tracked.runs[tracked.current])),
      escaped(label(*tracked.baseline)), comparison_table(rows_of(request, tracked), request.gate));
}

class Trends {
 public:
  Trends(const Tracked& tracked, const Gate& gate) : drifts_(tracked.drifts), gate_(gate) {
    // With no history, a baseline from a file is the only past there is.
    if (tracked.baseline && tracked.runs.size() == 1) runs_.push_back(&*tracked.baseline);
    for (const Results& run :
         std::span(tracked.runs).last(std::min(tracked.runs.size(), kMostRuns)))
      runs_.push_back(&run);
    for (const Results* run : runs_) {
      const std::size_t machine = machine_of(run->host);
      for (const Benchmark& benchmark : run->benchmarks) {
        add(*run, benchmark, std::nullopt, machine);
        for (const auto& entry : benchmark.counters) add(*run, benchmark, entry.first, machine);
      }
    }
  }

  [[nodiscard]] std::string legend() const {
    std::string keys;
    for (std::size_t i = 0; i < machines_.size(); ++i) {
      keys += fmt::format(R"(<span class="key {}">{}</span> )", series_class(i),
                          escaped(show(machines_[i])));
    }
    return "<p>" + keys + "</p>\n";
  }

  /// Those of the latest run come first, in its order.
  [[nodiscard]] std::string cards() const {
    std::string markup;
    for (const Benchmark& latest : runs_.back()->benchmarks) {
      markup += card(series_.at({latest.name, std::nullopt}));
      for (const auto& entry : latest.counters)
        markup += card(series_.at({latest.name, entry.first}));
    }
    for (const auto& [name, points] : series_) {
      if (points.back().run != runs_.back()) markup += card(points);
    }
    return "<div class=\"cards\">\n" + markup + "</div>\n";
  }

  [[nodiscard]] std::string run_table() const {
    std::string rows = "<tr><th>run</th><th>date</th><th>machine</th><th>renamed</th></tr>";
    for (std::size_t i = runs_.size(); i-- > 0;) {
      const Results& run = *runs_[i];
      std::string renames;
      for (const Rename& change : run.renames)
        renames +=
            fmt::format("<div>{} &#8594; {}</div>", escaped(change.from), escaped(change.to));
      rows += fmt::format("\n<tr><td><code>{}</code></td><td>{}</td><td>{}</td><td>{}</td></tr>",
                          escaped(label(run)), escaped(run.date), escaped(run.host.name), renames);
    }
    return fmt::format(
        "<details class=\"card scroll\"><summary>Runs ({})</summary><table>{}</table></details>",
        runs_.size(), rows);
  }

 private:
  std::size_t machine_of(const Host& host) {
    const auto found = std::ranges::find_if(
        machines_, [&](const Host& known) { return known.is_same_machine(host); });
    const auto machine = std::size_t(found - machines_.begin());
    if (found == machines_.end()) machines_.push_back(host);
    return machine;
  }

  void add(const Results& run, const Benchmark& benchmark,
           const std::optional<std::string>& counter, std::size_t machine) {
    std::vector<Point>& points = series_[{benchmark.name, counter}];
    const auto last = std::find_if(points.rbegin(), points.rend(), [&](const Point& point) {
      return point.machine == machine && point.benchmark->has_times();
    });
    const Benchmark* before = last == points.rend() ? nullptr : last->benchmark;
    points.push_back({&run, &benchmark, machine, difference_in(counter, before, benchmark, gate_)});
  }

  [[nodiscard]] std::string card(const std::vector<Point>& points) const {
    const Difference& step = points.back().step;
    const std::string unit = step.counter.value_or(fmt::format("{} time", name(step.clock)));
    std::string latest = step.after ? fmt::format(R"(<b>{}</b><span class="muted">{}</span>)",
                                                  step.show(step.after->median), escaped(unit))
                                    : "<span>" + escaped(step.message) + "</span>";
    if (points.back().run != runs_.back()) {
      latest += "<span class=\"badge\">not in the latest run</span>";
    } else if (step.finding != Finding::added) {
      if (step.change) latest += "<span>" + show_change(*step.change) + "</span>";
      latest += finding_badge(step, gate_);
    }
    for (const Drift& drift : drifts_) {
      const Difference& d = drift.difference;
      if (d.name == step.name && d.counter == step.counter && d.change)
        latest +=
            fmt::format(R"(<span class="badge warn">drift {}</span>)", show_change(*d.change));
    }
    return fmt::format(
        "<section class=\"card\"><h3>{}</h3><p class=\"latest\">{}</p>{}</section>\n",
        escaped(step.name), latest, chart(points));
  }

  const std::vector<Drift>& drifts_;
  const Gate& gate_;
  std::vector<const Results*> runs_;
  std::vector<Host> machines_;
  /// By the benchmark and the counter.
  std::map<std::pair<std::string, std::optional<std::string>>, std::vector<Point>> series_;
};

}  // namespace

std::string trend_page(const Request& request, const Tracked& tracked) {
  const Gate& gate = request.gate;
  const Trends trends(tracked, gate);
  const Results& latest = tracked.runs.back();
  std::string body = fmt::format(
      "<h1>Benchmark trends</h1>\n<p class=\"muted\">The latest run is <code>{}</code>{}.{}</p>\n",
      escaped(label(latest)), latest.date.empty() ? "" : ", of " + escaped(latest.date),
      tracked.runs.size() > kMostRuns
          ? fmt::format(" The last {} of {} runs are drawn.", kMostRuns, tracked.runs.size())
          : "");
  body += comparison_section(request, tracked);
  body += fmt::format(
      "<h2>Trends</h2>\n<p class=\"muted\">Times are for an iteration, so lower is better. Each "
      "counter follows its benchmark. The line is the "
      "median and the band spans the repetitions. A large dot is significantly <span "
      "class=\"bad\">slower</span> or <span class=\"good\">faster</span> than the run before on "
      "its "
      "machine, by more than {:g}%; <span class=\"warn\">&#215;</span> is an error or a "
      "skip.</p>\n",
      100 * gate.threshold);
  body += trends.legend() + trends.cards() + trends.run_table();
  return html_page("Benchmark trends", body, std::string(chart_style()).append(kPageStyle));
}

}  // namespace imp::track
