#include "harness/subject/assignment.hpp"

#include <algorithm>
#include <functional>
#include <set>
#include <vector>

#include <fmt/format.h>

#include "src/support/quantities.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// One line of the file, which is written from an assignment and read into one.
struct Field {
  std::string_view section;
  std::string key;
  std::string_view comment;
  std::function<std::string()> write;
  std::function<void(std::string_view)> read;
};

class AssignmentFields {
 public:
  explicit AssignmentFields(Assignment& a) {
    section_ = "meaning";
    choice("ints", "The model of values.", a.model.ints);
    choice("unset", "", a.model.unset);
    choice("division", "", a.model.division);
    add(
        "constructs", "What is tested. Take out what the students need not have.",
        [&] { return joined(a.constructs.names(), ", "); },
        [&](std::string_view list) {
          for (const std::string_view word : split(list, ','))
            a.constructs.add(read_name<Construct>(word));
        });
    choice("evaluation", "Of 'and' and 'or': short-circuit, eager or either.", a.evaluation);
    flag("errors", "Whether a division by zero must be reported, or is not tested.",
         a.reports_errors);
    flag("keyword-names", "Whether a name may begin like a keyword, and have digits.",
         a.has_keyword_names);
    flag("digits-in-names", "", a.has_digits_in_names);

    section_ = "output";
    flag("names", "Whether each value is printed with its name, and also if it is 0.",
         a.setup.prints_names);
    flag("zeros", "", a.setup.prints_zeros);
    Ending& usual = a.setup.usual;
    add(
        "status",
        "The exit status after a good program, or 'any'; and lines that are then no errors.",
        [&] { return usual.status ? std::to_string(*usual.status) : "any"; },
        [&](std::string_view text) {
          usual.status =
              text == "any" ? std::nullopt
                            : std::optional(int(std::min<std::uint64_t>(read_count(text, 0), 255)));
        });
    add(
        "harmless", "",
        [&] {
          return as_literal(joined({usual.error_lines.begin(), usual.error_lines.end()}, "\n"));
        },
        [&](std::string_view literal) {
          const std::string lines = from_literal(literal);
          for (std::size_t at = 0; at < lines.size();
               at = std::min(lines.find('\n', at), lines.size()) + 1)
            usual.error_lines.insert(lines.substr(at, lines.find('\n', at) - at));
        });

    section_ = "limits";
    add(
        "timeout", "For one run of a submission.",
        [&] { return fmt::format("{}s", a.setup.timeout); },
        [&](std::string_view text) { a.setup.timeout = read_seconds(text); });
    count("memory-mib", "", 1, a.memory_mib);
    flag("brackets", "What the programs may need.", a.limits.has_brackets);
    flag("test-brackets", "", a.limits.has_test_brackets);
    flag("least-literal", "", a.limits.has_least_literal);
    add(
        "steps", "",
        [&] { return a.limits.max_steps ? std::to_string(*a.limits.max_steps) : "any"; },
        [&](std::string_view text) {
          if (text != "any") a.limits.max_steps = read_count(text, 1);
        });

    section_ = "tests";
    count("seed", "Everyone gets the same tests.", 0, a.seed);
    count("cases", "", 1, a.cases);
  }

  std::vector<Field> all;

 private:
  void add(std::string key, std::string_view comment, std::function<std::string()> write,
           std::function<void(std::string_view)> read) {
    all.push_back({section_, std::move(key), comment, std::move(write), std::move(read)});
  }
  template <class Enum>
  void choice(const char* key, std::string_view comment, Enum& value) {
    add(
        key, comment, [&] { return std::string(name(value)); },
        [&](std::string_view text) { value = read_name<Enum>(text); });
  }
  void flag(const char* key, std::string_view comment, bool& value) {
    add(
        key, comment, [&] { return value ? "yes" : "no"; },
        [&](std::string_view text) {
          if (text != "yes" && text != "no") throw InputError("expected yes or no");
          value = text == "yes";
        });
  }
  void count(const char* key, std::string_view comment, std::uint64_t least, std::uint64_t& value) {
    add(
        key, comment, [&] { return std::to_string(value); },
        [&value, least](std::string_view text) { value = read_count(text, least); });
  }

  std::string_view section_;
};

class AssignmentReader {
 public:
  explicit AssignmentReader(const Source& source) : source_(source), fields_(assignment_) {}

  Assignment read() {
    // The template's errors are to have the places of this file, so the rest is blanked out.
    Source syntax{source_.name, source_.text};
    std::ranges::replace_if(syntax.text, [](char c) { return c != '\n'; }, ' ');
    for (const std::string_view line : split(source_.text, '\n')) {
      if (line.starts_with('#')) continue;
      if (has_format_ && line.starts_with('[') && line.ends_with(']')) {
        begin_section(line);
      } else if (section_ == "syntax") {
        syntax.text.replace(offset_of(line), line.size(), line);
      } else {
        entry(line);
      }
    }
    if (section_ != "end")
      fail(source_.text.size(), "the assignment is cut short: its last line must be [end]");
    for (const Field& field : fields_.all) {
      if (!seen_.contains(std::string(field.section) + field.key))
        fail(0, fmt::format("[{}] has no line '{} = ...'", field.section, field.key));
    }
    assignment_.setup.notation = read_notation(syntax);
    assignment_.setup.packs_cases = assignment_.constructs.has(Construct::long_names);
    if (std::ranges::none_of(kEvery<Topic>, [&](Topic t) {
          return assignment_.has(t) && assignment_.weight(t) > 0;
        }))
      fail(0, "every weight is 0");
    return std::move(assignment_);
  }

 private:
  [[nodiscard]] std::size_t offset_of(std::string_view part) const {
    return std::size_t(part.data() - source_.text.data());
  }
  [[noreturn]] void fail(std::size_t offset, const std::string& message) const {
    throw SyntaxError(source_, offset, message);
  }

  void begin_section(std::string_view line) {
    section_ = lower_case(trimmed(line.substr(1, line.size() - 2)));
    if (section_ != "syntax" && section_ != "weights" && section_ != "end" &&
        std::ranges::count(fields_.all, section_, &Field::section) == 0)
      fail(offset_of(line), "an assignment has no such section");
  }

  void entry(std::string_view line) {
    const std::size_t equals = line.find('=');
    const std::string key = lower_case(trimmed(line.substr(0, equals)));
    if (!has_format_ && key != "format")
      fail(offset_of(line),
           "an assignment begins with 'format = 1'; write one with check --save-assignment");
    if (equals == std::string_view::npos) fail(offset_of(line), "expected 'key = value'");
    if (!seen_.insert(section_ + key).second) fail(offset_of(line), "this is given twice");
    std::string_view value = line.substr(equals + 1);
    if (key != "harmless") value = value.substr(0, value.find('#'));
    try {
      set(key, trimmed(value));
    } catch (const InputError& error) {
      fail(offset_of(line), fmt::format("{}: {}", key, error.what()));
    }
  }

  void set(const std::string& key, std::string_view value) {
    constexpr std::uint64_t kMostWeight = 1'000'000;
    if (!std::exchange(has_format_, true)) {
      if (value != std::to_string(kAssignmentFormat))
        throw InputError(fmt::format("this version of impcheck reads assignments of format {} only",
                                     kAssignmentFormat));
    } else if (section_ == "weights") {
      auto& weight = assignment_.weights[read_name<Topic>(key)];
      weight = read_count(value, 0);
      if (weight > kMostWeight)
        throw InputError(fmt::format("a weight is at most {}", kMostWeight));
    } else {
      const auto field = std::ranges::find_if(
          fields_.all, [&](const Field& f) { return f.section == section_ && f.key == key; });
      if (field == fields_.all.end())
        throw InputError(fmt::format("[{}] has no such key", section_));
      field->read(value);
    }
  }

  const Source& source_;
  Assignment assignment_;
  AssignmentFields fields_;
  std::string section_;
  std::set<std::string> seen_;
  bool has_format_ = false;
};

}  // namespace

bool Assignment::has(Topic topic) const {
  using enum Construct;
  const bool can_go_wrong = reports_errors && !(constructs & Constructs{div, mod}).empty();
  if (topic == Topic::errors) return can_go_wrong;
  if (topic == Topic::evaluation)
    return can_go_wrong && evaluation != Eagerness::either && constructs.has(if_) &&
           !(constructs & Constructs{and_, or_}).empty() &&
           !(constructs & Constructs{eq, ne, lt, le, gt, ge}).empty();
  const std::optional<Construct> construct = facts_of(topic).construct;
  return !construct || reachable(constructs).has(*construct);
}

std::string to_text(const Assignment& assignment) {
  Assignment copy = assignment;
  std::string text = fmt::format(
      "# An assignment for impcheck's check --assignment and mark. You may edit it.\nformat = {}\n",
      kAssignmentFormat);
  std::string_view section;
  for (const Field& field : AssignmentFields(copy).all) {
    if (std::exchange(section, field.section) != field.section)
      text += fmt::format("\n[{}]\n", section);
    if (!field.comment.empty()) text += fmt::format("# {}\n", field.comment);
    text += fmt::format("{} = {}\n", field.key, field.write());
  }
  text += "\n[weights]\n# A score is the share of these that a submission earns.\n";
  for (const Topic topic : kEvery<Topic>) {
    if (assignment.has(topic))
      text += fmt::format("{} = {}\n", name(topic), assignment.weight(topic));
  }
  return text + "\n[syntax]\n" + to_template(assignment.setup.notation) + "\n[end]\n";
}

Assignment read_assignment(const Source& source) { return AssignmentReader(source).read(); }

}  // namespace imp
