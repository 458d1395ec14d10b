#include "src/c/unit.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace imp::c {
namespace {

/// The parts between the commas that are in no bracket.
std::vector<TokenSpan> between_commas(TokenSpan tokens) {
  std::vector<TokenSpan> parts;
  std::size_t begin = 0;
  for (std::size_t i = 0; i <= tokens.size(); ++i) {
    if (i == tokens.size() || tokens[i].is(",")) {
      if (i > begin) parts.push_back(tokens.subspan(begin, i - begin));
      begin = i + 1;
    } else if (tokens[i].is_any({"(", "[", "{"})) {
      i = std::min(partner_of(tokens, i), tokens.size() - 1);
    }
  }
  return parts;
}

[[noreturn]] void refuse_as_not_c(const Token& at, std::string message) {
  throw Refusal{at.offset, std::move(message), Refusal::Kind::not_c};
}

class UnitReader {
 public:
  UnitReader(const Tokens& tokens, Int greatest) : tokens_(tokens), unit_{std::move(greatest)} {}

  Unit read() {
    while (tokens_[at_].kind != TokenKind::end) external();
    for (Global& global : unit_.globals)
      global.may_vary &= !global.is_defined || is_changed(global);
    return std::move(unit_);
  }

 private:
  /// Takes a bracket, with all that is in it.
  TokenSpan group() {
    const std::size_t close = partner_of(tokens_, at_);
    if (close == tokens_.size()) refuse_as_not_c(tokens_[at_], "this bracket is never closed");
    const std::size_t open = std::exchange(at_, close + 1);
    return TokenSpan(tokens_).subspan(open, at_ - open);
  }

  void attribute() {
    if (!tokens_[++at_].is("(")) refuse_as_not_c(tokens_[at_], "expected '('");
    for (const Token& word : group()) {
      const std::size_t first = std::min(word.text.find_first_not_of('_'), word.text.size());
      const Token bare{word.kind, word.text.substr(first, word.text.find('_', first) - first)};
      if (word.kind == TokenKind::word &&
          !bare.is_any({"nothrow", "leaf", "noreturn", "unused", "noinline", "always", "nonnull",
                        "malloc", "format", "printf", "warn", "const", "pure", "used",
                        "deprecated"}))
        refuse(word, fmt::format("the attribute '{}' is not supported", word.text));
    }
  }

  void external() {
    Tokens head;
    for (;;) {
      const Token& token = tokens_[at_];
      if (token.kind == TokenKind::end) refuse_as_not_c(token, "expected ';'");
      if (token.kind == TokenKind::annotation)
        refuse(token, "an annotation outside a function, such as a contract, is not supported");
      if (token.is("__attribute__")) {
        attribute();
      } else if (token.is("{") && !head.empty() && head.back().is(")")) {
        function(head, group());
        return;
      } else if (token.is_any({"(", "[", "{"})) {
        const TokenSpan inside = group();
        head.insert(head.end(), inside.begin(), inside.end());
      } else if (++at_; token.is(";")) {
        break;
      } else if (!token.is("__extension__")) {
        head.push_back(token);
      }
    }
    if (!head.empty()) declaration(head);
  }

  [[nodiscard]] bool is_type(const Token& token) const {
    return is_specifier(token) || unit_.int_names.contains(token.text);
  }

  void function(TokenSpan head, TokenSpan body) {
    const auto open =
        std::size_t(std::ranges::find_if(head, [](const Token& token) { return token.is("("); }) -
                    head.begin());
    if (open == 0 || open == head.size() || head[open - 1].kind != TokenKind::word ||
        head[open - 1].is_any({"if", "while", "for"}))
      refuse_as_not_c(head[0], "expected a declaration");
    const bool is_plain = partner_of(head, open) + 1 == head.size();
    Function f{head[open - 1],
               is_plain ? type_of(head.first(open - 1), unit_.int_names) : Type::other,
               {},
               Tokens(body.begin(), body.end())};
    if (unit_.function(f.name.text) != nullptr)
      refuse(f.name, fmt::format("'{}' is defined twice", f.name.text));
    f.body.push_back({TokenKind::end, "", body.back().offset});
    for (const TokenSpan words : between_commas(head.subspan(open + 1, head.size() - open - 2))) {
      if (words.size() != 1 || !words[0].is("void")) f.parameters.push_back(parameter(words));
    }
    unit_.functions.push_back(std::move(f));
  }

  [[nodiscard]] Parameter parameter(TokenSpan words) const {
    const Token& last = words.back();
    if (words.size() > 1 && last.kind == TokenKind::word && !is_type(last))
      return {last.text, type_of(words.first(words.size() - 1), unit_.int_names) == Type::int_};
    // The name may hide a global, so it must be found in `int (*f)(int)` and `T a[N]` too.
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (words[i].kind == TokenKind::word && !is_type(words[i]) &&
          (i + 1 == words.size() || words[i + 1].is_any({"[", ")"}) ||
           (i > 0 && words[i + 1].is("("))))
        return {words[i].text, false};
    }
    return {"", false};
  }

  void declaration(TokenSpan head) {
    const TokenSpan specifiers(
        head.begin(), std::ranges::find_if(head, [&](const Token& t) { return !is_type(t); }));
    if (specifiers.empty() &&
        (head.size() < 2 || !(head[1].kind == TokenKind::word || head[1].is("*"))))
      refuse_as_not_c(head[0], "expected a declaration");
    const auto says = [&](std::string_view word) {
      return std::ranges::any_of(specifiers, [&](const Token& t) { return t.is(word); });
    };
    const TokenSpan rest = head.subspan(specifiers.size());
    const bool is_int = !specifiers.empty() && type_of(specifiers, unit_.int_names) == Type::int_ &&
                        (rest.size() < 2 || (rest[1].kind != TokenKind::word && !rest[1].is("*")));
    for (const TokenSpan words : between_commas(rest)) {
      if (!is_int || words[0].kind != TokenKind::word || (words.size() > 1 && !words[1].is("="))) {
        for (const Token& word : words) unit_.other_names.insert(word.text);
      } else if (says("typedef")) {
        unit_.int_names.insert(words[0].text);
      } else {
        Global& global = global_named(words[0]);
        global.is_defined |= !says("extern") || words.size() > 1;
        global.may_vary &= !says("const") || !global.is_defined;
        if (words.size() == 1) continue;
        global.initial.assign(words.begin() + 2, words.end());
        global.initial.push_back({TokenKind::end, "", words.back().offset});
      }
    }
  }

  Global& global_named(const Token& name) {
    const auto known = std::ranges::find_if(
        unit_.globals, [&](const Global& global) { return global.name.text == name.text; });
    return known == unit_.globals.end() ? unit_.globals.emplace_back(Global{name}) : *known;
  }

  /// By the tokens alone, since not every function can be parsed. It errs towards yes.
  [[nodiscard]] bool is_changed(const Global& global) const {
    const auto changes = [&](const Tokens& tokens, bool is_body) {
      for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
        if (!tokens[i].is(global.name.text)) continue;
        std::size_t before = i - 1;
        std::size_t after = i + 1;
        while (before > 0 && tokens[before].is("(")) --before;
        while (tokens[after].is(")")) ++after;
        const Token& next = tokens[after];
        const bool is_assigned =
            next.is_any({"++", "--"}) || (next.text.ends_with('=') && !is_comparison(next));
        if (tokens[before].is_any({"++", "--", "&"}) || (is_body && is_assigned)) return true;
      }
      return false;
    };
    return changes(tokens_, false) || std::ranges::any_of(unit_.functions, [&](const Function& f) {
             return changes(f.body, true);
           });
  }

  const Tokens& tokens_;
  std::size_t at_ = 0;
  Unit unit_;
};

}  // namespace

const Function* Unit::function(std::string_view name) const {
  const auto found =
      std::ranges::find_if(functions, [&](const Function& f) { return f.name.text == name; });
  return found == functions.end() ? nullptr : &*found;
}

Unit read_unit(const Tokens& tokens, Int greatest) {
  return UnitReader(tokens, std::move(greatest)).read();
}

bool defines_a_function(const Tokens& tokens) {
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    if (tokens[i].kind != TokenKind::word || !tokens[i + 1].is("(")) continue;
    std::size_t type = i;
    while (type > 0 && tokens[type - 1].is("*")) --type;
    const bool has_type =
        type > 0 && (is_specifier(tokens[type - 1]) || tokens[type - 1].text.ends_with("_t"));
    if (!has_type && !tokens[i].is("main")) continue;
    const std::size_t close = partner_of(tokens, i + 1);
    if (close == tokens.size()) return false;
    if (tokens[close + 1].is("{")) return true;
  }
  return false;
}

}  // namespace imp::c
