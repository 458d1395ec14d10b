#include "src/semantics/fuel.hpp"

#include <utility>

#include "src/semantics/lasso.hpp"

namespace imp {

void Interpreter::interp_zero(Execution& s) const { s.end(Stop::out_of_fuel); }

Com Interpreter::interp_seq(const Evaluator& eval, Fuel n, Com c, Execution& s) const {
  interp(eval, n, c.first(), s);
  return c.second();
}

Com Interpreter::interp_if(const Evaluator& eval, Com c, Execution& s) const {
  return eval.beval(c.guard(), s) ? c.then_branch() : c.else_branch();
}

Com Interpreter::interp_while(const Evaluator& eval, Fuel n, Com c, Execution& s) const {
  if (!eval.beval(c.guard(), s) || !s.step()) return {};
  interp(eval, n, c.body(), s);
  return c;
}

void Interpreter::interp(const Evaluator& eval, Fuel n, Com c, Execution& s) const {
  // A loop's last call is to itself, so one chain of last calls meets at most one loop.
  Lasso lasso;
  for (; c; --n) {
    if (n == 0) {
      interp_zero(s);
      return;
    }
    switch (c.kind()) {
      case ComKind::assign:
        s.write(c.var(), eval.aeval(c.expression(), s));
        c = {};
        break;
      case ComKind::seq: c = interp_seq(eval, n - 1, c, s); break;
      case ComKind::if_: c = interp_if(eval, c, s); break;
      case ComKind::while_:
        if (lasso.closes(s.store)) s.end(Stop::lasso);
        c = interp_while(eval, n - 1, c, s);
        break;
      case ComKind::skip:
      case ComKind::assert_:
      case ComKind::print: return;
    }
    if (!s.step()) return;
  }
}

Run Interpreter::run(const Semantics& semantics, Fuel n, Com c, Store store) const {
  Execution s(semantics.setting, std::move(store));
  interp(semantics.eval, n, c, s);
  return s.finish();
}

}  // namespace imp
