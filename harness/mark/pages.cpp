#include "harness/mark/pages.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <tuple>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/report/text_report.hpp"
#include "src/support/markup.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr std::string_view kStyle = R"css(
pre { white-space: pre-wrap; overflow-wrap: anywhere; max-height: 24rem; overflow-y: auto; }
h1, td, li, .students { overflow-wrap: anywhere; }
h4 { margin: .6rem 0 .2rem; color: var(--muted); font-size: .85em; }
)css";

constexpr std::string_view kUntested =
    "This could not be tested, as something that it needs does not work yet.";

std::string percent_of(const Mark& mark) {
  return mark.standing == Standing::not_marked ? "" : fmt::format("{:.1f}%", 100 * mark.score());
}

std::string badge_of(Standing standing) {
  const bool is_open = standing == Standing::inconclusive || standing == Standing::not_marked;
  const char* const tone = is_open ? "warn" : "bad";
  return fmt::format(R"(<span class="badge {}">{}</span>)",
                     standing == Standing::pass ? "good" : tone, name(standing));
}

std::string mistake_html(const Mistake& mistake) {
  return fmt::format(
      R"(<h4>On this program</h4><pre class="program">{}</pre><h4>What should happen</h4><pre>{}</pre><h4>What happened</h4><pre>{}</pre>)",
      escaped(mistake.program), escaped(mistake.expected), escaped(mistake.actual));
}

std::string link_to(const Mark& mark) {
  if (mark.standing == Standing::not_marked) return escaped(mark.name);
  std::string address;
  for (const char c : mark.name) {
    const auto byte = static_cast<unsigned char>(c);
    address +=
        byte < 128 && std::isalnum(byte) != 0 ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return fmt::format(R"(<a href="{}/feedback.html">{}</a>)", address, escaped(mark.name));
}

std::string shared_faults(std::span<const Mark> marks) {
  struct Shared {
    const TopicMark* first;
    std::vector<std::string> students = {};
  };
  std::vector<Shared> faults;
  for (const Mark& mark : marks) {
    for (const TopicMark& topic : mark.topics) {
      if (!topic.mistake) continue;
      const auto key = [](const TopicMark& t) {
        return std::tie(t.topic, t.mistake.value().program, t.mistake.value().behaviour);
      };
      const auto known = std::ranges::find_if(
          faults, [&](const Shared& s) { return key(*s.first) == key(topic); });
      (known == faults.end() ? faults.emplace_back(Shared{&topic}) : *known)
          .students.push_back(link_to(mark));
    }
  }
  std::ranges::stable_sort(faults, std::greater(),
                           [](const Shared& s) { return s.students.size(); });
  std::string html;
  for (const auto& [first, students] : faults)
    html += fmt::format(
        R"(<section class="card fault"><h3>{}: {}</h3><p class="students">{}</p>{}</section>)",
        escaped(facts_of(first->topic).title), counted(students.size(), "student"),
        joined(students, ", "), mistake_html(first->mistake.value()));
  return html.empty() ? "" : "<h2>Faults, the commonest first</h2>" + html;
}

std::string cell(std::string_view text) {
  const std::string shown = printable(text);
  const bool is_plain = shown.empty() || std::isalpha(static_cast<unsigned char>(shown[0])) != 0 ||
                        static_cast<unsigned char>(shown[0]) >= 0xC0;
  std::string quoted = is_plain ? "\"" : "\"'";
  for (const char c : shown) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace

std::vector<std::string> faults_of(const Mark& mark) {
  std::vector<std::string> titles;
  for (const TopicMark& topic : mark.topics) {
    if (topic.mistake && mark.standing == Standing::fail)
      titles.emplace_back(facts_of(topic.topic).title);
  }
  return titles;
}

std::string feedback_page(const Mark& mark) {
  std::string body = fmt::format(
      R"(<h1>{}</h1><p>{} {}</p><div class="tiles"><div><b>{}</b><span>score</span></div></div>)",
      escaped(mark.name), badge_of(mark.standing), escaped(facts_of(mark.standing).sentence),
      percent_of(mark));
  std::string rows;
  for (const TopicMark& topic : mark.topics) {
    const std::string title = escaped(facts_of(topic.topic).title);
    if (topic.mistake)
      body += fmt::format(R"(<section class="card fault"><h2>{}</h2>{}</section>)", title,
                          mistake_html(*topic.mistake));
    const std::string_view failed = topic.mistake ? "See the program above." : kUntested;
    rows += fmt::format(R"(<tr><td>{}</td><td class="num">{} of {}</td><td>{}</td></tr>)", title,
                        topic.is_earned ? topic.weight : 0, topic.weight,
                        topic.is_earned ? "" : failed);
  }
  body +=
      R"(<h2>Marks</h2><div class="scroll"><table><tr><th>Topic</th><th class="num">Marks</th><th></th></tr>)" +
      rows + "</table></div>";
  return html_page("Feedback for " + mark.name, body, kStyle);
}

std::string gradescope_results(const Mark& mark) {
  double all = 0;
  for (const TopicMark& topic : mark.topics) all += double(topic.weight);
  Json results = {{"score", std::round(1000 * mark.score()) / 10},
                  {"execution_time", std::int64_t(std::ceil(mark.seconds))},
                  {"output", facts_of(mark.standing).sentence},
                  {"output_format", "text"},
                  {"test_output_format", "text"},
                  {"visibility", "visible"},
                  {"stdout_visibility", "hidden"},
                  {"tests", Json::array()}};
  for (const auto& [topic, weight, is_earned, mistake] : mark.topics) {
    const double most = std::round(10'000 * double(weight) / all) / 100;
    std::string output(is_earned ? "" : kUntested);
    if (mistake)
      output =
          printable(fmt::format("On this program:\n{}\n{}\n\n{}", indented(mistake->program, "  "),
                                mistake->expected, mistake->actual));
    results["tests"].push_back({{"name", facts_of(topic).title},
                                {"score", is_earned ? most : 0},
                                {"max_score", most},
                                {"status", is_earned ? "passed" : "failed"},
                                {"output", output},
                                {"visibility", "visible"}});
  }
  return dump(results) + "\n";
}

std::string class_page(std::span<const Mark> marks, const std::vector<std::string>& notes) {
  std::string body = fmt::format(
      R"(<h1>Marks</h1><div class="tiles"><div><b>{}</b><span>submissions</span></div><div><b>{}</b><span>with full marks</span></div></div>)",
      marks.size(), std::ranges::count(marks, Standing::pass, &Mark::standing));
  for (const std::string& note : notes)
    body += R"(<p class="notice warn">)" + escaped(note) + "</p>";
  body +=
      R"(<div class="scroll"><table><tr><th>Submission</th><th>Status</th><th class="num">Score</th><th>Faults</th></tr>)";
  for (const Mark& mark : marks) {
    std::vector<std::string> faults = faults_of(mark);
    if (!mark.remark.empty()) faults.push_back(mark.remark);
    body += fmt::format(R"(<tr><td>{}</td><td>{}</td><td class="num">{}</td><td>{}</td></tr>)",
                        link_to(mark), badge_of(mark.standing), percent_of(mark),
                        escaped(joined(faults, "; ")));
  }
  return html_page("impcheck: marks", body + "</table></div>" + shared_faults(marks), kStyle);
}

std::string marks_csv(std::span<const Mark> marks) {
  std::string text = "name,status,score,faults\n";
  for (const Mark& mark : marks) {
    const std::string score =
        mark.standing == Standing::not_marked ? "" : fmt::format("{:.3f}", mark.score());
    text += fmt::format("{},{},{},{}\n", cell(mark.name), name(mark.standing), score,
                        cell(joined(faults_of(mark), "; ")));
  }
  return text;
}

}  // namespace imp
