#include "src/syntax/parse_command.hpp"

#include <fmt/core.h>

#include "src/syntax/parse_expression.hpp"
#include "src/syntax/text.hpp"

namespace imp {
namespace {

/// What other languages mean by a statement that begins with `word`, if IMP lacks it.
std::string_view missing_feature(const std::string& word) {
  const auto among = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, word) > 0;
  };
  if (among({"proc", "procedure", "function", "func", "fun", "fn", "def", "void", "call",
             "return"})) {
    return "procedures are";
  }
  if (among({"read", "input", "scanf", "readln"})) return "input by 'read' is";
  if (among({"array"})) return "arrays are";
  if (among({"for", "repeat", "until", "loop"})) return "loops other than 'while' are";
  if (among({"break", "continue", "goto", "exit", "halt", "abort"})) return "jumps are";
  if (among({"bool", "float", "string", "char", "double"})) return "types other than integers are";
  return "";
}

class CommandParser {
 public:
  CommandParser(Reading reading, const Source& source, const Lexed& lexed, const Grammar& grammar)
      : reading_(reading), in_(source, lexed), terms_(in_, grammar) {}

  Parse parse() {
    while (in_.accept(Tok::predicate)) {
      terms_.predicate_definition();
      in_.expect(Tok::semicolon, "';' after the predicate");
    }
    Block top{Tok::end_of_file};
    if (at_annotation()) in_.program().set_pre(annotation());
    statements(top);
    if (!in_.at(Tok::end_of_file))
      in_.expected(top.parts.empty() ? "a statement" : "';' or the end of the file");
    if (top.ends_in_annotation) {
      in_.program().set_post(top.parts.back().operand());
      top.parts.pop_back();
    }
    if (top.parts.empty() && in_.program().declared == VarSet()) in_.expected("a statement");
    in_.program().set_body(in_.tree().sequence(top.parts));
    return {std::move(in_.program()), misleading_};
  }

 private:
  struct Block {
    Tok closer;
    const Token* opener = nullptr;  // The `if` or `while`, where a keyword closes the block.
    std::vector<Term> parts = {};
    bool ends_in_annotation = false;
  };

  [[nodiscard]] bool at_block_end() const {
    constexpr std::array kEnds = {Tok::end_of_file, Tok::close_paren, Tok::close_brace,
                                  Tok::end,         Tok::end_if,      Tok::end_while,
                                  Tok::else_,       Tok::else_if};
    return std::ranges::count(kEnds, in_.peek().kind) > 0;
  }

  void statements(Block& block) {
    std::uint16_t margin = in_.peek().column;
    const bool is_indented =
        block.opener != nullptr && in_.peek().starts_line && margin > block.opener->line_indent;
    while (!at_block_end()) {
      const Token& first = in_.peek();
      block.ends_in_annotation = at_annotation();
      if (block.ends_in_annotation) {
        block.parts.push_back(assertion_of(annotation(), first));
        in_.accept(Tok::semicolon);
        continue;
      }
      check_not_inside_open_body(first, margin);
      if (is_indented) check_inside_closed_body(first, *block.opener);
      if (first.starts_line) margin = first.column;
      statement(block.parts);
      const bool needs_separator = in_.previous().kind != Tok::close_brace && !at_annotation();
      if (!in_.accept(Tok::semicolon) && needs_separator) break;
      while (in_.accept(Tok::semicolon)) {
      }
    }
  }

  // Layout: it never chooses a reading, but it can cast doubt on one.

  void doubt(const Token& token, std::string message) {
    if (!misleading_) misleading_ = Mismatch{token.offset, std::move(message)};
  }

  static std::string_view noun(const Token& opener) {
    return opener.kind == Tok::while_ ? "loop" : "conditional";
  }

  void check_not_inside_open_body(const Token& first, std::uint16_t margin) {
    const Token* opener = std::exchange(just_left_open_, nullptr);
    if (opener == nullptr || first.line == opener->line) return;
    if (first.line_indent <= std::max(margin, opener->line_indent)) return;
    doubt(first, fmt::format("line {} is indented as part of the {} on line {}, which is never "
                             "closed by '{}' and so ends after one statement",
                             first.line, noun(*opener), opener->line,
                             opener->kind == Tok::while_ ? "done" : "end"));
  }

  void check_inside_closed_body(const Token& first, const Token& opener) {
    // Where every construct has a closer, the closers leave no doubt.
    if (reading_ == Reading{} || !first.starts_line || first.column > opener.line_indent) return;
    doubt(first, fmt::format("line {} is indented as if the {} on line {} had ended, but that is "
                             "closed only later",
                             first.line, noun(opener), opener.line));
  }

  // Annotations: `{ P }`, `{{ P }}` and `[ P ]`.

  /// Braces hold an assertion unless they hold something that only a statement can.
  [[nodiscard]] bool at_annotation() const {
    if (in_.at(Tok::open_square)) return true;
    if (!in_.at(Tok::open_brace)) return false;
    const std::size_t start = in_.peek(1).kind == Tok::open_brace ? 2 : 1;
    std::size_t i = start;
    for (; in_.peek(i).kind != Tok::close_brace; ++i) {
      const Token& token = in_.peek(i);
      constexpr std::array kInAssertions = {Tok::name,  Tok::number,     Tok::binary,
                                            Tok::not_,  Tok::true_,      Tok::false_,
                                            Tok::comma, Tok::open_paren, Tok::close_paren};
      // A dialect's keyword is a variable here only beside an operator or in a list.
      const Tok next = in_.peek(i + 1).kind;
      const bool is_variable = token.may_be_name && (i > start || next == Tok::binary);
      if (!is_variable && std::ranges::count(kInAssertions, token.kind) == 0) return false;
    }
    return i > start;
  }

  /// In `while x < 1 do { x = 1 }`, a file that never writes `:=` means an assignment.
  [[nodiscard]] bool at_braced_assignment() const {
    return !in_.uses_becomes() && in_.at(Tok::open_brace) && in_.peek(1).is_word() &&
           in_.text(in_.peek(2)) == "=";
  }

  Term annotation() {
    if (in_.accept(Tok::open_square)) {
      const Term p = terms_.assertion();
      in_.expect(Tok::close_square, "']'");
      return p;
    }
    in_.take();
    const bool doubled = in_.accept(Tok::open_brace);
    const Term p = terms_.assertion();
    in_.expect(Tok::close_brace, "'}'");
    if (doubled) in_.expect(Tok::close_brace, "'}}'");
    in_.accept(Tok::entails);
    return p;
  }

  Term assertion_of(Term p, const Token& first) {
    return in_.located(in_.tree().make(Op::assert_, p), first);
  }

  // Statements.

  void statement(std::vector<Term>& into) {
    const Token& first = in_.peek();
    just_left_open_ = nullptr;
    if (first.kind == Tok::int_) {
      declaration(into);
    } else if (first.kind == Tok::variables) {
      environment(into);
    } else if (first.kind == Tok::open_paren || first.kind == Tok::open_brace ||
               first.kind == Tok::begin) {
      into.push_back(group());
    } else {
      into.push_back(in_.located(command(), first));
    }
  }

  Term command() {
    switch (in_.peek().kind) {
      case Tok::skip: in_.take(); return in_.tree().skip();
      case Tok::assert_: in_.take(); return in_.tree().make(Op::assert_, terms_.assertion());
      case Tok::print: in_.take(); return in_.tree().make(Op::print, terms_.expression());
      case Tok::if_: return conditional();
      case Tok::while_: return loop();
      case Tok::name: return assignment();
      case Tok::do_:
        Cursor::fail(in_.peek(), "expected a statement; 'do ... while' loops are not supported");
      default: in_.expected("a statement");
    }
  }

  bool accept_becomes() {
    if (!in_.at(Tok::becomes) && in_.text(in_.peek()) != "=") return false;
    in_.take();
    return true;
  }

  void refuse_suffix(const Token& name) const {
    if (in_.at(Tok::open_square)) Cursor::fail(in_.peek(), "arrays are not supported");
    if (in_.at(Tok::open_paren)) Cursor::fail(name, "procedures are not supported");
  }

  Term assignment() {
    const Token& target = in_.peek();
    const std::string name = in_.name("a variable");
    if (accept_becomes()) {
      const Var x = in_.program().names.intern(name);
      const Token& value = in_.peek();
      if (value.kind == Tok::name && in_.peek(1).kind == Tok::open_paren) refuse_feature(value);
      if (value.kind == Tok::open_square) Cursor::fail(value, "arrays are not supported");
      return in_.tree().assign(x, terms_.expression());
    }
    refuse_feature(target);
    refuse_suffix(target);
    if (in_.at(Tok::comma)) Cursor::fail(in_.peek(), "simultaneous assignment is not supported");
    in_.expected("':='");
  }

  void refuse_feature(const Token& word) const {
    const std::string_view feature = missing_feature(lower_case(in_.text(word)));
    if (feature.empty()) return;
    Cursor::fail(word, fmt::format("found '{}', but {} not supported", in_.text(word), feature));
  }

  Var declared_variable() {
    const Token& name = in_.peek();
    if (in_.at(Tok::open_square)) refuse_suffix(name);
    const Var x = in_.program().names.intern(in_.name("a variable"));
    in_.program().declared.insert(x);
    return x;
  }

  /// `int x, y = 1`
  void declaration(std::vector<Term>& into) {
    in_.take();
    do {
      const Token& name = in_.peek();
      const Var x = declared_variable();
      refuse_suffix(name);
      if (accept_becomes()) {
        into.push_back(in_.located(in_.tree().assign(x, terms_.expression()), name));
      } else if (loops_open_ > 0) {
        Cursor::fail(
            name, "expected a value: dialects differ on whether a declaration in a loop resets it");
      }
    } while (in_.accept(Tok::comma));
  }

  /// `variables x 0 y 1 in c end`
  void environment(std::vector<Term>& into) {
    const Cursor::Nesting nesting(in_);
    in_.take();
    while (!in_.accept(Tok::in)) {
      const Token& name = in_.peek();
      const Var x = declared_variable();
      into.push_back(in_.located(in_.tree().assign(x, terms_.expression()), name));
    }
    Block block{Tok::end};
    statements(block);
    in_.expect(Tok::end, "';' or 'end'");
    into.insert(into.end(), block.parts.begin(), block.parts.end());
    just_left_open_ = nullptr;
  }

  Term group() {
    const Cursor::Nesting nesting(in_);
    const Token& opener = in_.take();
    Block block{Tok::end};
    std::string_view closer = "end";
    if (opener.kind != Tok::begin) {
      block.closer = opener.kind == Tok::open_paren ? Tok::close_paren : Tok::close_brace;
      closer = opener.kind == Tok::open_paren ? ")" : "}";
    }
    statements(block);
    if (block.parts.empty() && opener.kind == Tok::open_paren) in_.expected("a statement");
    if (!in_.accept(block.closer)) {
      in_.expected(fmt::format("';', or '{}' to close the '{}' on line {}", closer,
                               in_.text(opener), opener.line));
    }
    just_left_open_ = nullptr;
    if (block.parts.empty()) return in_.located(in_.tree().skip(), opener);
    return in_.tree().sequence(block.parts);
  }

  /// Takes `then` or `do`. C leaves it out, after a bracketed test or before a brace.
  Body body_after(Tok keyword, Body usual) {
    if (in_.accept(keyword)) return usual;
    const bool is_c_like = in_.at(Tok::open_brace) || in_.previous().kind == Tok::close_paren;
    if (!is_c_like || at_block_end()) in_.expected(keyword == Tok::then ? "'then'" : "'do'");
    return Body::open;
  }

  Term body(Body kind, const Token& opener) {
    Block block{Tok::end, &opener};
    just_left_open_ = nullptr;
    if (kind == Body::closed) {
      statements(block);
      if (block.parts.empty()) in_.expected("a statement");
      just_left_open_ = nullptr;
      return in_.tree().sequence(block.parts);
    }
    while (at_annotation() && !at_braced_assignment()) {
      const Token& first = in_.peek();
      block.parts.push_back(assertion_of(annotation(), first));
    }
    if (block.parts.empty() || !(at_block_end() || in_.at(Tok::semicolon))) {
      const Tok first = in_.peek().kind;
      statement(block.parts);
      const bool ends_itself =
          first == Tok::open_paren || first == Tok::open_brace || first == Tok::begin;
      const bool is_else_if = first == Tok::if_ && opener.kind != Tok::while_;
      if (!ends_itself && (!is_else_if || just_left_open_ != nullptr)) just_left_open_ = &opener;
    }
    return in_.tree().sequence(block.parts);
  }

  void close(const Token& opener, Tok closer) {
    if (in_.accept(closer)) return;
    if (!in_.accept(Tok::end)) {
      in_.expected(fmt::format("';', or '{}' to close the {} on line {}",
                               closer == Tok::end_if ? "end" : "done", noun(opener), opener.line));
    }
    const Tok repeated = closer == Tok::end_if ? Tok::if_ : Tok::while_;  // `end if`, `end while`
    if (in_.at(repeated) && !in_.peek().starts_line) in_.take();
  }

  Term conditional() {
    const Cursor::Nesting nesting(in_);
    const Token& opener = in_.take();
    const Term guard = terms_.test();
    const Body kind = body_after(Tok::then, reading_.if_body);
    const Term yes = body(kind, opener);
    const Tok after = in_.peek(1).kind;
    if (kind == Body::open && in_.at(Tok::semicolon) &&
        (after == Tok::else_ || after == Tok::else_if))
      in_.take();
    if (kind == Body::open) check_else_belongs_to(opener);
    const bool chains = reading_.else_if == ElseIf::chains && in_.at(Tok::else_) &&
                        in_.peek(1).kind == Tok::if_ && !in_.peek(1).starts_line;
    if (chains || in_.at(Tok::else_if)) {
      in_.accept(Tok::else_);
      const Token& first = in_.peek();
      const Term rest = in_.located(conditional(), first);
      return in_.tree().make(Op::if_, guard, yes, rest);
    }
    const Term no = in_.accept(Tok::else_) ? body(kind, opener) : in_.tree().skip();
    if (kind == Body::closed) close(opener, Tok::end_if);
    return in_.tree().make(Op::if_, guard, yes, no);
  }

  void check_else_belongs_to(const Token& opener) {
    const Token& token = in_.peek();
    if (token.kind != Tok::else_ || !token.starts_line || token.column >= opener.line_indent)
      return;
    doubt(
        token,
        fmt::format("this 'else' belongs to the 'if' on line {}, but is indented as an outer one's",
                    opener.line));
  }

  Term loop() {
    const Cursor::Nesting nesting(in_);
    const Token& opener = in_.take();
    const Term guard = terms_.test();
    Term invariant;
    Term variant;
    while (in_.at(Tok::invariant) || (!variant && in_.at(Tok::variant))) {
      if (in_.take().kind == Tok::variant) {
        variant = terms_.expression();
        continue;
      }
      const Token& first = in_.peek();
      const Term p = at_annotation() ? annotation() : terms_.assertion();
      if (invariant) Cursor::fail(first, "a loop has one invariant; join its parts with 'and'");
      invariant = p;
    }
    if (!invariant && at_annotation() && !at_braced_assignment()) invariant = annotation();
    const Body kind = body_after(Tok::do_, reading_.while_body);
    const bool may_be_body = kind == Body::open && at_braced_assignment();
    if (!invariant && at_annotation() && !may_be_body) invariant = annotation();
    ++loops_open_;
    const Term repeated = body(kind, opener);
    --loops_open_;
    if (kind == Body::closed) close(opener, Tok::end_while);
    return in_.tree().make(Op::while_, guard, repeated, invariant, variant);
  }

  Reading reading_;
  Cursor in_;
  ExpressionParser terms_;
  std::size_t loops_open_ = 0;
  /// The `if` or `while` whose unbracketed, unclosed body was the last thing read.
  const Token* just_left_open_ = nullptr;
  std::optional<Mismatch> misleading_;
};

}  // namespace

Parse parse_as(Reading reading, const Source& source, const Lexed& lexed, const Grammar& grammar) {
  return CommandParser(reading, source, lexed, grammar).parse();
}

}  // namespace imp
