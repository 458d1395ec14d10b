#include "src/logic/unroll.hpp"

#include "src/logic/assertion.hpp"
#include "src/syntax/walk.hpp"

namespace imp {
namespace {

class Unroller {
 public:
  Unroller(Symbolic& symbolic, std::size_t turns) : symbolic_(symbolic), turns_(turns) {}

  Unrolled run(Term c) {
    SymbolicState s = symbolic_.start({});
    execute(c, s);
    return {s, any_of(symbolic_.tree(), failures_)};
  }

 private:
  /// Bounds the formula that a solver is given, and the time spent on loops that never end.
  static constexpr std::size_t kMaxTurnsInAll = 20'000;

  void evaluate(Term t, SymbolicState& s) {
    const Term safe = symbolic_.safe(t, s);
    if (safe.is(Op::true_)) return;
    failures_.push_back(symbolic_.make(Op::and_, s.path, symbolic_.make(Op::not_, safe)));
    symbolic_.assume(safe, s);
  }

  Symbolic::Fork fork(Term c, SymbolicState& s) {
    evaluate(c.guard(), s);
    return symbolic_.fork(c.guard(), s);
  }

  // Once its guard is false a loop's store stays as it is, so turns can simply follow one another.
  void loop(Term c, SymbolicState& s) {
    for (std::size_t turn = 0;;) {
      Symbolic::Fork test = fork(c, s);
      if (!test.test.is(Op::true_)) ++turn;
      if (test.yes.path.is(Op::false_) || turn > turns_ || ++turns_in_all_ > kMaxTurnsInAll) {
        s = test.no;
        return;
      }
      execute(c.body(), test.yes);
      s = symbolic_.join(test);
    }
  }

  void execute(Term c, SymbolicState& s) {
    for (const Term part : Statements{c}) {
      if (s.path.is(Op::false_)) return;
      if (part.is(Op::seq)) {
        execute(part, s);
      } else if (part.is(Op::assign)) {
        evaluate(part.operand(), s);
        symbolic_.assign(part, s);
      } else if (part.is(Op::if_)) {
        Symbolic::Fork test = fork(part, s);
        execute(part.then_branch(), test.yes);
        execute(part.else_branch(), test.no);
        s = symbolic_.join(test);
      } else if (part.is(Op::while_)) {
        loop(part, s);
      }
    }
  }

  Symbolic& symbolic_;
  std::size_t turns_;
  std::size_t turns_in_all_ = 0;
  std::vector<Term> failures_;
};

}  // namespace

Unrolled unroll(Symbolic& symbolic, Term c, std::size_t turns) {
  return Unroller(symbolic, turns).run(c);
}

}  // namespace imp
