#include "harness/report/ci_reports.hpp"

#include <string>
#include <string_view>

#include <fmt/format.h>

#include "harness/report/text_report.hpp"
#include "src/support/markup.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

std::string junit_case(const PropertyResult& result) {
  std::string inside;
  if (result.status == Status::fail) {
    const Counterexample& c = result.counterexamples.front();
    inside = fmt::format(R"(<failure type="counterexample" message="{}">{}</failure>)",
                         escaped(c.how + ": " + abbreviated(c.text, 200)),
                         escaped(failure_text(result)));
  } else if (result.status == Status::inconclusive) {
    inside = fmt::format(R"(<error type="inconclusive" message="{0}">{0}</error>)",
                         escaped(result.reason));
  } else if (result.status == Status::skipped) {
    inside = fmt::format("<skipped message=\"{}\"/>", escaped(result.reason));
  }
  return fmt::format(
      "    <testcase classname=\"impcheck.{}\" name=\"{}\" time=\"{:.3f}\">{}<system-out>{}\n{}, "
      "{}% decided</system-out></testcase>\n",
      escaped(result.id.substr(0, result.id.find('.'))), escaped(result.id), result.ledger.seconds,
      inside,
      escaped(result.statement + (result.verdict.empty() ? "" : " Verdict: " + result.verdict)),
      counted(result.ledger.cases(), "case"), result.ledger.decided_percent());
}

/// A code block that nothing inside it can close.
std::string fenced(const std::string& text) {
  std::string fence = "```";
  while (text.find(fence) != std::string::npos) fence += '`';
  return fmt::format("{0}text\n{1}{0}\n\n", fence, indented(printable(text), ""));
}

std::string markdown_table(const Report& report, std::initializer_list<Status> statuses) {
  std::string text = "| property | verdict | cases | decided |\n| --- | --- | ---: | ---: |\n";
  for (const Status status : statuses) {
    for (const PropertyResult& result : report.results) {
      if (result.status != status) continue;
      text += fmt::format(
          "| {} | {}{} | {} | {}% |\n", markdown_text(result.id),
          result.verdict.empty() ? std::string(name(status)) : markdown_text(result.verdict),
          result.reason.empty() ? "" : ": " + markdown_text(result.reason),
          with_commas(result.ledger.cases()), result.ledger.decided_percent());
    }
  }
  return text + "\n";
}

}  // namespace

std::string junit_report(const Report& report) {
  std::string cases;
  for (const PropertyResult& result : report.results) cases += junit_case(result);
  for (const auto& [construct, reason] : report.left_out) {
    cases +=
        fmt::format(
            R"(    <testcase classname="impcheck.left_out" name="{}" time="0"><skipped message="{}"/></testcase>)",
            escaped(construct), escaped(reason)) +
        "\n";
  }
  const std::size_t cut_short = report.complete ? 0 : 1;
  if (!report.complete) {
    cases +=
        "    <testcase classname=\"impcheck\" name=\"complete\" time=\"0\"><error "
        "type=\"incomplete\" "
        "message=\"incomplete: the check did not finish\"/></testcase>\n";
  }
  const std::string counts = fmt::format(
      R"(name="impcheck" tests="{}" failures="{}" errors="{}" time="{:.3f}")",
      report.results.size() + report.left_out.size() + cut_short, report.count(Status::fail),
      report.count(Status::inconclusive) + cut_short, report.seconds);
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites {0}>
  <testsuite {0} skipped="{1}">
    <properties>
      <property name="seed" value="{2}"/>
      <property name="command" value="{3}"/>
      <property name="version" value="{6}"/>
    </properties>
{4}    <system-out>{5}</system-out>
  </testsuite>
</testsuites>
)",
                     counts, report.count(Status::skipped) + report.left_out.size(), report.seed,
                     escaped(report.command), cases, escaped(joined(all_notes(report), "\n")),
                     escaped(report.maker()));
}

std::string markdown_report(const Report& report) {
  std::string text =
      fmt::format("## impcheck: {}\n\n{}\n\n", name(report.status()), verdict_sentence(report));
  const std::vector<std::string> notes = all_notes(report);
  for (const std::string& note : notes)
    text += "- " + markdown_text(note) + (&note == &notes.back() ? "\n\n" : "\n");
  if (report.count(Status::fail) + report.count(Status::inconclusive) > 0)
    text += markdown_table(report, {Status::fail, Status::inconclusive});
  for (const PropertyResult& result : report.results) {
    if (result.status != Status::fail) continue;
    text +=
        fmt::format("### {}\n\n{}\n\n", markdown_text(result.id), markdown_text(result.statement));
    for (const Counterexample& c : result.counterexamples) text += fenced(counterexample_text(c));
  }
  if (report.count(Status::pass) + report.count(Status::skipped) > 0) {
    text += "<details><summary>Passed or skipped</summary>\n\n" +
            markdown_table(report, {Status::pass, Status::skipped}) + "</details>\n\n";
  }
  if (report.command.empty()) return text;
  return text + "To repeat, with " + markdown_text(report.maker()) + ":\n\n" +
         fenced(report.command);
}

}  // namespace imp
