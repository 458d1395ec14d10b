#include "harness/report/html_constructs.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include <fmt/format.h>

#include "generators/constructs.hpp"
#include "harness/report/text_report.hpp"
#include "src/support/markup.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// The name that `--without` takes, with the operator that it stands for.
std::string construct_chip(const std::string& construct, std::string_view tone) {
  std::string text = escaped(construct);
  for (const Construct known : kEvery<Construct>) {
    const std::optional<Op> op = facts_of(known).ops[0];
    if (name(known) == construct && op && (is_arithmetic(*op) || is_comparison(*op)))
      text += " <code>" + escaped(spelling(*op)) + "</code>";
  }
  return fmt::format(R"(<span class="badge {}">{}</span> )", tone, text);
}

std::string construct_row(std::string_view title, std::string_view meaning,
                          const std::string& chips) {
  if (chips.empty()) return "";
  return fmt::format(R"(<tr><th>{}<span class="muted">{}</span></th><td>{}</td></tr>)", title,
                     meaning, chips);
}

}  // namespace

std::string constructs_html(const Report& report) {
  std::map<std::string, std::vector<std::string>> links;
  std::size_t number = 0;
  std::uint64_t cases = 0;
  for (const PropertyResult& result : report.results) {
    cases += result.ledger.cases();
    for (const Counterexample& c : result.counterexamples) {
      const std::string link =
          fmt::format(R"(<a href="#counterexample-{0}">counterexample {0}</a>)", ++number);
      for (const std::string& construct : c.constructs) links[construct].push_back(link);
    }
  }
  std::string lacking;
  for (const auto& [construct, reason] : report.left_out) {
    lacking += fmt::format(R"(<p>{}<span class="muted">{}</span></p>)",
                           construct_chip(construct, "warn"), escaped(reason));
  }
  std::string failing;
  for (const auto& [construct, where] : links)
    failing += fmt::format("<p>{}{}</p>", construct_chip(construct, "bad"), joined(where, ", "));
  // Only a whole check that passed vouches for what it tested.
  const std::string_view tone = report.status() == Status::pass ? "good" : "";
  const std::vector<std::string> given = report.tested.value_or(std::vector<std::string>());
  std::string tested;
  for (const std::string& construct : given) {
    if (!links.contains(construct)) tested += construct_chip(construct, tone);
  }
  std::string untested;
  for (const std::string& construct : Constructs::all().names()) {
    const bool is_shown = links.contains(construct) || std::ranges::count(given, construct) > 0 ||
                          std::ranges::count(report.left_out, construct, &LeftOut::name) > 0;
    if (!is_shown) untested += construct_chip(construct, "muted");
  }
  return fmt::format(
      R"(<h2>Constructs</h2><div class="card"><table class="constructs">{}{}{}{}</table></div>)",
      construct_row("Failing", "A counterexample uses it", failing),
      construct_row("Lacking", "Not supported, so left out", lacking),
      construct_row("Tested",
                    "Allowed in the " + counted(cases, "case") + ", and in no counterexample",
                    tested),
      construct_row("Not tested", "Excluded from this check", untested));
}

}  // namespace imp
