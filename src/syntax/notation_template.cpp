// Notations by name, and from template files.

#include <algorithm>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "src/syntax/notation.hpp"

namespace imp {
namespace {

const Notation* builtin(std::string_view name) {
  if (name == "canonical") name = "done";
  if (name == "c-like") name = "c";
  if (name == "bracketed") name = "brackets";
  const auto found = std::ranges::find(builtin_notations(), name, &Notation::name);
  return found == builtin_notations().end() ? nullptr : &*found;
}

std::string builtin_names() {
  std::vector<std::string> names;
  for (const Notation& n : builtin_notations()) names.push_back(n.name);
  return joined(names, ", ");
}

/// A template's key: the pattern that it sets, and the holes that this may have.
struct Key {
  std::string_view name;
  std::string* pattern;
  std::string_view holes;
};

std::vector<Key> keys_of(Notation& n) {
  constexpr std::string_view kOperands = "left right";
  return {{"number", &n[Op::num], "digits"},
          {"negative", &n.negative, "digits"},
          {"minus", &n.minus, "right"},
          {"variable", &n[Op::var], "name"},
          {"add", &n[Op::add], kOperands},
          {"sub", &n[Op::sub], kOperands},
          {"mul", &n[Op::mul], kOperands},
          {"div", &n[Op::div], kOperands},
          {"mod", &n[Op::mod], kOperands},
          {"eq", &n[Op::eq], kOperands},
          {"ne", &n[Op::ne], kOperands},
          {"lt", &n[Op::lt], kOperands},
          {"le", &n[Op::le], kOperands},
          {"gt", &n[Op::gt], kOperands},
          {"ge", &n[Op::ge], kOperands},
          {"and", &n[Op::and_], kOperands},
          {"or", &n[Op::or_], kOperands},
          {"not", &n[Op::not_], "operand"},
          {"true", &n[Op::true_], ""},
          {"false", &n[Op::false_], ""},
          {"skip", &n[Op::skip], ""},
          {"assign", &n[Op::assign], "name value"},
          {"separator", &n[Op::seq], ""},
          {"if", &n[Op::if_], "test then else"},
          {"while", &n[Op::while_], "test annotations body"},
          {"group", &n.group, "body"},
          {"comment", &n.comment, ""},
          {"prologue", &n.prologue, "names"},
          {"declare", &n.declare, "name"},
          {"opening", &n.opening, "names"},
          {"show", &n.show, "name"},
          {"result", &n.result, "name"},
          {"output", &n.output, "name value any"},
          {"epilogue", &n.epilogue, "names"},
          {"extension", &n.extension, ""}};
}

/// Calls `visit(key, value)` for the keys that choose among a few words.
template <class Visit>
void each_choice(Notation& n, const Visit& visit) {
  visit("lines", n.lines);
  visit("spacing", n.spacing);
  visit("letters", n.letters);
  visit("brackets", n.brackets);
}

class TemplateReader {
 public:
  explicit TemplateReader(const Source& source) : source_(source) {}

  Notation read() {
    bool is_first = true;
    for (const std::string_view line : split(source_.text, '\n')) {
      if (line.starts_with('#')) continue;
      const std::size_t equals = line.find('=');
      if (equals == std::string_view::npos) fail(line, "expected 'key = pattern'");
      const std::string_view key = trimmed(line.substr(0, equals));
      const std::string_view value = trimmed(line.substr(equals + 1));
      if (key != "base") {
        set(key, value);
      } else if (!is_first || builtin(value) == nullptr) {
        fail(line, "'base' comes first, and is one of " + builtin_names());
      } else {
        notation_ = *builtin(value);
      }
      is_first = false;
    }
    if (is_first) fail(source_.text, "the template is empty; expected lines of 'key = pattern'");
    notation_.name = source_.name;
    return notation_;
  }

 private:
  [[noreturn]] void fail(std::string_view at, const std::string& message) const {
    throw SyntaxError(source_, std::size_t(at.data() - source_.text.data()), message);
  }

  void set(std::string_view name, std::string_view value) {
    bool is_choice = false;
    each_choice(notation_, [&]<class Enum>(std::string_view key, Enum& chosen) {
      if (key != name) return;
      is_choice = true;
      try {
        chosen = read_name<Enum>(value);
      } catch (const InputError& error) {
        fail(value, error.what());
      }
    });
    if (is_choice) return;
    const std::vector<Key> keys = keys_of(notation_);
    const auto key = std::ranges::find(keys, name, &Key::name);
    if (key == keys.end()) {
      std::vector<std::string> known;
      known.reserve(keys.size());
      for (const Key& k : keys) known.emplace_back(k.name);
      fail(name, "unknown key; the keys are base, lines, spacing, letters, brackets, " +
                     joined(known, ", "));
    }
    if (name == "extension" && value.find('/') != std::string_view::npos)
      fail(value, "an extension has no '/'");
    const bool is_symbol = key->holes == "left right" && value.find('$') == std::string_view::npos;
    *key->pattern = is_symbol ? fmt::format("$left {} $right", value)
                              : read_pattern(source_, value, key->holes);
  }

  const Source& source_;
  Notation notation_ = canonical_notation();
};

}  // namespace

std::string read_pattern(const Source& source, std::string_view value, std::string_view holes) {
  const auto begins_with_hole = [&](std::string_view hole) {
    return value.substr(1).starts_with(hole);
  };
  std::string text;
  while (!value.empty()) {
    std::size_t length = 1;
    if (value.starts_with("\\n") || value.starts_with("\\\\")) {
      text += value[1] == 'n' ? '\n' : '\\';
      length = 2;
    } else {
      if (value.starts_with("$$")) {
        length = 2;
      } else if (value[0] == '$' && std::ranges::none_of(split(holes, ' '), begins_with_hole)) {
        throw SyntaxError(source, std::size_t(value.data() - source.text.data()),
                          "this pattern has no such hole; '$$' writes a dollar sign");
      }
      text += value.substr(0, length);
    }
    value.remove_prefix(length);
  }
  return text;
}

Notation read_notation(const Source& source) { return TemplateReader(source).read(); }

std::string to_template(Notation notation) {
  std::string text =
      "# A syntax for impcheck's --syntax. Each line gives one construct's pattern.\n";
  each_choice(notation, [&](std::string_view key, auto chosen) {
    text += fmt::format("{} = {}\n", key, name(chosen));
  });
  for (const Key& key : keys_of(notation)) {
    text.append(key.name).append(key.pattern->empty() ? " =" : " = ");
    for (const char c : *key.pattern) text += c == '\n' ? "\\n" : std::string(c == '\\' ? 2 : 1, c);
    text += '\n';
  }
  return text;
}

Notation find_notation(const std::string& name_or_path) {
  if (const Notation* found = builtin(name_or_path)) return *found;
  std::error_code ignored;
  if (!std::filesystem::exists(name_or_path, ignored)) {
    throw InputError(fmt::format("'{}' is neither a template file nor a built-in syntax ({})",
                                 name_or_path, builtin_names()));
  }
  return read_notation(read_source(name_or_path));
}

}  // namespace imp
