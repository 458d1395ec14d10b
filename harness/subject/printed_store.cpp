#include "harness/subject/printed_store.hpp"

#include <algorithm>
#include <cctype>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "src/support/error.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

bool is_word_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

void skip_any(std::string_view& text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
}

bool skip_one_of(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  return std::ranges::any_of(prefixes, [&](std::string_view p) { return take_prefix(text, p); });
}

std::string without_colours(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    if (skip_one_of(text, {"\x1b["})) {
      skip_any(text, "0123456789;");
    } else {
      plain += text.front();
    }
    text.remove_prefix(std::min<std::size_t>(1, text.size()));
  }
  return plain;
}

/// Takes what is written as a number, well or badly: `-5`, `~5`, `2.5`, `1e+21`, `NaN`.
std::string take_number(std::string_view& text) {
  std::string_view rest = text;
  const std::string sign = skip_one_of(rest, {"-", "~", "−"}) ? "-" : "";
  const std::string_view start = rest;
  if (!skip_one_of(rest, {"Infinity", "NaN", "inf", "nan", "undefined"})) {
    skip_any(rest, "0123456789");
    if (rest.size() == start.size()) return "";
    if (rest.size() > 1 && rest[0] == '.' && std::isdigit(static_cast<unsigned char>(rest[1])) != 0)
      skip_any(rest, ".0123456789");
    if (skip_one_of(rest, {"e+", "E+", "e-", "E-"})) skip_any(rest, "0123456789");
  } else if (!rest.empty() && is_word_character(rest[0])) {
    return "";
  }
  text = rest;
  return sign + std::string(start.substr(0, start.size() - rest.size()));
}

/// Takes ` = 1`, or any other way to go on from a name to its value.
std::string take_value(std::string_view& text) {
  std::string_view rest = text;
  skip_any(rest, "\"'] \t");
  skip_one_of(rest, {":=", "==", "=>", "=", ":", "->", "|->", "!->", "→", "↦", ","});
  skip_any(rest, "\"'( \t");
  if (skip_one_of(rest, {"Int", "Num", "Some", "Just"})) skip_any(rest, "( ");
  std::string number = take_number(rest);
  if (!number.empty()) text = rest;
  return number;
}

Int integer_of(std::string_view name, std::string_view number) {
  const std::size_t point = number.find('.');
  const bool is_whole = point != std::string_view::npos &&
                        number.find_first_not_of('0', point + 1) == std::string_view::npos;
  const std::optional<Int> value = Int::parse(is_whole ? number.substr(0, point) : number);
  if (!value)
    throw InputError(fmt::format("{} is {}, which is no integer", name, abbreviated(number, 60)));
  return *value;
}

}  // namespace

std::vector<std::optional<Int>> read_printed_store(std::string_view output,
                                                   std::span<const std::string> names) {
  const std::string plain = without_colours(output);
  std::vector<std::string> named(names.size());
  std::vector<std::string> bare;
  std::set<std::string> mentioned;
  for (std::string_view rest = plain; !rest.empty();) {
    if (std::string number = take_number(rest); !number.empty()) {
      bare.push_back(std::move(number));
      continue;
    }
    const auto length =
        std::size_t(std::ranges::find_if_not(rest, is_word_character) - rest.begin());
    const auto name = std::ranges::find(names, lower_case(rest.substr(0, length)));
    rest.remove_prefix(std::max<std::size_t>(length, 1));
    if (name == names.end()) continue;
    mentioned.insert(*name);
    if (std::string number = take_value(rest); !number.empty())
      named[std::size_t(name - names.begin())] = std::move(number);
  }
  if (std::ranges::all_of(named, &std::string::empty) && mentioned.size() < names.size() &&
      bare.size() >= names.size())
    named.assign(bare.end() - std::ssize(names), bare.end());
  std::vector<std::optional<Int>> values(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!named[i].empty()) values[i] = integer_of(names[i], named[i]);
  }
  return values;
}

}  // namespace imp
