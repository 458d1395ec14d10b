#include "harness/report/html_parts.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <fmt/format.h>

#include "harness/report/text_report.hpp"
#include "properties/saved_case.hpp"
#include "properties/verdict.hpp"
#include "src/support/error.hpp"
#include "src/support/markup.hpp"

namespace imp {
namespace {

enum class Blame : std::uint8_t { expected, wrong, undecided };

/// Either of two runs may be the faulty one, as where a fault lies in the semantics that a theorem
/// starts from. The unaltered rules say which; where they agree with both or neither, none is
/// blamed.
std::array<Blame, 2> blame_runs(const Counterexample& c) {
  std::string truth;
  try {
    const Case saved = read_saved_case({"the report", c.saved_case}).c;
    truth = show(reference_run(setting_of(saved), saved.body(), saved.store), saved.names());
  } catch (const InputError&) {
    return {Blame::undecided, Blame::undecided};
  }
  const Account& first = c.accounts[0];
  const Account& second = c.accounts[1];
  if (first.gave == truth) return {Blame::expected, Blame::wrong};
  if (second.gave == truth && first.text.empty() && first.start.empty())
    return {Blame::wrong, Blame::expected};
  return {Blame::undecided, Blame::undecided};
}

std::string labelled(std::string_view label, std::string_view text,
                     std::string_view style = "wrap") {
  if (text.empty()) return "";
  return fmt::format(R"(<h4>{}</h4><pre class="{}">{}</pre>)", label, style, escaped(text));
}

std::string side_html(const Account& account, Blame blame, const std::string& content) {
  std::string_view verdict;
  if (blame == Blame::wrong) verdict = R"( <span class="badge bad">wrong</span>)";
  if (blame == Blame::expected) verdict = R"( <span class="badge">expected</span>)";
  return fmt::format(R"(<div class="side{}"><h3>{}{}</h3>{}{}{}</div>)",
                     blame == Blame::wrong ? " wrong" : "", escaped(account.who), verdict,
                     labelled("It ran", account.text), labelled("From the store", account.start),
                     content);
}

/// One of two runs. Its result is marked, and so is its first step that the other lacks.
std::string run_html(const Account& run, const Account& other, Blame blame,
                     const std::string& details = "") {
  const auto difference =
      other.steps.empty() ? run.steps.end() : std::ranges::mismatch(run.steps, other.steps).in1;
  std::string steps;
  for (auto step = run.steps.begin(); step != run.steps.end(); ++step)
    steps += step == difference ? "<li><mark>" + escaped(*step) + "</mark></li>"
                                : "<li>" + escaped(*step) + "</li>";
  std::string content = fmt::format("<h4>Result</h4><pre><mark>{}</mark></pre>", escaped(run.gave));
  if (!steps.empty()) content += "<h4>Trace of changes to the store</h4><ol>" + steps + "</ol>";
  return side_html(run, blame, content + details);
}

std::string accounts_html(const Counterexample& c) {
  const bool are_runs = c.how == kRunsDiffer && c.accounts.size() >= 2;
  std::span<const Account> others = c.accounts;
  std::string html;
  if (are_runs) {
    std::string details;  // Such as "its text", of the second run.
    for (others = others.subspan(2); !others.empty() && others[0].who.starts_with("its ");
         others = others.subspan(1))
      details += labelled("I" + escaped(others[0].who.substr(1)), others[0].gave);
    const auto [first, second] = blame_runs(c);
    html = run_html(c.accounts[0], c.accounts[1], first) +
           run_html(c.accounts[1], c.accounts[0], second, details);
  }
  for (const Account& account : others) {
    // Outside a comparison of runs, a subject has an account only where it crashed or hung.
    html += side_html(account, account.who == "the subject" ? Blame::wrong : Blame::undecided,
                      "<pre>" + escaped(account.gave) + "</pre>");
  }
  return R"(<div class="sides">)" + html + "</div>";
}

std::string shrinking_html(const std::vector<std::size_t>& sizes) {
  if (sizes.size() < 2) return "";
  std::string bars;
  std::string path;
  for (const std::size_t size : sizes) {
    bars += fmt::format(R"(<i style="height:{:.0f}%" title="{} nodes"></i>)",
                        100 * double(size) / double(std::max<std::size_t>(sizes[0], 1)), size);
    path += (path.empty() ? "" : " → ") + std::to_string(size);
  }
  return fmt::format(
      R"(<details><summary>How it shrank</summary><div class="shrinking">{}</div><p class="muted">{} nodes</p></details>)",
      bars, path);
}

std::string program_html(const Counterexample& c) {
  std::string html = labelled("The file that it was given", c.source, "program");
  if (c.source.empty()) {
    html += labelled("The program", c.listing, "program");
  } else if (!c.is_text()) {
    html += labelled("The same program in IMP", c.listing, "listing");
  }
  std::string inputs;
  for (const auto& [key, value] : c.inputs)
    inputs += fmt::format("<dt>{}</dt><dd><code>{}</code></dd>", escaped(key), escaped(value));
  if (!c.remark.empty()) inputs += fmt::format("<dt>note</dt><dd>{}</dd>", escaped(c.remark));
  if (!c.saved_as.empty())
    inputs += fmt::format("<dt>saved as</dt><dd><code>{}</code></dd>", escaped(c.saved_as));
  return fmt::format("<div>{}<dl>{}</dl></div>", html, inputs);
}

}  // namespace

std::string badge(Status status) {
  return fmt::format(R"(<span class="badge {}">{}</span>)", facts_of(status).tone, name(status));
}

std::string bar(std::uint64_t part, std::uint64_t whole) {
  return fmt::format(R"(<span class="bar"><i style="width:{:.1f}%"></i></span>)",
                     100 * double(part) / double(std::max<std::uint64_t>(whole, 1)));
}

std::string_view family_of(std::string_view id) { return id.substr(0, id.find('.')); }

std::string counterexample_html(const Counterexample& c) {
  return fmt::format(
      R"(<p>On this program <b>{}</b> <span class="muted">({})</span>.</p><div class="evidence">{}{}</div>{}{})",
      escaped(c.how), escaped(provenance(c)), program_html(c), accounts_html(c),
      labelled("To repeat it", c.repeat), shrinking_html(c.shrinking));
}

}  // namespace imp
