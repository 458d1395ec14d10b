#include "harness/report/theorem_map.hpp"

#include <algorithm>
#include <array>
#include <complex>
#include <cstdint>
#include <vector>

#include <fmt/format.h>

#include "harness/report/html_parts.hpp"
#include "src/support/markup.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

enum class Figure : std::uint8_t { equivalence, implication, simulation, containment };

struct MainTheorem {
  std::string_view title;
  std::string_view in_words;
  std::string_view properties;  // Their ids, with blanks between.
  Figure figure;
  /// Of a square: top left, top right, bottom left, bottom right. Otherwise the upper and the
  /// lower.
  std::array<std::string_view, 4> corners;
  /// Of a square: top, left, bottom, right. A simulation concludes the last two, and a containment
  /// the last.
  std::array<std::string_view, 4> edges = {};
};

constexpr auto kMainTheorems = std::to_array<MainTheorem>({
    {"Big steps and small steps",
     "Natural semantics and reduction semantics give the same results.",
     "semantics.exec_terminates semantics.terminates_exec semantics.execinf_diverges "
     "semantics.diverges_execinf",
     Figure::equivalence,
     {"c, s ⇒ s′", "(c, s) →* (skip, s′)"}},
    {"Denotational semantics",
     "A program's denotation is the result of running it.",
     "semantics.denot_exec semantics.exec_denot semantics.denot_execinf semantics.execinf_denot",
     Figure::equivalence,
     {"c, s ⇒ s′", "⟦c⟧ s = s′"}},
    {"Hoare logic",
     "If the verification conditions are valid, every run meets the specification.",
     "vcg.vcgen_correct vcg.vcg_sound hoare.triple_correct",
     Figure::implication,
     {"vcgen(P, c, Q) is valid", "{ P } c { Q } holds of every run"}},
    {"Compilation",
     "Compiled code behaves as its source does.",
     "compiler.terminating compiler.diverging compiler.going_wrong",
     Figure::simulation,
     {"c, s", "s′", "code, s", "halt, s′"},
     {"runs to", "compile", "the machine runs to", "same store"}},
    {"Dead code elimination",
     "Removing dead assignments keeps the values of the live variables.",
     "dce.terminating dce.diverging dce.optimiser",
     Figure::simulation,
     {"c, s", "s′", "dce(c), t", "t′"},
     {"runs to", "agree where live", "runs to", "agree where live"}},
    {"Abstract interpretation",
     "Every run stays inside the ranges that the analyser finds.",
     "absint.abstract_containment absint.final_ranges absint.abstract_i_sound",
     Figure::containment,
     {"s", "s′", "A", "A′"},
     {"c runs to", "lies in", "the analyser gives", "lies in"}},
});

using Spot = std::complex<double>;

std::string coordinates(Spot spot) {
  return fmt::format("{:.0f},{:.0f}", spot.real(), spot.imag());
}

std::string text_at(Spot spot, std::string_view text) {
  return fmt::format(R"(<text x="{:.0f}" y="{:.0f}">{}</text>)", spot.real(), spot.imag(),
                     escaped(text));
}

/// As in the papers, what is given is a solid line and what is concluded a dashed one. Only the
/// latter has a `tone`.
std::string arrow(Spot from, Spot to, std::string_view tone, const std::string& label = "") {
  const Spot back = 8.0 * (from - to) / std::abs(from - to);
  const Spot aside = back * Spot(0, 0.55);
  return fmt::format(R"(<g class="arrow {}"><path{} d="M{} L{}"/><path d="M{} L{} L{}"/>{}</g>)",
                     tone, tone.empty() ? "" : R"( class="conclusion")", coordinates(from),
                     coordinates(to), coordinates(to + back + aside), coordinates(to),
                     coordinates(to + back - aside), label);
}

std::string drawing(const MainTheorem& theorem, std::string_view tone) {
  const auto& [a, b, c, d] = theorem.corners;
  const auto& [top, left, bottom, right] = theorem.edges;
  const std::string statements = text_at({160, 24}, a) + text_at({160, 112}, b);
  switch (theorem.figure) {
    case Figure::implication:
      return statements + arrow({160, 42}, {160, 94}, tone, text_at({192, 68}, "implies"));
    case Figure::equivalence:
      return statements + arrow({150, 42}, {150, 94}, tone) +
             arrow({170, 94}, {170, 42}, tone, text_at({220, 68}, "if and only if"));
    case Figure::simulation:
    case Figure::containment:
      return text_at({45, 24}, a) + text_at({275, 24}, b) + text_at({45, 112}, c) +
             text_at({275, 112}, d) + arrow({85, 24}, {238, 24}, "", text_at({160, 11}, top)) +
             arrow({45, 42}, {45, 94}, "", text_at({54 + (3.1 * double(left.size())), 68}, left)) +
             arrow({85, 112}, {238, 112}, theorem.figure == Figure::simulation ? tone : "",
                   text_at({160, 126}, bottom)) +
             arrow({275, 42}, {275, 94}, tone,
                   text_at({266 - (3.1 * double(right.size())), 68}, right));
  }
  return "";
}

std::string theorem_card(const MainTheorem& theorem, const Report& report) {
  const std::vector<std::string_view> ids = split(theorem.properties, ' ');
  Status worst = Status::skipped;
  std::vector<std::string> links;
  for (const PropertyResult& result : report.results) {
    if (std::ranges::count(ids, result.id) == 0 || result.status == Status::skipped) continue;
    if (facts_of(result.status).severity > facts_of(worst).severity) worst = result.status;
    links.push_back(
        fmt::format(R"(<a class="{1}" href="#{0}">{0}</a>)", escaped(result.id),
                    result.status == Status::pass ? "muted" : facts_of(result.status).tone));
  }
  if (links.empty()) return "";
  return fmt::format(
      R"(<div class="card"><h3>{0} {1}</h3><p>{2}</p><svg viewBox="0 0 320 138" role="img" aria-label="{2}">{3}</svg><p class="muted">Tested by {4}.</p></div>)",
      theorem.title, badge(worst), escaped(theorem.in_words),
      drawing(theorem, facts_of(worst).tone), joined(links, ", "));
}

}  // namespace

std::string theorem_map(const Report& report) {
  std::string cards;
  for (const MainTheorem& theorem : kMainTheorems) cards += theorem_card(theorem, report);
  if (cards.empty()) return "";
  return R"(<h2>The main theorems</h2><p class="muted">A solid arrow is what a theorem assumes, and a dashed one is what it concludes.</p><div class="cards map">)" +
         cards + "</div>";
}

}  // namespace imp
