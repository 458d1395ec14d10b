#include "generators/shrink/shrink_text.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <span>
#include <unordered_set>
#include <utility>

#include "generators/shrink/outline.hpp"
#include "generators/text/dialect.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

std::size_t character_length(std::string_view text) {
  return std::max<std::size_t>(1, first_code_point(text).length);
}

/// The text, cut into pieces whose lengths `length_of` gives.
template <class LengthOf>
std::vector<Extent> extents_by(std::string_view text, const LengthOf& length_of) {
  std::vector<Extent> extents;
  for (std::size_t at = 0; at < text.size(); at = extents.back().end)
    extents.push_back({at, at + length_of(text.substr(at))});
  return extents;
}

std::size_t line_length(std::string_view text) {
  return std::min(text.find('\n'), text.size() - 1) + 1;
}

std::size_t token_length(std::string_view text) {
  std::size_t length = character_length(text);
  while (is_word_character(text[0]) && length < text.size() && is_word_character(text[length]))
    ++length;
  return std::min(text.find_first_not_of(" \t\r\n", length), text.size());
}

class TextShrinker {
 public:
  TextShrinker(std::string text, const std::function<bool(const std::string&)>& fails)
      : text_(std::move(text)), fails_(fails) {}

  /// A finer step costs more tests, so it is taken only where the coarser ones are stuck.
  std::string shrink() {
    constexpr auto kSteps = std::array{&TextShrinker::drop_statements, &TextShrinker::open_blocks,
                                       &TextShrinker::drop_lines,      &TextShrinker::drop_tokens,
                                       &TextShrinker::drop_neighbours, &TextShrinker::shorten_words,
                                       &TextShrinker::drop_characters, &TextShrinker::drop_pairs};
    for (std::size_t step = 0; step < kSteps.size();) {
      const std::size_t before = text_.size();
      (this->*kSteps.at(step))();
      step = text_.size() < before ? 0 : step + 1;
    }
    return std::move(text_);
  }

 private:
  bool accepts(std::string text) {
    if (text.size() >= text_.size() || !tried_.insert(std::hash<std::string>()(text)).second ||
        !fails_(text))
      return false;
    text_ = std::move(text);
    return true;
  }

  [[nodiscard]] std::string without(std::span<const Extent> extents) const {
    std::string text;
    std::size_t at = 0;
    for (const Extent& extent : extents) {
      text.append(text_, at, extent.begin - at);
      at = extent.end;
    }
    return text.append(text_, at);
  }

  [[nodiscard]] std::string with(Extent extent, std::string_view replacement) const {
    return std::string(text_).replace(extent.begin, extent.end - extent.begin, replacement);
  }

  /// Delta debugging: halves, then quarters, and so on. It goes backwards, so that what it takes
  /// away leaves the extents still to be tried where they are.
  void drop(std::vector<Extent> extents) {
    for (std::size_t length = (extents.size() + 1) / 2; length > 0;
         length = length == 1 ? 0 : (length + 1) / 2) {
      for (std::size_t end = extents.size(); end > 0;) {
        const std::size_t begin = end - std::min(end, length);
        const std::size_t before = text_.size();
        if (accepts(without(std::span(extents).subspan(begin, end - begin)))) {
          const auto later = extents.erase(extents.begin() + std::ptrdiff_t(begin),
                                           extents.begin() + std::ptrdiff_t(end));
          for (Extent& extent : std::span(later, extents.end()))
            extent = {extent.begin - (before - text_.size()), extent.end - (before - text_.size())};
        }
        end = begin;
      }
    }
  }

  void drop_statements() {
    for (std::size_t depth = 0;; ++depth) {
      Outline outline = outline_of(text_);
      if (depth >= outline.statements.size()) return;
      drop(std::move(outline.statements[depth]));
      // What is left at this depth often matters only for one block inside it.
      outline = outline_of(text_);
      if (!outline.blocks.empty() && open(outline.blocks.front())) return;
    }
  }

  bool open(const Outline::Block& block) {
    return std::ranges::any_of(block.parts, [&](Extent part) {
      const std::string inside = text_.substr(part.begin, part.end - part.begin);
      return accepts(inside) || accepts(with(block.whole, inside));
    });
  }

  /// Puts a part of a block in its place, or else a single token.
  void open_blocks() {
    Outline outline = outline_of(text_);
    for (std::size_t i = 0; i < outline.blocks.size();) {
      const Outline::Block& block = outline.blocks[i];
      if (open(block) ||
          accepts(with(block.whole, text_[block.whole.begin] == '(' ? "0" : "skip "))) {
        outline = outline_of(text_);
      } else {
        ++i;
      }
    }
  }

  void drop_lines() { drop(extents_by(text_, line_length)); }
  void drop_tokens() { drop(extents_by(text_, token_length)); }
  void drop_characters() { drop(extents_by(text_, character_length)); }

  /// Such as an operator with its operand, which halving can split.
  void drop_neighbours() {
    for (const std::size_t length : {2U, 3U, 4U, 5U}) {
      std::vector<Extent> tokens = extents_by(text_, token_length);
      for (std::size_t i = 0; i + length <= tokens.size();) {
        if (accepts(without(std::span(tokens).subspan(i, length)))) {
          tokens = extents_by(text_, token_length);
        } else {
          ++i;
        }
      }
    }
  }

  /// A name must change everywhere at once.
  void shorten_words() {
    std::set<std::string> words;
    for (const std::string_view token : rough_tokens(text_)) words.emplace(trimmed(token));
    char letter = 'a';
    for (const std::string& word : words) {
      while (letter < 'z' && words.contains({letter})) ++letter;
      if (word.size() < 2 || !is_word_character(word[0])) continue;
      std::string text;
      for (const std::string_view token : rough_tokens(text_))
        text += trimmed(token) == word ? letter + std::string(token.substr(word.size())) : token;
      if (accepts(std::move(text)) && letter < 'z') ++letter;
    }
  }

  /// Two tokens far apart, such as quotes. There are many pairs, so only in a short text.
  void drop_pairs() {
    constexpr std::size_t kMostTokens = 14;
    const std::vector<Extent> tokens = extents_by(text_, token_length);
    for (std::size_t i = 0; i < tokens.size() && tokens.size() <= kMostTokens; ++i) {
      for (std::size_t j = i + 2; j < tokens.size(); ++j) {
        if (accepts(without(std::array{tokens[i], tokens[j]}))) return;
      }
    }
  }

  std::string text_;
  const std::function<bool(const std::string&)>& fails_;
  std::unordered_set<std::size_t> tried_;
};

}  // namespace

std::vector<std::string_view> rough_tokens(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (const Extent extent : extents_by(text, token_length))
    tokens.push_back(text.substr(extent.begin, extent.end - extent.begin));
  return tokens;
}

std::string shrink_text(std::string text, const std::function<bool(const std::string&)>& fails) {
  return TextShrinker(std::move(text), fails).shrink();
}

}  // namespace imp
