#include "src/semantics/big_step.hpp"

#include <utility>

#include "src/semantics/lasso.hpp"

namespace imp {

void BigStep::exec_assign(const Evaluator& eval, Com c, Execution& s) const {
  s.write(c.var(), eval.aeval(c.expression(), s));
  s.step();
}

void BigStep::exec_if(const Evaluator& eval, Com c, Execution& s) const {
  const bool holds = eval.beval(c.guard(), s);
  if (s.step()) exec(eval, holds ? c.then_branch() : c.else_branch(), s);
}

void BigStep::exec_while(const Evaluator& eval, Com c, Execution& s) const {
  for (Lasso lasso; !lasso.closes(s.store); ++s.iterations) {
    const bool holds = eval.beval(c.guard(), s);
    if (!s.step() || !holds) return;
    exec(eval, c.body(), s);
    if (!s.step()) return;
  }
  s.end(Stop::lasso);
}

void BigStep::exec(const Evaluator& eval, Com c, Execution& s) const {
  // exec_seq: its second premise is the next turn of this loop.
  for (;; c = c.second()) {
    const bool is_last = !c.is(Op::seq);
    switch (const Com first = is_last ? c : c.first(); first.kind()) {
      case ComKind::skip:
      case ComKind::assert_:
      case ComKind::print: break;
      case ComKind::assign: exec_assign(eval, first, s); break;
      case ComKind::seq: exec(eval, first, s); break;
      case ComKind::if_: exec_if(eval, first, s); break;
      case ComKind::while_: exec_while(eval, first, s); break;
    }
    if (is_last || !s.step()) return;
  }
}

Run BigStep::run(const Semantics& semantics, Com c, Store store) const {
  Execution s(semantics.setting, std::move(store));
  exec(semantics.eval, c, s);
  return s.finish();
}

}  // namespace imp
