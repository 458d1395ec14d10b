#include "generators/idioms/catalogue.hpp"

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/core/walk.hpp"
#include "src/support/enums.hpp"
#include "src/support/text.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// The patterns in a chapter's file, which commas separate.
std::vector<std::string> texts_of(Chapter chapter) {
  std::string all;
  for (const std::string_view line : split(idiom_file(name(chapter)), '\n')) {
    if (!line.starts_with('#')) all.append(line) += '\n';
  }
  const std::vector<std::string_view> texts = split(all, ',');
  return {texts.begin(), texts.end()};
}

/// A hole for a test is read as `P = 0`, and one for a command as `S := 0`.
std::string as_imp(std::string_view pattern) {
  std::string text;
  while (!pattern.empty()) {
    std::string_view word = pattern.substr(0, 1);
    for (const std::string_view keyword : {"for", "next"}) {
      if (pattern.starts_with(keyword)) word = keyword;
    }
    pattern.remove_prefix(word.size());
    if (word == "for") {
      text += "I := 0; while G = 0 do";
    } else if (word == "next") {
      text += "; N := 0 done";
    } else {
      text += word;
      if (word.find_first_of("PQRG") == 0) text += " = 0";
      if (word.find_first_of("STWCIN") == 0) text += " := 0";
    }
  }
  return text;
}

Pattern read_pattern(Chapter chapter, std::string_view text) {
  const bool is_value = chapter == Chapter::identities || chapter == Chapter::expression_shapes;
  const bool is_test = chapter == Chapter::conditions || chapter == Chapter::test_shapes ||
                       chapter == Chapter::plain_tests;
  std::string source = as_imp(text);
  if (is_value) source = "r := " + source;
  if (is_test) source = "if " + source + " then skip end";
  Program program = parse(source);
  const NodeId root = is_value || is_test ? program.body().child(0).id() : program.body_id;
  Pattern pattern{std::move(program), root};
  pattern.size = size(pattern.term());
  for (const Var x : pattern.program.names.all()) pattern.letters += pattern.program.names[x][0];
  for (const Op op : kOps) {
    if (is_binary(op) && !nodes_of(pattern.term(), op).empty()) pattern.operators.push_back(op);
  }
  return pattern;
}

}  // namespace

std::span<const Pattern> patterns_of(Chapter chapter) {
  static const auto all = [] {
    EnumMap<Chapter, std::vector<Pattern>, kEvery<Chapter>.size()> patterns;
    for (const Chapter c : kEvery<Chapter>) {
      for (const std::string& text : texts_of(c)) patterns[c].push_back(read_pattern(c, text));
    }
    return patterns;
  }();
  return all[chapter];
}

}  // namespace imp
