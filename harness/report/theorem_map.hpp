#pragma once

#include <string>
#include <string_view>

#include "harness/report/report.hpp"

namespace imp {

/// An SVG of the semantics and passes, with the theorems as arrows in the colour of their worst
/// verdict.
std::string theorem_map(const Report& report);

constexpr std::string_view kMapStyle = R"css(
.map { display: block; width: 100%; min-width: 44rem; font-size: 15px; }
.map text { text-anchor: middle; dominant-baseline: central; }
.map .part rect { fill: var(--page); stroke: var(--muted); }
.map .part text { fill: var(--ink); font-weight: 600; }
.map .arrow path { fill: none; stroke: currentColor; stroke-width: 1.6; opacity: .75; }
.map .arrow.bad path, .map .arrow:hover path { stroke-width: 4; opacity: 1; }
.map .arrow.warn path { stroke-dasharray: 7 5; stroke-width: 3; }
.map .arrow polygon { fill: currentColor; }
.map .arrow circle { fill: var(--card); stroke: currentColor; }
.map .arrow text { fill: currentColor; font-size: 11px; font-weight: 700; }
)css";

}  // namespace imp
