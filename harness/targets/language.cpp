#include "harness/targets/language.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

namespace imp {
namespace {

/// The keys that a syntax template lacks.
struct LanguageKey {
  std::string* pattern;
  std::string_view holes;
};

std::map<std::string_view, LanguageKey> own_keys(Language& l) {
  std::map<std::string_view, LanguageKey> keys = {
      {"if-then", {&l.if_then, "test then"}},
      {"header", {&l.header, "rounds format type"}},
      {"function",
       {&l.function,
        "function parameters locals starts body variables reports calls rounds format type"}},
      {"footer", {&l.footer, "calls rounds"}},
      {"parameter", {&l.parameter, "name type"}},
      {"local", {&l.local, "name type"}},
      {"start", {&l.start, "name type value"}},
      {"report", {&l.report, "name format"}},
      {"call", {&l.call, "function arguments"}},
      {"comma", {&l.comma, ""}},
      {"parameter-separator", {&l.parameter_separator, ""}}};
  for (const Form form : kEvery<Form>) {
    if (form != Form::plain && (form != Form::outline || l.is_c()))
      keys.emplace(name(form), LanguageKey{&l.forms[form], facts_of(form).holes});
  }
  return keys;
}

/// `unsigned char: byte, short: smallint`
void read_types(const Source& source, std::string_view list, IntegerTypes& types) try {
  for (const std::string_view entry : split(list, ',')) {
    const std::vector<std::string_view> parts = split(entry, ':');
    if (parts.size() != 2 || parts[0] == name(IntegerType::plain))
      throw InputError("expected pairs such as 'unsigned char: byte'");
    types.add(read_name<IntegerType>(parts[0]), std::string(parts[1]));
  }
} catch (const InputError& error) {
  throw SyntaxError(source, std::size_t(list.data() - source.text.data()), error.what());
}

/// Adds a line that begins with `|` to the key above it.
void continue_key(const Source& source, std::string_view line, const LanguageKey* key) {
  if (key == nullptr)
    throw SyntaxError(source, std::size_t(line.data() - source.text.data()),
                      "a line with '|' must follow a key such as 'header ='");
  if (!key->pattern->empty()) *key->pattern += '\n';
  *key->pattern += read_pattern(source, line.substr(line.starts_with("| ") ? 2 : 1), key->holes);
}

/// It takes its own lines, and leaves the rest to the reader of templates.
Language read_language(const Source& source, std::string name) {
  Language language;
  language.name = std::move(name);
  const auto keys = own_keys(language);
  Source rest = source;
  std::set<std::string_view> given;
  const LanguageKey* open = nullptr;  // The key that a line with `|` continues.
  for (const std::string_view line : split(source.text, '\n')) {
    const auto offset = std::size_t(line.data() - source.text.data());
    const std::size_t equals = line.find('=');
    if (line.starts_with('#') || (equals == std::string_view::npos && !line.starts_with('|')))
      continue;
    const std::string_view key = trimmed(line.substr(0, equals));
    const std::string_view value = trimmed(line.substr(equals + 1));
    if (line.starts_with('|')) {
      continue_key(source, line, open);
    } else if (open = keys.contains(key) ? &keys.at(key) : nullptr; open != nullptr) {
      if (!given.insert(key).second) throw SyntaxError(source, offset, "this key is given twice");
      *open->pattern = read_pattern(source, value, open->holes);
    } else if (key == "types") {
      read_types(source, value, language.types);
    } else {
      continue;
    }
    rest.text[offset] = '#';
  }
  language.notation = read_notation(rest);
  if (!given.contains("parameter-separator")) language.parameter_separator = language.comma;
  if (!language.is_c() && (language.function.find("$body") == std::string::npos ||
                           language.start.empty() || language.call.empty()))
    throw SyntaxError(
        source, 0, "a language needs the keys 'start', 'call' and 'function', the last with $body");
  return language;
}

}  // namespace

Language find_language(const std::string& name_or_path, const std::filesystem::path& directory) {
  std::vector<std::string> names;
  for (const Source& file : builtin_language_files()) {
    if (file.name == name_or_path) return read_language(file, name_or_path);
    names.push_back(file.name);
  }
  const std::filesystem::path path = directory / name_or_path;
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
    throw InputError(fmt::format("'{}' is neither a language's file nor a built-in language ({})",
                                 abbreviated(name_or_path, 60), joined(names, ", ")));
  return read_language(read_source(path.string()), name_or_path);
}

std::string with_holes(std::string_view pattern, Holes holes) {
  std::string text;
  while (!pattern.empty()) {
    const auto* const hole = std::ranges::find_if(holes, [&](const auto& entry) {
      return pattern.starts_with('$') && pattern.substr(1).starts_with(entry.first);
    });
    if (hole == holes.end()) {
      const std::size_t length = pattern.starts_with("$$") ? 2 : 1;
      text += pattern.substr(0, length);
      pattern.remove_prefix(length);
      continue;
    }
    const std::size_t line = text.rfind('\n') + 1;
    const std::size_t margin = std::min(text.find_first_not_of(' ', line), text.size()) - line;
    for (const char c : hole->second) text.append(1, c).append(c == '\n' ? margin : 0, ' ');
    pattern.remove_prefix(1 + hole->first.size());
  }
  return text;
}

}  // namespace imp
