#include "src/semantics/big_step.hpp"

#include "src/semantics/lasso.hpp"

namespace imp {

void BigStep::exec_assign(const Evaluator& eval, Term c, Execution& s) const {
  s.write(c.var(), eval.aeval(c.operand(), s));
  s.step();
}

void BigStep::exec_if(const Evaluator& eval, Term c, Execution& s) const {
  const bool holds = eval.beval(c.guard(), s);
  if (s.step()) exec(eval, holds ? c.then_branch() : c.else_branch(), s);
}

void BigStep::exec_while(const Evaluator& eval, Term c, Execution& s) const {
  for (Lasso lasso; !lasso.closes(s.store); ++s.iterations) {
    const bool holds = eval.beval(c.guard(), s);
    if (!s.step() || !holds) return;
    exec(eval, c.body(), s);
    if (!s.step()) return;
  }
  s.end(Stop::lasso);
}

void BigStep::exec(const Evaluator& eval, Term c, Execution& s) const {
  // exec_seq: its second premise is the next turn of this loop.
  for (;; c = c.right()) {
    const bool is_last = !c.is(Op::seq);
    const Term first = is_last ? c : c.left();
    if (first.is(Op::assign)) {
      exec_assign(eval, first, s);
    } else if (first.is(Op::if_)) {
      exec_if(eval, first, s);
    } else if (first.is(Op::while_)) {
      exec_while(eval, first, s);
    } else if (first.is(Op::seq)) {
      exec(eval, first, s);
    }
    if (is_last || !s.step()) return;
  }
}

Run BigStep::run(const Semantics& semantics, Term c, Store store) const {
  Execution s(semantics.setting, std::move(store));
  exec(semantics.eval, c, s);
  return s.finish();
}

}  // namespace imp
