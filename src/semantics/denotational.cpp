#include "src/semantics/denotational.hpp"

#include <utility>

#include "src/core/walk.hpp"
#include "src/semantics/lasso.hpp"

namespace imp {

Denotation Denotational::bind(std::vector<Denotation> parts) const {
  return [parts = std::move(parts)](Execution& s) {
    for (const Denotation& part : parts) {
      if (&part != parts.data() && !s.step()) return;
      part(s);
    }
  };
}

Denotation Denotational::ifthenelse(const Evaluator& eval, Bexp test, Denotation v,
                                    Denotation w) const {
  return [&eval, test, v = std::move(v), w = std::move(w)](Execution& s) {
    const Denotation& chosen = eval.beval(test, s) ? v : w;
    if (s.step()) chosen(s);
  };
}

Denotational::Functional Denotational::f_phi(const Evaluator& eval, Bexp test,
                                             Denotation body) const {
  return [&eval, test, body = std::move(body)](Execution& s) {
    const bool holds = eval.beval(test, s);
    if (!s.step() || !holds) return Unfolding::result;
    body(s);
    return s.step() ? Unfolding::defers_to_g : Unfolding::result;
  };
}

// The least upper bound of ⊥, F(⊥), F(F(⊥)), ... Where one iterate defers to ⊥, the next applies F
// once more, so the chain is climbed without starting again. If it defers at the same store twice,
// every iterate is ⊥ there.
Denotation Denotational::tarski_fix(Functional f) const {
  return [f = std::move(f)](Execution& s) {
    Lasso lasso;
    while (f(s) == Unfolding::defers_to_g) {
      if (lasso.closes(s.store)) s.end(Stop::lasso);
    }
  };
}

Denotation Denotational::ds(const Evaluator& eval, Com c) const {
  switch (c.kind()) {
    case ComKind::assign:
      return [&eval, c](Execution& s) {
        s.write(c.var(), eval.aeval(c.expression(), s));
        s.step();
      };
    case ComKind::seq: {
      std::vector<Denotation> parts;
      for (const Com part : Statements{c}) parts.push_back(ds(eval, part));
      return bind(std::move(parts));
    }
    case ComKind::if_:
      return ifthenelse(eval, c.guard(), ds(eval, c.then_branch()), ds(eval, c.else_branch()));
    case ComKind::while_: return tarski_fix(f_phi(eval, c.guard(), ds(eval, c.body())));
    case ComKind::skip:
    case ComKind::assert_:
    case ComKind::print: return [](Execution&) {};
  }
  no_such_case();
}

Run Denotational::run(const Semantics& semantics, Com c, Store store) const {
  Execution s(semantics.setting, std::move(store));
  ds(semantics.eval, c)(s);
  return s.finish();
}

Run Denotational::iterate(const Semantics& semantics, std::uint64_t n, Com loop,
                          Store store) const {
  Execution s(semantics.setting, std::move(store));
  const Functional f = f_phi(semantics.eval, loop.guard(), ds(semantics.eval, loop.body()));
  while (n > 0 && f(s) == Unfolding::defers_to_g) --n;
  if (n == 0) s.end(Stop::out_of_fuel);
  return s.finish();
}

}  // namespace imp
