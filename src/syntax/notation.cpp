#include "src/syntax/notation.hpp"

#include <algorithm>
#include <filesystem>
#include <vector>

#include <fmt/core.h>

#include "src/syntax/text.hpp"

namespace imp {
namespace {

std::string infix(std::string_view symbol) { return fmt::format("$left {} $right", symbol); }

Notation make_canonical() {
  Notation n;
  n.name = "done";
  for (std::size_t i = 0; i < kOpCount; ++i) {
    n.patterns[i] = is_binary(Op(i)) ? infix(spelling(Op(i))) : spelling(Op(i));
  }
  n[Op::num] = "$digits";
  n[Op::var] = "$name";
  n[Op::ite] = "(if $test then $then else $else)";
  n[Op::not_] = "not $operand";
  n[Op::assert_] = "assert $value";
  n[Op::print] = "print $value";
  n[Op::assign] = "$name := $value";
  n[Op::seq] = ";";
  n[Op::if_] = "if $test then\n  $then\nelse\n  $else\nend";
  n[Op::while_] = "while $test$annotations do\n  $body\ndone";
  return n;
}

Notation with_blocks(std::string name, Reading reading, std::string conditional, std::string loop) {
  Notation n = canonical_notation();
  n.name = std::move(name);
  n.reading = reading;
  n[Op::if_] = std::move(conditional);
  n[Op::while_] = std::move(loop);
  return n;
}

Notation make_c_like() {
  Notation n =
      with_blocks("c", {Body::open, Body::open}, "if ($test) {\n  $then\n} else {\n  $else\n}",
                  "while ($test)$annotations {\n  $body\n}");
  n[Op::eq] = infix("==");
  n[Op::and_] = infix("&&");
  n[Op::or_] = infix("||");
  n[Op::not_] = "!($operand)";
  n[Op::skip] = "{}";
  n[Op::assert_] = "assert($value);";
  n[Op::print] = "print($value);";
  n[Op::assign] = "$name = $value;";
  n[Op::seq] = "";
  n.group = "{\n  $body\n}";
  return n;
}

Notation make_capitals() {
  Notation n = with_blocks("capitals", {}, "TEST $test THEN\n  $then\nELSE\n  $else\nFI",
                           "WHILE $test$annotations DO\n  $body\nEND");
  n[Op::ne] = infix("<>");
  n[Op::and_] = infix("&&");
  n[Op::or_] = infix("||");
  n[Op::not_] = "~($operand)";
  n[Op::skip] = "SKIP";
  n[Op::assign] = "$name ::= $value";
  n[Op::seq] = ";;";
  return n;
}

std::vector<Notation> make_builtins() {
  const std::string closed_if = canonical_notation()[Op::if_];
  const std::string open_if = "if $test then (\n  $then\n) else (\n  $else\n)";
  const std::string closed_while = "while $test$annotations do\n  $body\nend";
  const std::string open_while = "while $test$annotations do (\n  $body\n)";
  Notation braces = with_blocks("braces", {Body::open, Body::open},
                                "if $test then {\n  $then\n} else {\n  $else\n}",
                                "while $test$annotations do {\n  $body\n}");
  braces.group = "{\n  $body\n}";
  return {canonical_notation(),
          with_blocks("end", {}, closed_if, closed_while),
          with_blocks("od", {}, "if $test then\n  $then\nelse\n  $else\nfi",
                      "while $test$annotations do\n  $body\nod"),
          make_capitals(),
          with_blocks("brackets", {Body::open, Body::open}, open_if, open_while),
          braces,
          make_c_like(),
          with_blocks("open-if", {Body::open, Body::closed}, open_if, closed_while),
          with_blocks("open-while", {Body::closed, Body::open}, closed_if, open_while)};
}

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
          {"show", &n.show, "name"},
          {"epilogue", &n.epilogue, "names"},
          {"extension", &n.extension, ""}};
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
    notation_.name = source_.name;
    return notation_;
  }

 private:
  [[noreturn]] void fail(std::string_view at, const std::string& message) const {
    throw SyntaxError(source_, std::size_t(at.data() - source_.text.data()), message);
  }

  void set(std::string_view name, std::string_view value) {
    const std::vector<Key> keys = keys_of(notation_);
    const auto key = std::ranges::find(keys, name, &Key::name);
    if (key == keys.end()) {
      std::vector<std::string> known;
      known.reserve(keys.size());
      for (const Key& k : keys) known.emplace_back(k.name);
      fail(name, "unknown key; the keys are base, " + joined(known, ", "));
    }
    if (name == "extension" && value.find('/') != std::string_view::npos)
      fail(value, "an extension has no '/'");
    const bool is_symbol = key->holes == "left right" && value.find('$') == std::string_view::npos;
    *key->pattern = is_symbol ? infix(value) : pattern(value, split(key->holes, ' '));
  }

  [[nodiscard]] std::string pattern(std::string_view value,
                                    const std::vector<std::string_view>& holes) const {
    std::string text;
    while (!value.empty()) {
      std::size_t length = 1;
      if (value.starts_with("\\n") || value.starts_with("\\\\")) {
        text += value[1] == 'n' ? '\n' : '\\';
        length = 2;
      } else {
        if (value.starts_with("$$")) {
          length = 2;
        } else if (value[0] == '$' && std::ranges::none_of(holes, [&](std::string_view hole) {
                     return value.substr(1).starts_with(hole);
                   })) {
          fail(value, "this pattern has no such hole; '$$' writes a dollar sign");
        }
        text += value.substr(0, length);
      }
      value.remove_prefix(length);
    }
    return text;
  }

  const Source& source_;
  Notation notation_ = canonical_notation();
};

}  // namespace

const Notation& canonical_notation() {
  static const Notation notation = make_canonical();
  return notation;
}

std::span<const Notation> builtin_notations() {
  static const std::vector<Notation> notations = make_builtins();
  return notations;
}

Notation read_notation(const Source& source) { return TemplateReader(source).read(); }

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
