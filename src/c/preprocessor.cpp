#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "src/c/expressions.hpp"
#include "src/c/tokens.hpp"
#include "src/support/text.hpp"

namespace imp::c {
namespace {

/// Whether the compiler or a standard header may define it, so that we cannot say.
bool may_be_predefined(const std::string& name) {
  return name != "__cplusplus" &&
         std::ranges::any_of(
             std::initializer_list<const char*>{
                 "_*", "linux", "unix", "*_MAX", "*_MIN", "*_BIT", "M_*", "EXIT_*", "EOF", "NULL",
                 "BUFSIZ", "E[DR]*", "SEEK_*", "PRI[dux]*", "assert", "bool", "*_ENDIAN", "std*"},
             [&](const char* pattern) { return matches(pattern, name); });
}

class Preprocessor {
 public:
  Preprocessor(const Int& greatest, const Includer& includer)
      : greatest_(greatest), includer_(includer) {}

  Tokens whole(const Tokens& tokens) {
    file(tokens);
    out_.push_back(tokens.back());
    return std::move(out_);
  }

 private:
  struct Macro {
    Tokens body;
    bool takes_arguments = false;
  };
  struct Conditional {
    Token start;
    bool is_active;
    bool is_settled;  // No later branch is taken.
  };

  void file(TokenSpan tokens) {
    std::vector<Conditional> open;
    while (tokens[0].kind != TokenKind::end) {
      const auto next = std::find_if(tokens.begin() + 1, tokens.end(), [](const Token& token) {
        return token.starts_line || token.kind == TokenKind::end;
      });
      const TokenSpan line(tokens.begin(), next);
      tokens = tokens.subspan(line.size());
      const bool is_active = open.empty() || open.back().is_active;
      if (!line[0].is("#")) {
        if (is_active) expand(line, nullptr, out_);
      } else if (line.size() > 1 && !conditional(line.subspan(1), open) && is_active) {
        directive(line.subspan(1));
      }
    }
    if (!open.empty()) refuse(open.back().start, "this conditional has no #endif");
  }

  bool conditional(TokenSpan line, std::vector<Conditional>& open) {
    const Token& word = line[0];
    if (word.is_any({"if", "ifdef", "ifndef"})) {
      const bool is_reached = open.empty() || open.back().is_active;
      const bool is_taken = is_reached && holds(line);
      open.push_back({word, is_taken, is_taken || !is_reached});
      return true;
    }
    if (word.is_any({"elifdef", "elifndef"})) refuse(word, "#" + word.text + " is not supported");
    if (!word.is_any({"elif", "else", "endif"})) return false;
    if (open.empty()) refuse(word, fmt::format("#{} has no #if", word.text));
    Conditional& last = open.back();
    if (word.is("endif")) {
      open.pop_back();
    } else {
      last.is_active = !last.is_settled && (word.is("else") || holds(line));
      last.is_settled |= last.is_active;
    }
    return true;
  }

  [[nodiscard]] bool is_defined(const Token& name) const {
    if (name.kind != TokenKind::word) refuse(name, "expected the name of a macro");
    if (macros_.contains(name.text)) return true;
    if (may_be_predefined(name.text))
      refuse(name, fmt::format("whether '{}' is defined depends on the compiler", name.text));
    return false;
  }

  bool holds(TokenSpan line) {
    if (line.size() < 2) refuse(line[0], "the condition is missing");
    if (line[0].is_any({"ifdef", "ifndef"})) return is_defined(line[1]) == line[0].is("ifdef");
    Tokens tokens;
    for (std::size_t i = 1; i < line.size(); ++i) {
      if (!line[i].is("defined") || i + 1 == line.size()) {
        expand(line.subspan(i, 1), nullptr, tokens);
        continue;
      }
      const bool has_brackets = i + 3 < line.size() && line[i + 1].is("(") && line[i + 3].is(")");
      const Token& name = line[i + (has_brackets ? 2 : 1)];
      tokens.push_back({TokenKind::number, is_defined(name) ? "1" : "0", name.offset});
      i += has_brackets ? 3 : 1;
    }
    for (Token& token : tokens) {
      if (token.kind == TokenKind::word && !is_defined(token))
        token = {TokenKind::number, "0", token.offset};
    }
    tokens.push_back({TokenKind::end, "", line.back().offset});
    return constant_value(tokens, greatest_) != 0;
  }

  void directive(TokenSpan line) {
    const Token& word = line[0];
    if (word.is("pragma") && line.size() == 2 && line[1].is("once")) return;
    if (!word.is_any({"include", "define", "undef"}))
      refuse(word, fmt::format("#{} is not supported", abbreviated(word.text, 40)));
    if (line.size() < 2) refuse(word, fmt::format("#{} needs a name", word.text));
    if (std::ranges::count(line, TokenKind::annotation, &Token::kind) > 0)
      refuse(word, "an annotation in a directive is not supported");
    const Token& name = line[1];
    if (word.is("include")) {
      include(line.subspan(1));
    } else if (word.is("undef")) {
      macros_.erase(name.text);
    } else if (name.is("NDEBUG")) {
      refuse(name, "NDEBUG is not supported, as it would switch the assertions off");
    } else {
      macros_[name.text] = {Tokens(line.begin() + 2, line.end()),
                            line.size() > 2 && line[2].is("(") && !line[2].follows_blank};
    }
  }

  void include(TokenSpan name) {
    constexpr std::size_t kMostFiles = 200;
    std::string header;
    for (const Token& token : name) header += token.text;
    if (header.size() < 3 || (name[0].kind != TokenKind::string && !name[0].is("<")))
      refuse(name[0], "expected the name of a header");
    header = header.substr(1, header.size() - 2);
    const std::optional<std::string> text = name[0].is("<") ? std::nullopt : includer_(header);
    if (!text) {
      standard_header(name[0], header);
      return;
    }
    if (++files_ > kMostFiles) refuse(name[0], "too many files are included");
    try {
      Tokens tokens = lex(*text);
      for (Token& token : tokens) token.offset = name[0].offset;
      file(tokens);
    } catch (const Refusal& inside) {
      refuse(name[0], fmt::format("in {}: {}", header, inside.message));
    }
  }

  /// Any other name from these is unknown, and is refused where it is used.
  void standard_header(const Token& at, const std::string& header) {
    static const std::set<std::string> known = {"assert.h",   "ctype.h",  "errno.h",  "float.h",
                                                "inttypes.h", "limits.h", "math.h",   "stdarg.h",
                                                "stdbool.h",  "stddef.h", "stdint.h", "stdio.h",
                                                "stdlib.h",   "string.h", "time.h",   "unistd.h"};
    if (!known.contains(header))
      refuse(at,
             fmt::format("the header '{}' is neither beside the file nor a standard one", header));
    const auto define = [&](const char* name, const std::string& text) {
      Tokens body = lex(text);
      body.pop_back();
      macros_[name] = {body};
    };
    if (header == "limits.h") {
      define("INT_MAX", greatest_.str());
      define("INT_MIN", fmt::format("(-{} - 1)", greatest_.str()));
    } else if (header == "stdbool.h") {
      define("true", "1");
      define("false", "0");
    } else if (header == "stdlib.h") {
      define("EXIT_SUCCESS", "0");
      define("EXIT_FAILURE", "1");
    }
  }

  /// A macro is not expanded inside itself.
  void expand(TokenSpan tokens, const Token* use, Tokens& into) {
    constexpr std::size_t kMostTokens = 4'000'000;
    constexpr std::size_t kMostDepth = 200;
    for (const Token& token : tokens) {
      const Token& at = use == nullptr ? token : *use;
      if (++work_ > kMostTokens || expanding_.size() > kMostDepth)
        refuse(at, "the macros expand to too much");
      if (token.is("_Pragma")) refuse(at, "_Pragma is not supported");
      const auto macro = token.kind == TokenKind::word ? macros_.find(token.text) : macros_.end();
      if (macro == macros_.end() || expanding_.contains(token.text)) {
        into.emplace_back(token).offset = at.offset;
      } else if (macro->second.takes_arguments) {
        refuse(at,
               fmt::format("'{}' is a macro with arguments, which is not supported", token.text));
      } else {
        expanding_.insert(token.text);
        expand(macro->second.body, &at, into);
        expanding_.erase(token.text);
      }
    }
  }

  const Int& greatest_;
  const Includer& includer_;
  std::map<std::string, Macro> macros_;
  std::set<std::string> expanding_;
  std::size_t files_ = 0;
  std::size_t work_ = 0;
  Tokens out_;
};

}  // namespace

Tokens preprocess(const Tokens& tokens, const Int& greatest, const Includer& includer) {
  return Preprocessor(greatest, includer).whole(tokens);
}

}  // namespace imp::c
