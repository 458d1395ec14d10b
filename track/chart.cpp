#include "track/chart.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "src/support/markup.hpp"
#include "src/support/text.hpp"

namespace imp::track {
namespace {

// The plot, within a picture of 340 by 150.
constexpr double kLeft = 58;
constexpr double kRight = 332;
constexpr double kTop = 10;
constexpr double kBottom = 124;

class Plot {
 public:
  explicit Plot(std::span<const Point> points) : points_(points) {
    std::vector<double> medians;
    std::vector<double> all;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (values(i).empty()) continue;
      lines_[points[i].machine].push_back(i);
      medians.push_back(median(values(i)));
      all.insert(all.end(), values(i).begin(), values(i).end());
    }
    if (all.empty()) return;
    // One wild repetition must not flatten the trend, nor a flat trend magnify the noise.
    const auto [lowest, highest] = std::ranges::minmax(medians);
    least_ = std::min(std::ranges::min(all), lowest - (0.05 * std::abs(lowest)));
    greatest_ = std::clamp(std::ranges::max(all), highest + (0.05 * std::abs(highest)),
                           highest + (0.5 * std::abs(highest)));
    if (greatest_ <= least_) greatest_ = least_ + 1;
  }

  [[nodiscard]] std::string svg() const {
    std::string marks = lines_.empty() ? "" : grid();
    for (const auto& [machine, members] : lines_) marks += line(machine, members);
    for (std::size_t i = 0; i < points_.size(); ++i) marks += dot(i);
    const std::size_t last = points_.size() - 1;
    marks += last == 0 ? run_name(0, "middle") : run_name(0, "start") + run_name(last, "end");
    return fmt::format(R"(<svg viewBox="0 0 340 150" role="img" aria-label="Trend of {}">{}</svg>)",
                       escaped(points_[0].step.title()), marks);
  }

 private:
  [[nodiscard]] std::span<const double> values(std::size_t i) const {
    const Difference& step = points_[i].step;
    return points_[i].benchmark->values(step.counter, step.clock);
  }
  [[nodiscard]] double x(std::size_t i) const {
    return std::lerp(kLeft, kRight,
                     points_.size() == 1 ? 0.5 : double(i) / double(points_.size() - 1));
  }
  [[nodiscard]] double y(double value) const {
    return std::lerp(kBottom, kTop, std::min(1.0, (value - least_) / (greatest_ - least_)));
  }
  [[nodiscard]] std::string at(std::size_t i, double value) const {
    return fmt::format("{:.1f},{:.1f} ", x(i), y(value));
  }

  [[nodiscard]] std::string grid() const {
    std::string marks;
    for (const double value : {least_, std::midpoint(least_, greatest_), greatest_}) {
      marks += fmt::format(R"(<path class="rule" d="M{0},{1:.1f}H{2}"/>)"
                           R"(<text x="{3}" y="{1:.1f}" dy="4" text-anchor="end">{4}</text>)",
                           kLeft, y(value), kRight, kLeft - 7, points_[0].step.show(value));
    }
    return marks;
  }

  [[nodiscard]] std::string line(std::size_t machine,
                                 const std::vector<std::size_t>& members) const {
    std::string middle;
    std::string band;
    for (const std::size_t i : members) {
      middle += at(i, median(values(i)));
      band.insert(0, at(i, std::ranges::min(values(i))));
      band += at(i, std::ranges::max(values(i)));
    }
    return fmt::format(R"(<g class="{}"><polygon points="{}"/><polyline points="{}"/></g>)",
                       series_class(machine), band, middle);
  }

  [[nodiscard]] std::string dot(std::size_t i) const {
    const Point& point = points_[i];
    const Difference& step = point.step;
    std::string what = step.after ? fmt::format("{}, median of {}", step.show(step.after->median),
                                                step.after->repetitions)
                                  : step.message;
    if (step.change) what += ", " + show_change(*step.change);
    if (step.finding != Finding::added) what += fmt::format(" ({})", name(step.finding));
    const std::string title = escaped(fmt::format("{}\n{} {}\n{}", what, label(*point.run),
                                                  point.run->date, point.run->host.name));
    if (!step.after) {
      return fmt::format(R"(<text class="gap" x="{:.1f}" y="{}"><title>{}</title>&#215;</text>)",
                         x(i), kBottom + 5, title);
    }
    const double usual_radius = points_.size() > 40 ? 1.5 : 2.75;
    const bool stands_out =
        is_decided(step.finding) && step.finding != Finding::same && step.finding != Finding::noisy;
    return fmt::format(
        R"(<circle class="{} {}" cx="{:.1f}" cy="{:.1f}" r="{}"><title>{}</title></circle>)",
        series_class(point.machine), name(step.finding), x(i), y(step.after->median),
        stands_out ? 4.5 : usual_radius, title);
  }

  [[nodiscard]] std::string run_name(std::size_t i, std::string_view anchor) const {
    return fmt::format(R"(<text x="{:.1f}" y="145" text-anchor="{}">{}</text>)", x(i), anchor,
                       escaped(abbreviated(label(*points_[i].run), 17)));
  }

  std::span<const Point> points_;
  std::map<std::size_t, std::vector<std::size_t>> lines_;  // By machine: the points with values.
  double least_ = 0;
  double greatest_ = 1;
};

}  // namespace

std::string series_class(std::size_t machine) { return fmt::format("m{}", machine % 5); }

std::string_view chart_style() {
  return R"css(
.m0 { --series: var(--accent); } .m1 { --series: #b8741a; } .m2 { --series: #a263d8; }
.m3 { --series: #1799a3; } .m4 { --series: var(--muted); }
svg { display: block; width: 100%; margin-top: .5rem; overflow: visible; }
svg text { fill: var(--muted); font-size: 11px; }
svg .rule { stroke: var(--line); }
svg .gap { fill: var(--warn); font-size: 17px; font-weight: 700; text-anchor: middle; }
polygon { fill: var(--series); stroke: var(--series); stroke-width: 2; opacity: .18; }
polyline { fill: none; stroke: var(--series); stroke-width: 1.75; stroke-linejoin: round; }
circle { fill: var(--series); stroke: transparent; stroke-width: 8; }
circle.slower { fill: var(--bad); } circle.faster { fill: var(--good); }
)css";
}

std::string chart(std::span<const Point> points) { return Plot(points).svg(); }

}  // namespace imp::track
