#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "generators/text/spoil.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

enum class Slip : std::uint8_t {
  lost_bracket,
  extra_bracket,
  lost_operand,
  lost_closer,
  stray,
  bad_literal,
  bad_target
};

/// Of the tokens that pass `fits`, the one with the least hash. It stays so when others go.
template <class Fits>
std::optional<std::size_t> chosen_token(const TextTokens& tokens, const TextStyle& style,
                                        const Fits& fits) {
  std::optional<std::size_t> chosen;
  std::uint64_t least = UINT64_MAX;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (!fits(i)) continue;
    const std::string context = (i == 0 ? "" : tokens[i - 1].kind()) + " " + tokens[i].kind();
    if (const std::uint64_t hash = style.rng_for(context).next(); hash < least) {
      least = hash;
      chosen = i;
    }
  }
  return chosen;
}

/// `a * - b` and `x := + 1` are right in many dialects, and the next line may supply an operand.
bool is_missed(const TextTokens& tokens, std::size_t i, const Dialect& dialect) {
  if (tokens[i].role == TokenRole::target) return dialect.is_free_form;
  if (tokens[i].role != TokenRole::operand) return false;
  if (i + 1 == tokens.size()) return dialect.is_free_form;
  const TextToken& next = tokens[i + 1];
  return next.role != TokenRole::sign && (dialect.is_free_form || next.gap != Gap::line) &&
         next.text != "," && tokens[i - 1].text != ",";
}

/// Many dialects end a whole chain of `else if` with one word.
bool has_else_if(const TextTokens& tokens, const Dialect& dialect) {
  return std::ranges::adjacent_find(tokens, [&](const TextToken& a, const TextToken& b) {
           return lower_case(a.text) == "else" && dialect.notation[Op::if_].starts_with(b.text);
         }) != tokens.end();
}

/// Marks that no dialect of IMP has a use for, unless this one does.
std::vector<std::string> stray_marks(const Dialect& dialect) {
  std::vector<std::string> marks = {"@", "$", "?", "`", "\"", "§"};
  std::erase_if(marks, [&](const std::string& mark) {
    const auto has_it = [&](const std::string& s) { return s.find(mark) != std::string::npos; };
    return has_it(dialect.notation.comment) || std::ranges::any_of(dialect.symbols, has_it);
  });
  marks.emplace_back(")");
  return marks;
}

/// The zero byte shows a parser that takes it for the end.
std::string trailing_text(const Dialect& dialect, Rng& rng) {
  std::vector<std::string> texts = stray_marks(dialect);
  texts.insert(texts.end(), {"(", "}", "*", std::string("\0)", 2)});
  if (!dialect.is_free_form) return rng.pick(texts);
  texts.insert(texts.end(), {"0", "q"});
  for (const Op op : {Op::if_, Op::while_}) {
    const std::string& pattern = dialect.notation[op];
    const std::string last = pattern.substr(pattern.find_last_of(" \n") + 1);
    if (std::ranges::count(dialect.words, last) > 0) texts.push_back(last);
  }
  return rng.pick(texts);
}

}  // namespace

void make_slip(TextTokens& tokens, const Dialect& dialect, const TextStyle& style) {
  Rng rng = style.rng_for("slip");
  const auto slip = rng.choose<Slip>({{Slip::lost_bracket, 3},
                                      {Slip::extra_bracket, 3},
                                      {Slip::lost_operand, 5},
                                      {Slip::lost_closer, 3},
                                      {Slip::stray, 3},
                                      {Slip::bad_literal, 1},
                                      {Slip::bad_target, 1}});
  const std::string trailing = trailing_text(dialect, rng);
  const std::string added = slip == Slip::stray
                                ? rng.pick(stray_marks(dialect))
                                : rng.pick(std::array{"(", "(", ")", ")", "{", "}"});
  const std::optional<std::size_t> place = chosen_token(tokens, style, [&](std::size_t i) {
    if (slip == Slip::lost_bracket) return tokens[i].is_bracket();
    if (slip == Slip::lost_closer)
      return tokens[i].role == TokenRole::closer && !has_else_if(tokens, dialect);
    if (slip == Slip::bad_literal) return tokens[i].kind() == "0";
    if (slip == Slip::bad_target) return tokens[i].role == TokenRole::target;
    return slip != Slip::lost_operand || is_missed(tokens, i, dialect);
  });
  if (!place || rng.percent(15)) {
    tokens.push_back({.text = trailing, .spot = {NodeId::none, 2}});
    return;
  }
  auto at = tokens.begin() + std::ptrdiff_t(*place);
  if (slip == Slip::bad_literal || slip == Slip::bad_target) {
    at->text = slip == Slip::bad_target ? "3" : at->text + rng.pick(std::array{".2.3", "@", "`"});
    return;
  }
  if (slip == Slip::extra_bracket || slip == Slip::stray) {
    at = tokens.insert(at, {.text = added, .spot = {NodeId::none, 2}}) + 1;
  } else {
    at = tokens.erase(at);
  }
  if (at != tokens.end()) at->gap = std::max(at->gap, Gap::blank);
}

}  // namespace imp
