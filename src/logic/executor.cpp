#include "src/logic/executor.hpp"

#include <utility>

#include "src/core/walk.hpp"

namespace imp {

void SymbolicExecutor::execute(Com c, Frontier& at) {
  for (const Com s : Statements{c}) {
    if (!is_worth_following(at)) return;
    switch (s.kind()) {
      case ComKind::skip: break;
      case ComKind::print: print(s, at); break;
      case ComKind::assert_:
        s.is_assumption() ? suppose(s.assertion(), at) : assertion(s, at);
        break;
      case ComKind::assign: assign(s, at); break;
      case ComKind::seq: execute(s, at); break;
      case ComKind::if_: conditional(s, at); break;
      case ComKind::while_: loop(s, at); break;
    }
  }
}

void SymbolicExecutor::suppose(Term p, Frontier& at) {
  for (Path& path : at.paths) symbolic_.assume(symbolic_.value(p, path.state), path.state);
}

void SymbolicExecutor::assign(Com c, Frontier& at) {
  evaluate(c.expression(), c, at);
  for (Path& path : at.paths) symbolic_.assign(c, path.state);
  at.defined.insert(c.var());
}

void SymbolicExecutor::conditional(Com c, Frontier& at) {
  evaluate(c.guard(), c, at);
  std::vector<Symbolic::Fork> forks;
  Frontier yes{{}, at.defined, at.depth + 1, at.paths.size()};
  Frontier no = yes;
  for (const Path& path : at.paths) {
    const Symbolic::Fork& branches = forks.emplace_back(fork(c.guard(), path, at));
    yes.paths.push_back({path.origin, branches.yes});
    no.paths.push_back({path.origin, branches.no});
  }
  execute(c.then_branch(), yes);
  execute(c.else_branch(), no);
  at.defined = std::move(yes.defined &= no.defined);

  // A branch lets all the paths that entered it through, first in its list, or none of them.
  const auto passed = [&](const Frontier& branch) {
    return branch.paths[0].origin.id() == at.paths[0].origin.id();
  };
  const std::size_t joined = joins_branches() && passed(yes) && passed(no) ? forks.size() : 0;
  if (!passed(yes)) std::swap(yes, no);
  for (std::size_t i = 0; i < joined; ++i) {
    forks[i].yes = yes.paths[i].state;
    forks[i].no = no.paths[i].state;
    yes.paths[i].state = symbolic_.join(forks[i]);
  }
  at.paths = std::move(yes.paths);
  at.paths.insert(at.paths.end(), no.paths.begin() + std::ptrdiff_t(joined), no.paths.end());
  after_conditional(at);
}

}  // namespace imp
