#include "generators/shrink/outline.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "generators/shrink/shrink_text.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

class Outliner {
 public:
  explicit Outliner(std::string_view text) {
    for (const std::string_view token : rough_tokens(text)) {
      words_.push_back(lower_case(trimmed(token)));
      offsets_.push_back(offsets_.back() + token.size());
    }
    partners_.resize(words_.size());
    pair_up();
  }

  Outline outline() {
    // A stack of its own, since a text may nest as deeply as it is long.
    std::vector<Level> open = {{}};
    for (std::size_t i = 0; i < words_.size(); ++i) {
      Level& level = open.back();
      if (open.size() > 1 && i == level.closer) {
        end_part(open, i);
        open.pop_back();
        if (words_[i] == "}" && !is_next(i, {"else", ";"})) end_statement(open, i + 1);
      } else if (partners_[i]) {
        open.push_back({outline_.blocks.size(), *partners_[i], i + 1, i + 1});
        outline_.blocks.push_back({{offsets_[i], offsets_[*partners_[i] + 1]}, {}});
      } else if (open.size() > 1 && is_among(words_[i], {"then", "else", "do"})) {
        end_part(open, i);
      } else if (words_[i] == ";" && !is_next(i, {";"})) {
        end_statement(open, i + 1);
      }
    }
    end_statement(open, words_.size());
    return std::move(outline_);
  }

 private:
  /// A block that is being read. All but the first are numbers of tokens.
  struct Level {
    std::size_t block = 0;
    std::size_t closer = 0;
    std::size_t part = 0;
    std::size_t statement = 0;
  };

  [[nodiscard]] bool is_next(std::size_t i, std::initializer_list<std::string_view> words) const {
    return i + 1 < words_.size() && is_among(words_[i + 1], words);
  }

  /// An `if` that no word closes, as in C, ends with the brackets round it.
  void pair_up() {
    std::vector<std::size_t> open;
    const auto is_bracket = [&](std::size_t i) { return is_among(words_[i], {"(", "{", "["}); };
    for (std::size_t i = 0; i < words_.size(); ++i) {
      if (is_bracket(i) || is_among(words_[i], {"if", "test", "while", "begin"})) open.push_back(i);
      const bool closes_bracket = is_among(words_[i], {")", "}", "]"});
      while (closes_bracket && !open.empty() && !is_bracket(open.back())) open.pop_back();
      const bool closes_word = is_among(words_[i], {"end", "done", "fi", "od", "endif", "wend"});
      if (open.empty() || !(closes_bracket || (closes_word && !is_bracket(open.back())))) continue;
      partners_[open.back()] = i;
      open.pop_back();
    }
  }

  void end_statement(std::vector<Level>& open, std::size_t end) {
    const std::size_t begin = std::exchange(open.back().statement, end);
    if (begin >= end) return;
    outline_.statements.resize(std::max(outline_.statements.size(), open.size()));
    outline_.statements[open.size() - 1].push_back({offsets_[begin], offsets_[end]});
  }

  void end_part(std::vector<Level>& open, std::size_t end) {
    end_statement(open, end);
    Level& level = open.back();
    outline_.blocks[level.block].parts.push_back({offsets_[level.part], offsets_[end]});
    level.part = level.statement = end + 1;
  }

  std::vector<std::string> words_;
  std::vector<std::size_t> offsets_ = {0};
  std::vector<std::optional<std::size_t>> partners_;
  Outline outline_;
};

}  // namespace

Outline outline_of(std::string_view text) { return Outliner(text).outline(); }

}  // namespace imp
