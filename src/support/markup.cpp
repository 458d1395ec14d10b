#include "src/support/markup.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr auto kEscapes = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"&", "&amp;"},
    {"<", "&lt;"},
    {">", "&gt;"},
    {"\"", "&quot;"},
    {"'", "&#39;"},
    {"\xEF\xBF\xBE", "\\ufffe"},
    {"\xEF\xBF\xBF", "\\uffff"},
});

constexpr std::string_view kStylesheet = R"css(
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #ffffff; --line: #dde1e7; --ink: #1b2230; --muted: #5b6576;
  --accent: #2f5fd0; --good: #14693a; --bad: #b3261e; --warn: #7d5400;
  --good-soft: #dff4e6; --bad-soft: #fde6e3; --warn-soft: #fdf0cf;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #11151c; --card: #1a202a; --line: #313a49; --ink: #e5e9f0; --muted: #9ba6b8;
    --accent: #86aaff; --good: #74d99b; --bad: #ff9a90; --warn: #f0c566;
    --good-soft: #163526; --bad-soft: #45211f; --warn-soft: #3b3014;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 76rem; margin: 0 auto; padding: clamp(1rem, 3vw, 2.5rem); }
h1, h2, h3 { line-height: 1.25; }
h1, h2, h3, p, li, dd, summary { overflow-wrap: anywhere; }
h1 { margin: 0 0 .25rem; font-size: 1.7rem; letter-spacing: -.01em; }
h2 { margin: 2rem 0 .75rem; font-size: 1.2rem; }
h3 { margin: 0 0 .5rem; font-size: 1rem; }
p { margin: .5rem 0; }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
code, pre { font: .9em/1.45 ui-monospace, "SF Mono", Menlo, Consolas, monospace; }
pre { margin: .5rem 0; padding: .75rem; overflow-x: auto; border-radius: 6px;
      background: var(--page); border: 1px solid var(--line); }
summary { cursor: pointer; color: var(--muted); }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .4rem .6rem; text-align: left; vertical-align: top; }
tr + tr > *, thead + tbody > tr > * { border-top: 1px solid var(--line); }
th { color: var(--muted); font-size: .85em; font-weight: 600; }
.num { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.muted { color: var(--muted); }
.scroll { overflow-x: auto; }
.card, .tiles > div { min-width: 0; padding: 1rem; border-radius: 10px; background: var(--card);
                      border: 1px solid var(--line); }
.card + .card { margin-top: 1rem; }
.cards, .tiles { display: grid; gap: 1rem; margin: 1rem 0; align-items: start; }
.cards { grid-template-columns: repeat(auto-fill, minmax(min(21rem, 100%), 1fr)); }
.cards > .card { margin-top: 0; }
.tiles { grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); }
.tiles b { display: block; font-size: 1.6rem; line-height: 1.2; font-variant-numeric: tabular-nums; }
.tiles span { color: var(--muted); font-size: .9em; }
.badge { display: inline-block; padding: 0 .55em; border-radius: 1em; font-size: .85em;
         font-weight: 600; white-space: nowrap; }
.notice { margin: .75rem 0; padding: .6rem .9rem; border-radius: 8px; }
.badge, .notice { background: var(--line); }
.good { color: var(--good); } .bad { color: var(--bad); } .warn { color: var(--warn); }
:is(.badge, .notice).good { background: var(--good-soft); }
:is(.badge, .notice).bad { background: var(--bad-soft); }
:is(.badge, .notice).warn { background: var(--warn-soft); }
)css";

}  // namespace

std::string escaped(std::string_view text) {
  const std::string visible = printable(text);
  std::string result;
  for (std::string_view rest = visible; !rest.empty();) {
    const auto* const found = std::ranges::find_if(
        kEscapes, [rest](const auto& escape) { return rest.starts_with(escape.first); });
    const bool is_plain = found == kEscapes.end();
    result += is_plain ? rest.substr(0, 1) : found->second;
    rest.remove_prefix(is_plain ? 1 : found->first.size());
  }
  return result;
}

std::string markdown_text(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    if (std::string_view("\\`*_[]<>|&#~$!@").find(c) != std::string_view::npos) result += '\\';
    result += c == '\n' ? ' ' : c;
  }
  return result;
}

std::string html_page(std::string_view title, std::string_view body, std::string_view style) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{}</title>
<style>{}{}</style>
</head>
<body>
<main>
{}
</main>
</body>
</html>
)",
                     escaped(title), kStylesheet, style, body);
}

}  // namespace imp
