#include "src/syntax/read/parser.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/syntax/limits.hpp"
#include "src/syntax/notation.hpp"
#include "src/syntax/read/false_comments.hpp"
#include "src/syntax/read/parse_command.hpp"
#include "src/syntax/read/unsupported.hpp"

namespace imp {
namespace {

constexpr Reading kChainsOfElseIf = {Body::closed, Body::closed, ElseIf::chains};
constexpr auto kReadings = std::to_array<Reading>({
    {Body::closed, Body::closed, ElseIf::nests},
    kChainsOfElseIf,
    {Body::open, Body::open, ElseIf::nests},
    {Body::open, Body::closed, ElseIf::nests},
    {Body::closed, Body::open, ElseIf::nests},
    {Body::closed, Body::open, ElseIf::chains},
});

std::string_view syntax_name(Reading reading) {
  reading.else_if = ElseIf::nests;
  return std::ranges::find(builtin_notations(), reading, &Notation::reading)->name;
}

/// The first command that two programs read differently.
Term first_difference(Term a, Term b) {
  while (a.op() == b.op() && (a.is(Op::seq) || has_guard(a.op()))) {
    std::size_t i = 0;
    while (i < kMaxChildren && same(a.child(i), b.child(i))) ++i;
    if (i == kMaxChildren || !a.child(i) || !b.child(i) || !is_command(a.child(i).op())) break;
    if (!a.is(Op::seq)) return a;
    a = a.child(i);
    b = b.child(i);
  }
  while (a.is(Op::seq)) a = a.left();
  return a;
}

bool same_program(const Program& a, const Program& b) {
  return same(a.body(), b.body()) && same(a.post(), b.post());
}

class Chooser {
 public:
  Chooser(const Source& source, const Lexed& lexed, const Grammar& grammar)
      : source_(source), lexed_(lexed), grammar_(grammar) {}

  Parse choose(std::optional<Reading> forced) {
    for (const Reading reading : kReadings) {
      if (forced && syntax_name(reading) != syntax_name(*forced)) continue;
      if (reading.else_if == ElseIf::chains && !has_else_if()) continue;
      std::optional<Parse> parse = attempt(reading);
      if (!parse) continue;
      if (forced) {
        parse->warnings.clear();
        return std::move(*parse);
      }
      consider(reading, std::move(*parse));
      if (reading == Reading{}) break;
    }
    if (!chosen_) throw SyntaxError(source_, likeliest_.offset, likeliest_.message);
    if (doubt_) {
      throw SyntaxError(source_, doubt_->offset,
                        fmt::format("{}; mend that, or confirm this reading with --syntax {}",
                                    doubt_->message, syntax_name(reading_)));
    }
    return std::move(*chosen_);
  }

 private:
  [[nodiscard]] bool has_else_if() const {
    return std::ranges::adjacent_find(lexed_.tokens, [](const Token& a, const Token& b) {
             return a.kind == Tok::else_ && b.kind == Tok::if_;
           }) != lexed_.tokens.end();
  }

  /// The error to report is that of the reading that came furthest. One that nests too deeply
  /// outranks it if the file has the closing keywords for such a depth.
  [[nodiscard]] std::size_t rank(const Mismatch& mismatch) const {
    if (mismatch.kind == Mismatch::Kind::final) return SIZE_MAX;
    const bool is_too_deep = mismatch.kind == Mismatch::Kind::past_limit &&
                             std::size_t(std::ranges::count_if(
                                 lexed_.tokens, &Token::is_closing_keyword)) >= kMaxNesting / 2;
    return is_too_deep ? SIZE_MAX : mismatch.offset;
  }

  std::optional<Parse> attempt(Reading reading) {
    try {
      return parse_as(reading, source_, lexed_, grammar_);
    } catch (Mismatch& mismatch) {
      if (likeliest_.message.empty() || rank(mismatch) > rank(likeliest_)) {
        likeliest_ = std::move(mismatch);
      }
      return std::nullopt;
    }
  }

  void consider(Reading reading, Parse parse) {
    if (!chosen_) {
      reading_ = reading;
      doubt_ = parse.misleading_layout;
      chosen_ = std::move(parse);
      return;
    }
    if (same_program(chosen_->program, parse.program)) {
      if (!parse.misleading_layout) doubt_.reset();
      return;
    }
    // Every construct is closed and indented to match: a reading that defies that is no rival.
    if (reading_ == kChainsOfElseIf && !doubt_ && parse.misleading_layout) return;
    const Term place = first_difference(chosen_->program.body(), parse.program.body());
    throw SyntaxError(
        source_, chosen_->program.span(place.id()).begin,
        fmt::format("ambiguous: a closing keyword may belong to an 'if' or a 'while', and the "
                    "two programs differ; close both, or choose with --syntax {} or --syntax {}",
                    syntax_name(reading_), syntax_name(reading)));
  }

  const Source& source_;
  const Lexed& lexed_;
  const Grammar& grammar_;
  std::optional<Parse> chosen_;
  Reading reading_;
  std::optional<Mismatch> doubt_;
  Mismatch likeliest_{};
};

}  // namespace

ParsedFile parse_file(const Source& source, std::optional<Reading> forced, const Lexer& lexer,
                      const Grammar& grammar) {
  Lexed lexed = lexer.lex(source);
  Parse chosen = Chooser(source, lexed, grammar).choose(forced);
  ParsedFile file{std::move(chosen.program), {}, std::move(chosen.captions)};
  file.program.comments = std::move(lexed.comments);
  refuse_false_comments(source, file.program, chosen.trailing_comments);
  refuse_false_variables(source, file.program);
  for (const Mismatch& warning : chosen.warnings)
    file.warnings.push_back(warning_at(source, warning.offset, warning.message));
  return file;
}

Program parse(const Source& source, std::optional<Reading> forced, const Lexer& lexer,
              const Grammar& grammar) {
  return parse_file(source, forced, lexer, grammar).program;
}

Program parse(std::string_view text) { return parse(make_source("<text>", text)); }

}  // namespace imp
