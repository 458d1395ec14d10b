#include "generators/text/layout.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "src/support/text.hpp"

namespace imp {
namespace {

class Spacer {
 public:
  Spacer(const Dialect& dialect, TextStyle& style) : dialect_(dialect), style_(style) {}

  std::string write(const TextTokens& tokens) {
    start();
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      if (i > 0) between(tokens[i - 1], tokens[i]);
      text_ += tokens[i].text;
    }
    end(tokens.empty() ? "" : tokens.back().text);
    return std::move(text_);
  }

 private:
  bool uses(Variation variation) { return style_.uses(variation, spot_, context_); }

  void start() {
    spot_ = {NodeId::none, 0};
    context_ = kStartOfText;
    if (uses(Variation::comments)) {
      comment("");
      line_end();
    } else if (uses(Variation::blank_lines)) {
      line_end();
    }
    if (dialect_.is_free_form) blanks("");
  }

  void between(const TextToken& last, const TextToken& next) {
    spot_ = next.spot;
    context_ = last.kind() + " " + next.kind();
    const bool ends_line = next.gap == Gap::line && !uses(Variation::joined_lines);
    if (uses(ends_line ? Variation::comments : Variation::inner_comments)) {
      comment(last.text);
    } else if (ends_line || uses(Variation::line_breaks)) {
      blanks("");
    } else {
      blanks(next.gap == Gap::none || touches(last.text, next.text) ? "" : " ");
      return;
    }
    line_end();
    if (uses(Variation::blank_lines)) line_end();
    if (ends_line) text_.append(next.indent, ' ');
  }

  void end(std::string_view last) {
    spot_ = {NodeId::none, 1};
    context_ = kEndOfText;
    if (uses(Variation::comments)) {
      if (uses(Variation::blank_lines)) line_end();
      comment(text_.ends_with('\n') ? "" : last);
    } else {
      if (uses(Variation::blank_lines)) line_end();
      if (dialect_.is_free_form || !text_.ends_with('\n')) blanks("");
    }
    if (!uses(Variation::bare_end)) line_end();
  }

  void blanks(std::string_view plain) {
    text_ += uses(Variation::tabs) ? "\t" : plain;
    if (uses(Variation::blanks)) text_ += ' ';
  }

  void line_end() { text_ += uses(Variation::crlf) ? "\r\n" : "\n"; }

  void comment(std::string_view last) {
    const std::string& marker = dialect_.notation.comment;
    if (!last.empty() &&
        (marker.empty() || !can_touch(last, marker) || !uses(Variation::tight_comments)))
      text_ += ' ';
    if (uses(Variation::comment_runs)) {
      text_ += marker + remark();
      line_end();
    }
    text_ += marker + remark();
    if (uses(Variation::accents)) text_ += " é→😀";
  }

  /// None ends in a backslash, which joins lines in C.
  [[nodiscard]] std::string remark() const {
    const std::array<std::string, kRemarks> remarks = {"",
                                                       " ok",
                                                       " ok ) " + joined(dialect_.words, " "),
                                                       "ok",
                                                       " ok;",
                                                       " ok " + dialect_.notation.comment + " ok",
                                                       " ok's",
                                                       " \"ok",
                                                       " ok ( {",
                                                       " ok */ *) /* (*",
                                                       " ok\t\\n #ok",
                                                       " " + std::string(300, 'k')};
    return remarks.at(style_.remark);
  }

  bool touches(std::string_view last, std::string_view next) {
    const bool has_minus = last.ends_with('-') || next.starts_with('-');
    return can_touch(last, next) && uses(has_minus ? Variation::tight_minus : Variation::tight);
  }

  /// A lexer takes the longest token that it can, and many know `--`, `{-` and `(*`.
  [[nodiscard]] bool can_touch(std::string_view last, std::string_view next) const {
    const char a = last.back();
    const char b = next.front();
    if (is_word_character(a) || is_word_character(b))
      return is_word_character(a) != is_word_character(b);
    const std::string pair = {a, b};
    if (a == b) return std::string_view("(){}[]").find(a) != std::string_view::npos;
    const auto has_pair = [&](const std::string& s) { return s.find(pair) != std::string::npos; };
    return pair != "{-" && pair != "(*" && !has_pair(dialect_.notation.comment) &&
           std::ranges::none_of(dialect_.symbols, has_pair);
  }

  const Dialect& dialect_;
  TextStyle& style_;
  std::string text_;
  Spot spot_;
  std::string context_;
};

}  // namespace

std::string laid_out(const TextTokens& tokens, const Dialect& dialect, TextStyle& style) {
  return Spacer(dialect, style).write(tokens);
}

}  // namespace imp
