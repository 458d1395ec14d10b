#include "src/syntax/read/parse_declaration.hpp"

#include <fmt/format.h>

#include "src/support/text.hpp"
#include "src/syntax/read/unsupported.hpp"

namespace imp {

DeclarationParser::Scope::Scope(DeclarationParser& parser, const Token& opener)
    : parser_(parser), outer_locals_(parser.locals_.size()), loops_(opener.opens_loop() ? 1 : 0) {
  ++parser_.scopes_open_;
  parser_.loops_open_ += loops_;
}

DeclarationParser::Scope::~Scope() {
  --parser_.scopes_open_;
  parser_.loops_open_ -= loops_;
  for (; parser_.locals_.size() > outer_locals_; parser_.locals_.pop_back()) {
    parser_.retired_.insert(parser_.locals_.back());
  }
}

Var DeclarationParser::declare() {
  const Token& token = in_.peek();
  if (in_.at(Tok::open_square)) refuse_suffix(in_, token);
  Names& names = in_.program().names;
  const std::size_t known = names.size();
  const Var x = names.intern(in_.name("a variable"));
  if (scopes_open_ > 0) {
    if (index(x) < known && !retired_.contains(x)) {
      Cursor::fail(
          token,
          fmt::format("this would hide the outer '{}', and local variables are not supported",
                      abbreviated(names[x], 40)));
    }
    locals_.push_back(x);
  }
  in_.program().declared.insert(x);
  return x;
}

void DeclarationParser::declaration(std::vector<Term>& into) {
  in_.take();
  for (bool more = true; more; more = in_.accept(Tok::comma)) {
    const Token& name = in_.peek();
    const Var x = declare();
    if (!in_.peek().starts_line) refuse_suffix(in_, name);
    if (in_.accept_becomes()) {
      into.push_back(in_.located(in_.tree().assign(x, terms_.value()), name));
    } else if (loops_open_ > 0 || retired_.contains(x)) {
      Cursor::fail(name,
                   "expected a value: dialects differ on whether a declaration that is met "
                   "again resets its variable");
    }
    retired_.erase(x);
  }
  if (in_.at(Tok::in)) Cursor::fail(in_.peek(), "local variables are not supported");
}

void DeclarationParser::environment(std::vector<Term>& into) {
  in_.take();
  while (!in_.accept(Tok::in)) {
    const Token& name = in_.peek();
    if (!name.is_word()) in_.expected("a variable and its value, or 'in'");
    const Var x = declare();
    retired_.erase(x);
    into.push_back(in_.located(in_.tree().assign(x, terms_.atom()), name));
  }
}

}  // namespace imp
