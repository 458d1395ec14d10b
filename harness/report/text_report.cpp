#include "harness/report/text_report.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp {
namespace {

/// `key: value`, with the values in a column, and long ones as blocks of their own.
std::string aligned(const Fields& fields) {
  std::size_t width = 0;
  for (const auto& [key, value] : fields) width = std::max(width, key.size() + 1);
  std::string text;
  for (const auto& [key, value] : fields) {
    text += value.find('\n') == std::string::npos
                ? fmt::format("  {:<{}} {}\n", key + ":", width, value)
                : fmt::format("  {}:\n{}", key, indented(value, "    | "));
  }
  return text;
}

}  // namespace

std::string with_commas(std::uint64_t count) {
  std::string text = std::to_string(count);
  for (std::size_t at = text.size(); at > 3;) text.insert(at -= 3, ",");
  return text;
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view many) {
  if (count == 1) return fmt::format("1 {}", one);
  return many.empty() ? fmt::format("{} {}s", with_commas(count), one)
                      : fmt::format("{} {}", with_commas(count), many);
}

std::string result_line(const PropertyResult& result) {
  const Ledger& ledger = result.ledger;
  std::string line = fmt::format("{}  {:<36}", facts_of(result.status).label, result.id);
  if (result.status != Status::skipped) {
    line += fmt::format("{:>16} {:>4}% decided {:>7.2f} s", counted(ledger.cases(), "case"),
                        ledger.decided_percent(), ledger.seconds);
  }
  for (const std::string& more : {result.citation, result.reason}) {
    if (!more.empty()) line += "  " + more;
  }
  return printable(line);
}

std::string provenance(const Counterexample& c) {
  if (c.is_about_files()) return c.origin;
  if (c.is_text()) return fmt::format("{}, {}", c.origin, counted(c.source.size(), "byte"));
  if (c.shrinking.empty() || c.shrinking.front() <= c.size)
    return fmt::format("{}, {}", c.origin, counted(c.size, "node"));
  return fmt::format("{}, shrunk from {} to {}", c.origin, c.shrinking.front(),
                     counted(c.size, "node"));
}

std::string counterexample_text(const Counterexample& c) {
  if (c.is_about_files()) return printable(indented(c.listing, "  "));
  Fields fields = c.inputs;
  if (!c.source.empty() && !c.is_text()) fields.emplace_back("source", c.source);
  for (const Account& account : c.accounts) {
    fields.emplace_back(account.who, account.gave);
    if (!account.text.empty()) fields.emplace_back("  it ran", account.text);
    if (!account.start.empty()) fields.emplace_back("  from", account.start);
  }
  if (c.count > 1) fields.emplace_back("seen", counted(c.count, "time"));
  if (!c.remark.empty()) fields.emplace_back("note", c.remark);
  if (!c.saved_as.empty()) fields.emplace_back("saved as", c.saved_as);
  return printable(fmt::format("  On this {} {} ({}):\n\n{}\n{}\n  To repeat: {}\n",
                               c.is_text() ? "text" : "program", c.how, provenance(c),
                               indented(c.listing, "    "), aligned(fields), c.repeat));
}

std::string failure_text(const PropertyResult& result) {
  std::string text = printable(fmt::format("FAILED {}\n  {}\n", result.id, result.statement));
  for (const Counterexample& c : result.counterexamples) text += "\n" + counterexample_text(c);
  return text;
}

std::string verdict_sentence(const Report& report) {
  std::vector<std::string> parts;
  std::uint64_t cases = 0;
  for (const Status status : {Status::fail, Status::inconclusive, Status::pass, Status::skipped}) {
    if (report.count(status) > 0)
      parts.push_back(fmt::format("{} {}", report.count(status), facts_of(status).participle));
  }
  for (const PropertyResult& result : report.results) cases += result.ledger.cases();
  const std::string shard =
      report.shard.count > 1 ? fmt::format(", shard {}/{}", report.shard.index, report.shard.count)
                             : "";
  std::vector<std::string> lacking;
  lacking.reserve(report.left_out.size());
  for (const LeftOut& construct : report.left_out) lacking.push_back(construct.name);
  if (parts.empty()) return "Incomplete: the check has not finished.";
  return fmt::format(
      "{}{}: {} in {:.1f} s, seed {}{}.{}{}", report.complete ? "" : "Incomplete. ",
      joined(parts, ", "), counted(cases, "case"), report.seconds, report.seed, shard,
      lacking.empty() ? "" : " Left out, and not tested: " + joined(lacking, ", ") + ".",
      report.workarounds.empty()
          ? ""
          : " With " + counted(report.workarounds.size(), "workaround") + ".");
}

std::vector<std::string> all_notes(const Report& report) {
  std::vector<std::string> notes = report.notes;
  for (const auto& [what, source] : report.workarounds)
    notes.push_back(fmt::format("Worked round: {}. This shows it:\n    {}", what,
                                trimmed(indented(source, "    "))));
  for (const PropertyResult& result : report.results) {
    for (const Unexplained& event : result.unexplained) {
      notes.push_back(fmt::format(
          "Unexplained, in {}: {}.{}", result.id, event.what,
          event.kept_as.empty() ? "" : " What it was given is kept as " + event.kept_as));
    }
  }
  return notes;
}

std::string closing_text(const Report& report) {
  std::string text;
  for (const PropertyResult& result : report.results) {
    if (result.status == Status::fail) text += "\n" + failure_text(result);
  }
  if (const std::vector<std::string> notes = all_notes(report); !notes.empty())
    text += "\n" + indented(printable(joined(notes, "\n")), "");
  return text + "\n" + verdict_sentence(report) + "\n";
}

std::string statistics_text(const Statistics& statistics) {
  constexpr std::uint64_t kWidth = 40;
  if (statistics.cases == 0) return "No case was sampled.\n";
  const auto cases = double(statistics.cases);
  std::string text =
      fmt::format("A sample of {}, of {:.1f} nodes on average:\n",
                  counted(statistics.cases, "case"), double(statistics.nodes) / cases);
  for (const Distribution& distribution : statistics.distributions) {
    text += "\n" + distribution.name + "\n";
    for (const auto& [label, count] : distribution.bars) {
      const std::string bar(
          std::min(kWidth, ((count * kWidth) + statistics.cases - 1) / statistics.cases), '#');
      text += fmt::format("  {:<22}{:>6.1f}%{}\n", label, 100 * double(count) / cases,
                          bar.empty() ? "" : " " + bar);
    }
  }
  return printable(text);
}

}  // namespace imp
