#include "harness/subject/learn/example.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string_view>
#include <utility>

#include "harness/subject/learn/trials.hpp"
#include "src/support/error.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

using Tokens = std::vector<std::string>;

bool is_word(const std::string& token) {
  return std::isalpha(static_cast<unsigned char>(token[0])) != 0;
}
bool is_number(const std::string& token) {
  return std::isdigit(static_cast<unsigned char>(token[0])) != 0;
}
bool is_symbol(const std::string& token) {
  return !is_word(token) && !is_number(token) &&
         token.find_first_of("(){}[],;'\"$") == std::string::npos;
}

template <class T>
void add_once(std::vector<T>& list, const T& item) {
  if (std::ranges::count(list, item) == 0) list.push_back(item);
}

std::string without_comments(std::string text) {
  for (const auto& [opener, closer] : {std::pair<std::string_view, std::string_view>{"/*", "*/"},
                                       {"(*", "*)"},
                                       {"\n//", "\n"},
                                       {"\n#", "\n"},
                                       {"\n--", "\n"},
                                       {"; //", "\n"}}) {
    for (std::size_t at = 0; (at = text.find(opener, at)) != std::string::npos;) {
      const std::size_t end = std::min(text.find(closer, at + 2), text.size());
      at += opener[0] == ';' ? 1U : 0U;
      text.erase(at, end - at + (closer == "\n" ? 0 : closer.size()));
    }
  }
  return text;
}

std::string text_of(std::span<const std::string> tokens) {
  std::string text;
  for (const std::string& token : tokens)
    text += (text.empty() || token == "." ? "" : " ") + (token == "$" ? "$$" : token);
  return text;
}

/// The symbol that most often follows a word, of those that can assign.
std::string assignment_symbol(const Tokens& tokens) {
  std::map<std::string, std::size_t> counts;
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (is_word(tokens[i - 1]) && is_symbol(tokens[i])) ++counts[tokens[i]];
  }
  for (const char* usual : {":=", "::=", "<-", "←", "≔", "="}) {
    if (counts.contains(usual)) return usual;
  }
  return counts.empty() ? ":=" : std::ranges::max_element(counts, {}, [](const auto& entry) {
                                   return entry.second;
                                 })->first;
}

/// `head` is all before the first assignment. Its variables are being declared.
Examples::Frame frame_of(std::span<const std::string> head,
                         const std::set<std::string>& variables) {
  const auto is_variable = [&](const std::string& token) { return variables.contains(token); };
  const auto first = std::size_t(std::ranges::find_if(head, is_variable) - head.begin());
  if (first == 0 || first == head.size()) return {text_of(head), "", "", ""};
  std::size_t last = head.size() - 1;
  while (!is_variable(head[last])) --last;
  const auto semicolon = std::find(head.begin() + std::ptrdiff_t(last), head.end(), ";");
  const std::size_t end =
      semicolon == head.end() ? last + 1 : std::size_t(semicolon - head.begin()) + 1;
  return {text_of(head.first(first - 1)),
          head[first - 1] + " $name " + text_of(head.subspan(last + 1, end - last - 1)),
          text_of(head.subspan(end)), ""};
}

/// A keyword, a test with an operator in it, and what ends the test.
void add_headers(const Tokens& own, const std::set<std::string>& variables,
                 const std::string& becomes, std::vector<Examples::Header>& headers) {
  const auto is_keyword = [&](std::size_t at) {
    return is_word(own[at]) && !variables.contains(own[at]);
  };
  for (std::size_t i = 0; i < own.size(); ++i) {
    std::size_t end = i + 1;
    while (end < own.size() && !is_keyword(end) && own[end] != "{" && own[end] != ";" &&
           own[end] != becomes)
      ++end;
    if (!is_keyword(i) || end == own.size() || own[end] == ";" || own[end] == becomes) continue;
    if (std::ranges::any_of(std::span(own).subspan(i, end - i), is_symbol))
      add_once(headers, {own[i], is_keyword(end) ? own[end] : ""});
  }
}

}  // namespace

void Examples::add(const Source& source) {
  constexpr std::size_t kMostTokens = 4000;
  const Tokens own = tokens_of(without_comments("\n" + source.text));
  if (own.empty()) throw InputError(source.name + ": the example is empty");
  const std::string becomes = assignment_symbol(own);
  std::set<std::string> variables;
  std::optional<std::size_t> first;
  for (std::size_t i = 0; i + 1 < own.size(); ++i) {
    if (!is_word(own[i])) continue;
    const bool is_listed = own[i + 1] == "," || (i > 0 && own[i - 1] == ",");
    if (own[i + 1] == becomes || own[i].size() == 1 || is_listed) variables.insert(own[i]);
    if (own[i + 1] == becomes && !first) first = i;
  }
  for (const std::string& token : std::span(own).first(std::min(own.size(), kMostTokens))) {
    add_once(tokens, token);
    if (is_symbol(token) && token != becomes) add_once(symbols, token);
    if (is_word(token) && !variables.contains(token)) add_once(keywords, token);
  }
  if (!first) return;
  has_capitals = own[*first] != lower_case(own[*first]);
  add_once(assignments, "$name " + becomes + " $value");
  if (*first > 0 && is_word(own[*first - 1]))
    add_once(assignments, own[*first - 1] + " $name " + becomes + " $value");
  // The program may sit in a function, with others before it and a call after it.
  const auto main = std::size_t(std::ranges::find(own, "main") - own.begin());
  const std::size_t begin = main < own.size() && main > *first ? main - 1 : 0;
  const auto symbol = std::size_t(
      std::find(own.begin() + std::ptrdiff_t(begin + 1), own.end(), becomes) - own.begin());
  const std::size_t end = begin == 0 ? *first : symbol - 1;
  for (std::size_t tail = 0; tail <= std::min<std::size_t>(main < own.size() ? 6 : 2, own.size());
       ++tail) {
    Frame frame = frame_of(std::span(own).subspan(begin, end - begin), variables);
    frame.epilogue = text_of(std::span(own).last(tail));
    // A last `;` is a terminator, which is learnt as such.
    if (!frame.epilogue.starts_with(';')) frames.push_back(std::move(frame));
  }
  add_headers(own, variables, becomes, headers);
}

}  // namespace imp
