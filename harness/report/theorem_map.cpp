#include "harness/report/theorem_map.hpp"

#include <algorithm>
#include <complex>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/report/markup.hpp"
#include "properties/property.hpp"

namespace imp {
namespace {

using Spot = std::complex<double>;

constexpr double kHalfWidth = 64;
constexpr double kHalfHeight = 18;

struct Box {
  std::string_view label;
  Spot place;
};

constexpr Box box_of(Part part) {
  switch (part) {
    case Part::text: return {"text", {70, 400}};
    case Part::expressions: return {"expressions", {170, 300}};
    case Part::environments: return {"environments", {70, 180}};
    case Part::big_step: return {"big-step", {470, 300}};
    case Part::small_step: return {"small-step", {700, 300}};
    case Part::fuel: return {"fuel", {730, 440}};
    case Part::denotational: return {"denotational", {900, 175}};
    case Part::derivations: return {"derivations", {920, 370}};
    case Part::compiler: return {"compiler", {350, 490}};
    case Part::machine: return {"machine", {590, 520}};
    case Part::fast_machine: return {"fast machine", {470, 600}};
    case Part::native_engine: return {"native engine", {730, 600}};
    case Part::liveness: return {"liveness", {160, 500}};
    case Part::dead_code: return {"dead code", {290, 222}};
    case Part::hoare: return {"Hoare logic", {610, 160}};
    case Part::conditions: return {"conditions", {780, 60}};
    case Part::analyser: return {"analyser", {260, 60}};
  }
  return {};
}

/// Where a line from the middle of a box toward `other` leaves the box.
Spot border(Spot middle, Spot other) {
  const Spot way = other - middle;
  return middle + (way / std::max(std::abs(way.real()) / (kHalfWidth + 3),
                                  std::abs(way.imag()) / (kHalfHeight + 3)));
}

std::string coordinates(Spot spot) {
  return fmt::format("{:.0f},{:.0f}", spot.real(), spot.imag());
}

std::string arrow_shape(Part from, Part to, std::size_t count) {
  const Spot source = box_of(from).place;
  const Spot target = box_of(to).place;
  const Spot left(0, -1);
  // Bent to one side, so that the arrows there and back stay apart.
  Spot bend = ((source + target) / 2.0) +
              (24.0 * left * (target - source) / std::max(1.0, std::abs(target - source)));
  Spot start = source + Spot(kHalfWidth - 34, -kHalfHeight - 1);
  Spot end = source + Spot(kHalfWidth - 4, -kHalfHeight - 1);
  if (from == to) {
    bend = source + Spot(kHalfWidth - 19, -kHalfHeight - 52);
  } else {
    start = border(source, bend);
    end = border(target, bend);
  }
  const Spot back = 10.0 * (bend - end) / std::abs(bend - end);
  const Spot label = (start + (2.0 * bend) + end) / 4.0;
  return fmt::format(
      R"(<path d="M{} Q{} {}"/><polygon points="{} {} {}"/><circle cx="{:.0f}" cy="{:.0f}" r="9"/><text x="{:.0f}" y="{:.0f}">{}</text>)",
      coordinates(start), coordinates(bend), coordinates(end + (0.6 * back)), coordinates(end),
      coordinates(end + back + (0.5 * back * left)), coordinates(end + back - (0.5 * back * left)),
      label.real(), label.imag(), label.real(), label.imag(), count);
}

int severity(const PropertyResult* result) { return facts_of(result->status).severity; }

}  // namespace

std::string theorem_map(const Report& report) {
  std::map<std::pair<Part, Part>, std::vector<const PropertyResult*>> arrows;
  for (const PropertyResult& result : report.results) {
    if (const Property* property = find_property(result.id))
      arrows[{property->parts[0], property->parts[1]}].push_back(&result);
  }
  std::string svg =
      R"(<svg class="map" viewBox="0 0 1000 630" role="img" aria-label="The semantics and passes, with the theorems as arrows">)";
  for (const auto& [ends, results] : arrows) {
    const PropertyResult* worst = *std::ranges::max_element(results, {}, severity);
    std::string title;
    for (const PropertyResult* result : results)
      title += fmt::format("{}: {}\n", result->id, name(result->status));
    svg += fmt::format(R"(<a href="#{}"><g class="arrow {}"><title>{}</title>{}</g></a>)",
                       escaped(worst->id), facts_of(worst->status).tone, escaped(title),
                       arrow_shape(ends.first, ends.second, results.size()));
  }
  for (const Part part : every<Part, [](Part p) { return !box_of(p).label.empty(); }>()) {
    const double x = box_of(part).place.real();
    const double y = box_of(part).place.imag();
    svg += fmt::format(
        R"(<g class="part"><rect x="{}" y="{}" width="{}" height="{}" rx="8"/><text x="{}" y="{}">{}</text></g>)",
        x - kHalfWidth, y - kHalfHeight, 2 * kHalfWidth, 2 * kHalfHeight, x, y, box_of(part).label);
  }
  return svg + "</svg>";
}

}  // namespace imp
