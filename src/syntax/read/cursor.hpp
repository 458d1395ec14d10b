#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "src/syntax/limits.hpp"
#include "src/syntax/read/lexer.hpp"

namespace imp {

/// Why one reading of the tokens stopped. Another reading may still fit.
struct Mismatch {
  enum class Kind : std::uint8_t {
    ordinary,
    past_limit,
    final,  // Found only once a whole construct had been read, so later than `offset` says.
  };

  std::size_t offset;
  std::string message;
  Kind kind = Kind::ordinary;
};

/// The string that a `print` shows before its value, by the command that it belongs to.
using Captions = std::map<NodeId, std::string>;

/// A place in the tokens, and the program that is being built from them.
class Cursor {
 public:
  Cursor(const Source& source, const Lexed& lexed) : source_(source), lexed_(lexed) {}

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return lexed_.tokens[std::min(at_ + ahead, lexed_.tokens.size() - 1)];
  }
  [[nodiscard]] const Token& previous() const { return lexed_.tokens[at_ == 0 ? 0 : at_ - 1]; }
  [[nodiscard]] bool at(Tok kind) const { return peek().kind == kind; }
  /// Whether this lower-case word is there, in any case. Such a word is reserved nowhere.
  [[nodiscard]] bool at_word(std::string_view word, std::size_t ahead = 0) const;
  bool accept_word(std::string_view word);
  /// Whether `:=`, `+=`, `++` or one of their kin is there.
  [[nodiscard]] bool at_assigner(std::size_t ahead = 0) const;
  /// Whether `--x` is next, and is a whole statement rather than a comment or a negation.
  [[nodiscard]] bool at_decrement() const;
  /// How far ahead the `)` is that closes the `(` at `ahead`, or else the end of the file.
  [[nodiscard]] std::size_t closing_paren(std::size_t ahead) const;
  /// Whether any token of the file is this name.
  [[nodiscard]] bool has_word(const std::string& name);
  [[nodiscard]] std::string_view whole_text() const { return source_.text; }
  [[nodiscard]] bool uses_becomes() const { return lexed_.uses_becomes; }
  [[nodiscard]] std::string_view text(const Token& token) const {
    return std::string_view(source_.text).substr(token.offset, token.length);
  }
  /// The source from the first character after `token` that is no blank, comments included.
  [[nodiscard]] std::string_view text_after(const Token& token) const;
  const Token& take() {
    const Token& token = peek();
    if (token.kind != Tok::end_of_file) ++at_;
    return token;
  }
  bool accept(Tok kind) {
    if (!at(kind)) return false;
    take();
    return true;
  }
  /// Takes `:=`, `=` or `<-`.
  bool accept_becomes();
  /// Whether anything so far was assigned with `=`.
  [[nodiscard]] bool assigns_with_equals() const { return assigns_with_equals_; }
  void expect(Tok kind, std::string_view what) {
    if (!accept(kind)) missing(what);
  }
  /// Takes a word that can be a name.
  std::string name(std::string_view what);

  [[noreturn]] void expected(std::string_view what) const;
  /// Like `expected`, for what belongs after the last token: that line is the one that lacks it.
  [[noreturn]] void missing(std::string_view what) const;
  [[noreturn]] static void fail(const Token& token, std::string message);
  void within_limit(std::size_t count, std::size_t limit, std::string_view what) const;

  /// Notes that `t` runs from `first` to the token taken last.
  Term located(Term t, const Token& first);
  Program& program() { return program_; }
  Tree& tree() { return program_.tree; }

  /// Counts one level of nesting while it lives.
  class Nesting {
   public:
    explicit Nesting(Cursor& in) : in_(in) {
      in.within_limit(++in.depth_, kMaxNesting, "levels of nesting");
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() { --in_.depth_; }

   private:
    Cursor& in_;
  };

 private:
  [[nodiscard]] std::string complaint(std::string_view what) const;

  const Source& source_;
  const Lexed& lexed_;
  Program program_;
  Names words_;  // Gathered when first asked for.
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  bool assigns_with_equals_ = false;
};

}  // namespace imp
