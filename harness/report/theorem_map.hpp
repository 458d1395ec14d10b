#pragma once

#include <string>
#include <string_view>

#include "harness/report/report.hpp"

namespace imp {

/// The main theorems that the report tested, each drawn as in the papers, with its conclusion in
/// the colour of its worst verdict. Empty if it tested none of them.
std::string theorem_map(const Report& report);

constexpr std::string_view kMapStyle = R"css(
.map { align-items: stretch; }
.map svg { display: block; width: 100%; max-width: 24rem; margin: 0 auto; font: italic 15px Georgia, serif; }
.map text { fill: var(--ink); text-anchor: middle; dominant-baseline: central; }
.map .arrow { color: var(--muted); }
.map .arrow.good { color: var(--good); }
.map .arrow.bad { color: var(--bad); }
.map .arrow.warn { color: var(--warn); }
.map .arrow path { fill: none; stroke: currentColor; stroke-width: 1.4; }
.map .arrow:is(.good, .bad, .warn) path { stroke-width: 2.4; }
.map .arrow .conclusion { stroke-dasharray: 6 4; }
.map .arrow text { fill: currentColor; font: 12px system-ui, sans-serif; }
.map p { margin: .25rem 0; font-size: .9em; }
)css";

}  // namespace imp
