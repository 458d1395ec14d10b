#pragma once

#include <string>
#include <string_view>

#include "harness/report/report.hpp"

namespace imp {

/// For a subject or a target: which constructs it fails on, lacks, and was tested on. It links
/// to `#counterexample-N`, counted from 1 through the whole report.
std::string constructs_html(const Report& report);

constexpr std::string_view kConstructsStyle = R"css(
.constructs th { width: 16rem; color: var(--ink); font-size: 1em; }
.constructs th span { display: block; font-size: .85em; font-weight: 400; }
.constructs .badge { margin: .15rem .3rem .15rem 0; padding: .15em .7em; font-size: .95em; white-space: normal; }
.constructs p { margin: 0; }
@media (max-width: 40rem) { .constructs th { width: 6rem; } }
)css";

}  // namespace imp
