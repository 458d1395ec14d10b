#include "harness/subject/printed_store.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "generators/text/dialect.hpp"
#include "src/support/error.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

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
  const bool is_bound =
      skip_one_of(rest, {":=", "==", "=>", "=", ":", "->", "|->", "!->", "→", "↦"});
  if (!is_bound) skip_one_of(rest, {","});
  skip_any(rest, "\"'( \t");
  if (skip_one_of(rest, {"Int", "Num", "Some", "Just"})) skip_any(rest, "( ");
  std::string number = take_number(rest);
  if (!number.empty()) text = rest;
  const std::string word(rest.begin(), std::ranges::find_if_not(rest, is_word_character));
  const bool is_no_value =
      std::ranges::count(std::array<std::string_view, 7>{"null", "none", "nil", "nothing", "true",
                                                         "false", "undef"},
                         lower_case(word)) > 0;
  return number.empty() && is_bound && is_no_value ? word : number;
}

/// The words and numbers, in lower case.
std::vector<std::string> words_of(std::string_view output) {
  const std::string plain = without_colours(output);
  std::vector<std::string> words;
  for (std::string_view rest = plain; !rest.empty();) {
    std::string word = take_number(rest);
    if (word.empty()) {
      word = lower_case({rest.begin(), std::ranges::find_if_not(rest, is_word_character)});
      rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
    }
    if (!word.empty()) words.push_back(std::move(word));
  }
  return words;
}

bool is_numeric(const std::string& word) {
  return word[0] == '-' || std::isdigit(static_cast<unsigned char>(word[0])) != 0;
}

using Places = std::unordered_map<std::string, std::size_t>;

Places places_of(std::span<const std::string> names) {
  Places places;
  for (std::size_t i = 0; i < names.size(); ++i) places.emplace(lower_case(names[i]), i);
  return places;
}

void read_columns(const std::vector<std::string>& words, const Places& places,
                  std::vector<std::string>& named) {
  for (std::size_t begin = 0, end = 0; begin < words.size(); begin = end + 1) {
    for (end = begin; end < words.size() && places.contains(words[end]);) ++end;
    std::size_t first = end;
    while (first < words.size() && !is_numeric(words[first]) && first < end + 1) ++first;
    for (std::size_t i = begin; i < end && first + i - begin < words.size(); ++i)
      named[places.at(words[i])] = words[first + i - begin];
  }
}

void read_by_pattern(const std::vector<std::string>& words,
                     const std::vector<std::string_view>& pattern, const Places& places,
                     std::vector<std::string>& named) {
  std::vector<std::string> nameless;
  for (std::size_t at = 0; at + pattern.size() <= words.size(); ++at) {
    std::optional<std::size_t> place;
    std::string value;
    const bool fits = std::ranges::equal(
        pattern, std::span(words).subspan(at, pattern.size()),
        [&](std::string_view part, const std::string& word) {
          if (part == "$name" && places.contains(word)) place = places.at(word);
          if (part == "$value") value = word;
          return part == "$name" ? place.has_value()
                                 : part == "$any" || (part == "$value" && !places.contains(word)) ||
                                       lower_case(part) == word;
        });
    if (fits) (place ? named[*place] : nameless.emplace_back()) = value;
  }
  if (nameless.size() >= named.size())
    std::ranges::copy(std::span(nameless).last(named.size()), named.begin());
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

std::vector<std::optional<Int>> integers_of(std::span<const std::string> names,
                                            const std::vector<std::string>& named) {
  std::vector<std::optional<Int>> values(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!named[i].empty()) values[i] = integer_of(names[i], named[i]);
  }
  return values;
}

struct PrintedValues {
  std::vector<std::string> named;
  std::vector<std::string> bare;
  std::set<std::size_t> mentioned;
};

PrintedValues values_in(std::string_view output, std::span<const std::string> names) {
  const std::string plain = without_colours(output);
  PrintedValues found{std::vector<std::string>(names.size()), {}, {}};
  auto& [named, bare, mentioned] = found;
  const Places places = places_of(names);
  for (std::string_view rest = plain; !rest.empty();) {
    if (std::string number = take_number(rest); !number.empty()) {
      bare.push_back(std::move(number));
      continue;
    }
    const auto length =
        std::size_t(std::ranges::find_if_not(rest, is_word_character) - rest.begin());
    const auto name = places.find(lower_case(rest.substr(0, length)));
    rest.remove_prefix(std::max<std::size_t>(length, 1));
    if (name == places.end()) continue;
    mentioned.insert(name->second);
    if (std::string number = take_value(rest); !number.empty())
      named[name->second] = std::move(number);
  }
  return found;
}

}  // namespace

std::vector<std::optional<Int>> read_named_values(std::string_view output,
                                                  std::span<const std::string> names) {
  return integers_of(names, values_in(output, names).named);
}

std::vector<std::optional<Int>> read_printed_store(std::string_view output,
                                                   std::span<const std::string> names) {
  auto [named, bare, mentioned] = values_in(output, names);
  if (std::ranges::all_of(named, &std::string::empty) && mentioned.size() < names.size() &&
      bare.size() >= names.size())
    named.assign(bare.end() - std::ssize(names), bare.end());
  return integers_of(names, named);
}

std::vector<std::optional<Int>> read_printed_store(std::string_view output,
                                                   std::span<const std::string> names,
                                                   std::string_view form) {
  if (form.empty()) return read_printed_store(output, names);
  std::vector<std::string> named(names.size());
  if (form == "columns") {
    read_columns(words_of(output), places_of(names), named);
  } else {
    read_by_pattern(words_of(output), split(form, ' '), places_of(names), named);
  }
  return integers_of(names, named);
}

std::vector<std::string> forms_printing(std::string_view output, std::string_view name,
                                        std::string_view value) {
  constexpr std::size_t kReach = 6;
  const std::vector<std::string> words = words_of(output);
  const auto between = [&](std::size_t from, std::size_t to) {
    std::string glue = " ";
    for (std::size_t i = from + 1; i < to; ++i)
      glue += (is_numeric(words[i]) ? "$any" : words[i]) + " ";
    return glue;
  };
  std::vector<std::string> forms = {""};
  for (std::size_t at = words.size(); at-- > 0;) {
    if (words[at] != value) continue;
    for (std::size_t distance = 1; distance <= kReach; ++distance) {
      if (at >= distance && words[at - distance] == name)
        forms.push_back("$name" + between(at - distance, at) + "$value");
      if (at + distance < words.size() && words[at + distance] == name)
        forms.push_back("$value" + between(at, at + distance) + "$name");
    }
    forms.emplace_back("columns");
    if (at > 0 && !is_numeric(words[at - 1])) forms.push_back(words[at - 1] + " $value");
    if (at + 1 < words.size() && !is_numeric(words[at + 1]))
      forms.push_back("$value " + words[at + 1]);
  }
  return forms;
}

}  // namespace imp
