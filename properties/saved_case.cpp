#include "properties/saved_case.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "generators/shrink/edits.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/lexer.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

constexpr std::string_view kFirstLine = "// impcheck case, format ";
constexpr std::string_view kLastLine = "// end of case";

/// `x = 1, y = 2`, for the variables of which `text_of` says something.
template <class TextOf>
std::string assignments(const Names& names, std::size_t count, const TextOf& text_of) {
  std::vector<std::string> parts;
  for (const Var x : Variables{count}) {
    if (const std::string text = text_of(x); !text.empty())
      parts.push_back(names[x] + " = " + text);
  }
  return joined(parts, ", ");
}

std::string store_field(const Store& store, const Names& names) {
  return assignments(names, store.size(),
                     [&](Var x) { return store.has(x) ? store[x].str() : ""; });
}

/// `3 = for`, where nodes are numbered from 0, each before its parts.
std::string forms_field(Com body) {
  std::vector<std::string> parts;
  std::size_t number = 0;
  for_each_node(body, [&](Term t) {
    if (form_of(t) != NodeForm())
      parts.push_back(fmt::format("{} = {}", number, to_text(form_of(t))));
    ++number;
  });
  return joined(parts, ", ");
}

/// `text` from its header on, if there is one. What stands above it is checked with the program.
std::string_view from_header(std::string_view text) {
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with(kFirstLine)) return text.substr(std::size_t(line.data() - text.data()));
  }
  return text;
}

class CaseReader {
 public:
  explicit CaseReader(const Source& source) : source_(source) {}

  SavedCase read() {
    read_header();
    SavedCase saved;
    Case& c = saved.c;
    require("property", [&](std::string_view id) { saved.property = id; });
    require("model", [&](std::string_view flags) { c.model = model_from(flags); });
    c.program = parse(source_);
    refuse_code_above_header(c.program);
    c.program.comments.clear();
    c.program.spans.clear();
    number_variables(c);
    read_inputs(c);
    read_forms(c);
    if (!fields_.empty())
      fail(fields_.begin()->second,
           fmt::format("'{}' is no field of a case", fields_.begin()->first));
    tidy(c);
    return saved;
  }

 private:
  [[noreturn]] void fail(std::string_view place, std::string_view message) const {
    throw SyntaxError(source_, std::size_t(place.data() - source_.text.data()), message);
  }

  void refuse_code_above_header(const Program& program) const {
    const std::string_view text = source_.text;
    const std::size_t header = text.size() - from_header(text).size();
    for (const Span& span : program.spans) {
      if (span.end > 0 && span.begin < header)
        fail(text.substr(span.begin),
             "only comments and blank lines may stand above a case's header");
    }
  }

  void read_header() {
    const std::string_view text = from_header(source_.text);
    if (!text.starts_with(kFirstLine))
      fail(text, fmt::format("a saved case begins with '{}{}'", kFirstLine, kCaseFormat));
    const std::vector<std::string_view> lines = split(text, '\n');
    if (lines[0] != fmt::format("{}{}", kFirstLine, kCaseFormat))
      fail(text,
           fmt::format("this version of impcheck reads cases of format {} only", kCaseFormat));
    if (lines.back() != kLastLine)
      fail(lines.back(),
           fmt::format("the case is cut short: its last line must be '{}'", kLastLine));
    for (const std::string_view line : std::span(lines).subspan(1)) {
      const std::size_t colon = line.find(':');
      if (!line.starts_with("// ") || colon == std::string_view::npos) break;
      const std::string_view value = line.substr(colon + 1);
      if (!fields_.emplace(line.substr(3, colon - 3), value).second)
        fail(line, "this field is given twice");
    }
  }

  template <class Read>
  bool take(std::string_view key, const Read& read) {
    const auto field = fields_.extract(key);
    if (field.empty()) return false;
    try {
      read(trimmed(field.mapped()));
    } catch (const InputError& error) {
      fail(field.mapped(), error.what());
    }
    return true;
  }

  template <class Read>
  void require(std::string_view key, const Read& read) {
    if (!take(key, read)) fail(source_.text, fmt::format("the case has no line '// {}: ...'", key));
  }

  static Model model_from(std::string_view flags) {
    const std::vector<std::string_view> words = split(flags, ' ');
    if (words.size() != 6 || words[0] != "--ints" || words[2] != "--unset" ||
        words[4] != "--division")
      throw InputError("expected --ints I --unset U --division D");
    return read_model(words[1], words[3], words[5]);
  }

  // The order of the variables is part of a case: a fault may depend on it.
  void number_variables(Case& c) {
    Names names;
    take("variables", [&](std::string_view list) {
      for (const std::string_view name : split(list, ',')) {
        if (!is_name(name))
          throw InputError(fmt::format("'{}' is not a variable's name", abbreviated(name, 40)));
        names.intern(normal_name(name));
      }
    });
    std::vector<Var> renaming;
    for (const Var x : c.names().all()) renaming.push_back(names.intern(c.names()[x]));
    c.store = Store(c.names().size(), Unset::zero);
    c = with_renamed(c, renaming, std::move(names));
    c.store = Store(c.names().size(), c.model.unset);
  }

  static Var known_variable(const Case& c, std::string_view name) {
    const std::optional<Var> x = c.names().find(normal_name(name));
    if (!x) throw InputError(fmt::format("'{}' is not among the variables", abbreviated(name, 40)));
    return *x;
  }

  static Int model_value(const Case& c, std::string_view digits) {
    const std::optional<Int> value = Int::parse(digits);
    if (!value || !c.model.contains(*value))
      throw InputError(fmt::format("'{}' is no value of the model", abbreviated(digits, 40)));
    return *value;
  }

  template <class Set>
  static void each_pair(std::string_view list, const Set& set) {
    for (const std::string_view pair : split(list, ',')) {
      const std::size_t equals = pair.find('=');
      if (equals == std::string_view::npos) throw InputError("expected name = value");
      set(trimmed(pair.substr(0, equals)), trimmed(pair.substr(equals + 1)));
    }
  }

  template <class Set>
  static void each_assignment(const Case& c, std::string_view list, const Set& set) {
    each_pair(list, [&](std::string_view name, std::string_view text) {
      set(known_variable(c, name), text);
    });
  }

  void read_forms(Case& c) {
    take("declared-as", [&](std::string_view list) {
      c.variables.resize(c.store.size());
      each_assignment(c, list, [&](Var x, std::string_view text) {
        c.variables[index(x)] = read_variable_form(text);
      });
    });
    take("forms", [&](std::string_view list) {
      tidy(c);
      const std::vector<Term> nodes = nodes_where(c.body(), [](Op) { return true; });
      each_pair(list, [&](std::string_view digits, std::string_view text) {
        const Int number = Int::parse(digits).value_or(-1);
        if (number < 0 || number >= std::int64_t(nodes.size()))
          throw InputError(fmt::format("expected a node's number, below {}", nodes.size()));
        set_form(c.program.tree, nodes[std::size_t(number.small())], read_node_form(text));
      });
    });
  }

  static Code code_from(const Case& c, std::string_view text) {
    Names names = c.names();
    Code code = read_code(text, names);
    if (names.size() > c.names().size())
      throw InputError("the code names a variable that is not listed");
    return code;
  }

  void read_inputs(Case& c) {
    require("store", [&](std::string_view list) {
      each_assignment(c, list,
                      [&](Var x, std::string_view text) { c.store.set(x, model_value(c, text)); });
    });
    take("other-store", [&](std::string_view list) {
      c.other = Store(c.store.size(), Unset::zero);
      each_assignment(c, list,
                      [&](Var x, std::string_view text) { c.other.set(x, model_value(c, text)); });
    });
    take("live", [&](std::string_view list) {
      for (const std::string_view name : split(list, ',')) c.live.insert(known_variable(c, name));
    });
    take("ranges", [&](std::string_view list) {
      c.ranges.resize(c.store.size());
      each_assignment(
          c, list, [&](Var x, std::string_view text) { c.ranges[index(x)] = read_interval(text); });
    });
    take("code-before", [&](std::string_view text) { c.context.before = code_from(c, text); });
    take("code-after", [&](std::string_view text) { c.context.after = code_from(c, text); });
    take("stack", [&](std::string_view list) {
      for (const std::string_view digits : split(list, ','))
        c.context.stack.push_back(model_value(c, digits));
    });
    if (take("text", [&](std::string_view literal) { c.text = {from_literal(literal), ""}; }))
      require("text-is", [&](std::string_view what) { c.text.value().is = what; });
    take("choice", [&](std::string_view digits) {
      const auto [end, error] = std::from_chars(digits.begin(), digits.end(), c.choice);
      if (error != std::errc() || end != digits.end() || c.choice >= kChoices)
        throw InputError(fmt::format("expected a number below {}", kChoices));
    });
  }

  const Source& source_;
  std::map<std::string_view, std::string_view> fields_;
};

}  // namespace

std::string to_text(const SavedCase& saved) {
  Case c = saved.c;
  tidy(c);
  const Names& names = c.names();
  std::string text = fmt::format("{}{}\n", kFirstLine, kCaseFormat);
  const auto field = [&](std::string_view key, const std::string& value) {
    if (!value.empty() || key == "store")
      text += fmt::format("// {}:{}{}\n", key, value.empty() ? "" : " ", value);
  };
  std::vector<std::string> variables;
  for (const Var x : names.all()) variables.push_back(names[x]);
  std::vector<std::string> stack;
  std::ranges::transform(c.context.stack, std::back_inserter(stack), &Int::str);
  field("property", saved.property);
  field("model", to_flags(c.model));
  field("variables", joined(variables, ", "));
  field("store", store_field(c.store, names));
  field("other-store", store_field(c.other, names));
  field("live", joined(spell(c.live, names), ", "));
  field("ranges",
        assignments(names, c.ranges.size(), [&](Var x) { return to_text(c.ranges[index(x)]); }));
  field("code-before", joined(to_text(c.context.before, names), "; "));
  field("code-after", joined(to_text(c.context.after, names), "; "));
  field("stack", joined(stack, ", "));
  field("choice", c.choice == 0 ? "" : std::to_string(c.choice));
  field("declared-as",
        assignments(names, c.variables.size(), [&](Var x) { return to_text(c.form_of(x)); }));
  field("forms", forms_field(c.body()));
  if (c.text) {
    field("text", as_literal(c.text->bytes));
    field("text-is", c.text->is);
  }
  return fmt::format("{}{}\n{}\n", text, to_text(c.program), kLastLine);
}

bool is_saved_case(std::string_view text) {
  return text.find(kFirstLine) != std::string_view::npos || trimmed(text).ends_with(kLastLine);
}

SavedCase read_saved_case(const Source& source) { return CaseReader(source).read(); }

}  // namespace imp
