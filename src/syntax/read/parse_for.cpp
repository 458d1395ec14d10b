#include "src/syntax/read/parse_for.hpp"

#include <string>

#include <fmt/format.h>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {

void ForParser::assignments(std::vector<Term>& into) {
  for (bool more = true; more; more = in_.accept(Tok::comma)) {
    if (!simple_.at_assignment()) in_.expected("an assignment");
    into.push_back(simple_.assignment());
  }
}

ForHead ForParser::head(const Token& keyword) {
  ForHead head;
  const bool is_bracketed = in_.accept(Tok::open_paren);
  if (in_.peek(1).kind == Tok::in) {
    Cursor::fail(in_.peek(1),
                 "'for ... in' is not supported, since languages differ on whether its last value "
                 "counts; write 'for i := a to b'");
  }
  if (in_.at(Tok::int_)) {
    declarations_.declaration(head.start);
  } else if (in_.at_word("from", 1)) {
    const Var x = in_.program().names.intern(in_.name("a variable"));
    in_.take();
    head.start.push_back(in_.located(in_.tree().assign(x, terms_.value()), keyword));
  } else if (!in_.at(Tok::semicolon)) {
    assignments(head.start);
  }
  if (head.start.size() == 1 && (in_.at_word("to") || in_.at_word("downto"))) {
    counting(head, keyword);
  } else {
    const bool lacks_test = in_.text(in_.peek()) == ";;";
    in_.expect(Tok::semicolon, is_bracketed ? "';'" : "'to' or 'downto'");
    head.guard = lacks_test || in_.at(Tok::semicolon) ? in_.tree().truth(true) : terms_.test();
    if (!lacks_test) in_.expect(Tok::semicolon, "';'");
    if (!in_.at(Tok::close_paren)) assignments(head.step);
  }
  if (is_bracketed) in_.expect(Tok::close_paren, "')'");
  return head;
}

void ForParser::counting(ForHead& head, const Token& keyword) {
  Tree& tree = in_.tree();
  const Var i = head.start[0].var();
  const bool is_downto = in_.at_word("downto");
  in_.take();
  const Term bound = terms_.expression();
  Int stride = 1;
  if (!in_.at_assigner(1) && (in_.accept_word("step") || in_.accept_word("by"))) {
    const Token& first = in_.peek();
    const Term given = terms_.expression();
    if (!given.is(Op::num) || given.value() == 0)
      Cursor::fail(first,
                   "the step of a 'for' loop must be a number other than 0, since its sign says "
                   "which way to count");
    stride = given.value();
  }
  const bool counts_down = is_downto || stride < 0;
  head.counter = i;
  head.guard = in_.located(tree.make(counts_down ? Op::ge : Op::le, tree.var(i), bound), keyword);
  const Term old = tree.var(i);
  const Term next = tree.make(counts_down ? Op::sub : Op::add, old, tree.num(abs(stride)));
  head.step.push_back(in_.located(tree.assign(i, next), keyword));
}

Var ForParser::new_variable(const std::string& stem) {
  Names& names = in_.program().names;
  std::string name = stem;
  for (std::size_t n = 2; in_.has_word(name); ++n) name = stem + std::to_string(n);
  const Var x = names.intern(name);
  in_.program().declared.insert(x);
  return x;
}

void ForParser::fix_turns(ForHead& head, Com body, const Token& keyword) {
  if (!head.counter) return;
  const Var i = *head.counter;
  const std::string counter = in_.program().names[i];
  const Term bound = Bexp(head.guard).rhs();
  const VarSet read = free_variables(bound);
  bool changes_bound = read.contains(i);
  for (const Com c : nodes_of<Com>(body, Op::assign)) {
    changes_bound |= read.contains(c.var());
    if (c.var() != i) continue;
    throw Mismatch{in_.program().span(c.id()).begin,
                   fmt::format("this assigns '{}', which the 'for' loop on line {} counts with; "
                               "languages differ on what that does, so write a 'while' loop",
                               abbreviated(counter, 40), keyword.line),
                   Mismatch::Kind::final};
  }
  if (!changes_bound) return;
  // Loops that are open at once have different counters, and so different copies.
  const Var last = new_variable(counter + "_last");
  Tree& tree = in_.tree();
  head.start.insert(head.start.begin(), in_.located(tree.assign(last, bound), keyword));
  const Term now = tree.var(i);
  head.guard = in_.located(tree.make(head.guard.op(), now, tree.var(last)), keyword);
}

}  // namespace imp
