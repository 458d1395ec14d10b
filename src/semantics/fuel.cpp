#include "src/semantics/fuel.hpp"

#include "src/semantics/lasso.hpp"

namespace imp {

void Interpreter::interp_zero(Execution& s) const { s.end(Stop::out_of_fuel); }

Term Interpreter::interp_seq(const Evaluator& eval, Fuel n, Term c, Execution& s) const {
  interp(eval, n, c.left(), s);
  return c.right();
}

Term Interpreter::interp_if(const Evaluator& eval, Term c, Execution& s) const {
  return eval.beval(c.guard(), s) ? c.then_branch() : c.else_branch();
}

Term Interpreter::interp_while(const Evaluator& eval, Fuel n, Term c, Execution& s) const {
  if (!eval.beval(c.guard(), s) || !s.step()) return {};
  interp(eval, n, c.body(), s);
  return c;
}

void Interpreter::interp(const Evaluator& eval, Fuel n, Term c, Execution& s) const {
  // A loop's last call is to itself, so one chain of last calls meets at most one loop.
  Lasso lasso;
  for (; c; --n) {
    if (n == 0) {
      interp_zero(s);
      return;
    }
    switch (c.op()) {
      case Op::assign:
        s.write(c.var(), eval.aeval(c.operand(), s));
        c = {};
        break;
      case Op::seq: c = interp_seq(eval, n - 1, c, s); break;
      case Op::if_: c = interp_if(eval, c, s); break;
      case Op::while_:
        if (lasso.closes(s.store)) s.end(Stop::lasso);
        c = interp_while(eval, n - 1, c, s);
        break;
      default: return;
    }
    if (!s.step()) return;
  }
}

Run Interpreter::run(const Semantics& semantics, Fuel n, Term c, Store store) const {
  Execution s(semantics.setting, std::move(store));
  interp(semantics.eval, n, c, s);
  return s.finish();
}

}  // namespace imp
