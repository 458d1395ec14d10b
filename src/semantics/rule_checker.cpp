#include "src/semantics/rule_checker.hpp"

#include <array>

#include "src/core/walk.hpp"

namespace imp {

bool RuleChecker::Instance::guard_is(bool value) const {
  Execution s(semantics.setting, d.stores[before]);
  return semantics.eval.beval(c.guard(), s) == value && s.running();
}

bool RuleChecker::Instance::same_store(Index a, Index b) const {
  return a == b || (a < d.stores.size() && b < d.stores.size() && d.stores[a] == d.stores[b]);
}

bool RuleChecker::Instance::has_premises(std::size_t count) const {
  const std::array<Index, 2>& premises = d.judgements[self].premises;
  for (std::size_t i = 0; i < premises.size(); ++i) {
    if ((premises[i] < d.judgements.size()) != (i < count)) return false;
  }
  return true;
}

bool RuleChecker::Instance::premise_is(std::size_t i, Com command, Index from, Index to) const {
  const Index at = d.judgements[self].premises[i];
  const Derivation::Judgement& premise = d.judgements[at];
  // `⇒` is inductive, so its premises must come later. Only `⇒ ∞` may rest on itself.
  return (at > self || premise.diverges()) && same(premise.command, command) &&
         same_store(premise.before, from) && same_store(premise.after, to);
}

RuleChecker::Index RuleChecker::Instance::middle() const {
  return d.judgements[d.judgements[self].premises[0]].after;
}

bool RuleChecker::exec_skip(const Instance& j) const {
  return acts_as_skip(j.c.op()) && j.has_premises(0) && j.same_store(j.before, j.after);
}

bool RuleChecker::exec_assign(const Instance& j) const {
  if (!j.c.is(Op::assign) || !j.has_premises(0)) return false;
  Execution s(j.semantics.setting, j.d.stores[j.before]);
  s.write(j.c.var(), j.semantics.eval.aeval(j.c.expression(), s));
  return s.running() && s.store == j.d.stores[j.after];
}

bool RuleChecker::exec_seq(const Instance& j) const {
  return j.c.is(Op::seq) && j.has_premises(2) &&
         j.premise_is(0, j.c.first(), j.before, j.middle()) &&
         j.premise_is(1, j.c.second(), j.middle(), j.after);
}

bool RuleChecker::exec_if(const Instance& j) const {
  return j.c.is(Op::if_) && j.has_premises(1) &&
         ((j.premise_is(0, j.c.then_branch(), j.before, j.after) && j.guard_is(true)) ||
          (j.premise_is(0, j.c.else_branch(), j.before, j.after) && j.guard_is(false)));
}

bool RuleChecker::exec_while_stop(const Instance& j) const {
  return j.c.is(Op::while_) && j.has_premises(0) && j.guard_is(false) &&
         j.same_store(j.before, j.after);
}

bool RuleChecker::exec_while_loop(const Instance& j) const {
  return j.c.is(Op::while_) && j.has_premises(2) && j.guard_is(true) &&
         j.premise_is(0, j.c.body(), j.before, j.middle()) &&
         j.premise_is(1, j.c, j.middle(), j.after);
}

bool RuleChecker::justifies(ExecRule rule, const Instance& j) const {
  const bool is_about_divergence = name(rule).starts_with("execinf");
  if (j.before >= j.d.stores.size()) return false;
  if (is_about_divergence ? j.after != Derivation::kNone : j.after >= j.d.stores.size())
    return false;
  switch (rule) {
    case ExecRule::exec_skip: return exec_skip(j);
    case ExecRule::exec_assign: return exec_assign(j);
    case ExecRule::exec_seq:
    case ExecRule::execinf_seq_right: return exec_seq(j);
    case ExecRule::exec_if:
    case ExecRule::execinf_if: return exec_if(j);
    case ExecRule::exec_while_stop: return exec_while_stop(j);
    case ExecRule::exec_while_loop:
    case ExecRule::execinf_while_loop: return exec_while_loop(j);
    case ExecRule::execinf_seq_left:
      return j.c.is(Op::seq) && j.has_premises(1) &&
             j.premise_is(0, j.c.first(), j.before, j.after);
    case ExecRule::execinf_while_body:
      return j.c.is(Op::while_) && j.has_premises(1) && j.guard_is(true) &&
             j.premise_is(0, j.c.body(), j.before, j.after);
  }
  return false;
}

std::optional<Derivation::Index> RuleChecker::first_flaw(const Semantics& semantics,
                                                         const Derivation& d) const {
  for (Index i = 0; i < d.judgements.size(); ++i) {
    const Derivation::Judgement& j = d.judgements[i];
    if (!justifies(j.rule, {semantics, d, i, j.command, j.before, j.after})) return i;
  }
  return d.judgements.empty() ? std::optional<Index>(0) : std::nullopt;
}

}  // namespace imp
