#pragma once

// The pieces that the page of a check and the page of the seeded faults share.

#include <cstdint>
#include <string>
#include <string_view>

#include "harness/report/report.hpp"

namespace imp {

std::string badge(Status status);
std::string bar(std::uint64_t part, std::uint64_t whole);
/// What comes before the first dot of a property's or a fault's id.
std::string_view family_of(std::string_view id);

/// The program and its inputs beside what each side gave, then how to repeat it.
std::string counterexample_html(const Counterexample& c);

constexpr std::string_view kPartsStyle = R"css(
.wrap, .side pre { white-space: pre-wrap; overflow-wrap: anywhere; }
.evidence, .sides { display: grid; gap: 1rem; align-items: start; }
.evidence { grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); margin: .75rem 0; }
.sides { grid-template-columns: repeat(auto-fit, minmax(min(14rem, 100%), 1fr)); }
@media (max-width: 56rem) { .evidence { grid-template-columns: minmax(0, 1fr); } }
h4 { margin: .6rem 0 .2rem; color: var(--muted); font-size: .85em; font-weight: 600; }
.evidence pre { margin: .2rem 0; }
.program { font-size: 1.1em; max-height: 28rem; }
.side { min-width: 0; padding: .75rem; border: 1px solid var(--line); border-radius: 8px; }
.side h3 { margin: 0; }
.side.wrong { border: 2px solid var(--bad); }
.side ol { margin: .2rem 0; max-height: 16rem; overflow-y: auto; font: .9em/1.5 ui-monospace, Menlo, Consolas, monospace; }
mark { background: none; color: inherit; font-weight: 700; }
.wrong mark { background: var(--bad-soft); color: var(--bad); padding: .1em .2em; border-radius: 3px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .1rem 1rem; margin: .5rem 0; }
dt { color: var(--muted); }
dd { margin: 0; min-width: 0; }
.bar { display: block; min-width: 4rem; height: .6rem; margin-top: .45rem; border-radius: .3rem; background: var(--line); overflow: hidden; }
.bar i { display: block; height: 100%; background: var(--accent); }
.shrinking { display: flex; align-items: end; gap: 2px; height: 4.5rem; margin: .5rem 0; }
.shrinking i { flex: 0 1 1.5rem; min-height: 2px; background: var(--accent); border-radius: 2px 2px 0 0; }
summary b { color: var(--ink); }
:target { outline: 2px solid var(--accent); }
)css";

}  // namespace imp
