#include "verifier/infer/needs.hpp"

#include <algorithm>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/substitution.hpp"
#include "verifier/infer/terms.hpp"

namespace imp {
namespace {

using Needs = std::vector<Term>;

class NeedsPass {
 public:
  NeedsPass(Tree& tree, Model model) : tree_(tree), model_(model) {}
  virtual ~NeedsPass() = default;

  Needs before(Com c, Needs needs) {
    for (const Com s : statements_backwards(c)) needs = before_statement(s, std::move(needs));
    return needs;
  }

 protected:
  virtual Needs loop(Com c, Needs after) = 0;
  virtual void assertion(Com /*c*/, const Needs& /*with_its_own*/) {}

  static Needs together(const Needs& first, const Needs& second) {
    constexpr std::size_t kMaxNodes = 1000;
    constexpr std::size_t kMaxNeeds = 100;
    Needs all;
    for (const Needs* part : {&first, &second}) {
      for (const Term p : *part) {
        if (all.size() < kMaxNeeds && is_within(p, kMaxNodes)) add_once(all, p);
      }
    }
    return all;
  }

  Needs safe(Term t) { return conjuncts(safety(tree_, model_, t)); }

  Tree& tree_;

 private:
  Needs conditional(Com c, const Needs& after) {
    const Needs yes = before(c.then_branch(), after);
    const Needs no = before(c.else_branch(), after);
    Needs needs;
    const auto add = [&](Term test, const Needs& branch, const Needs& other) {
      Needs own;
      for (const Term p : branch)
        (std::ranges::any_of(other, [&](Term q) { return same(p, q); }) ? needs : own).push_back(p);
      if (!own.empty()) needs.push_back(tree_.make(Op::implies, test, all_of(tree_, own)));
    };
    add(c.guard(), yes, no);
    add(negation(tree_, c.guard()), no, yes);
    return together(safe(c.guard()), needs);
  }

  Needs before_statement(Com c, Needs needs) {
    switch (c.kind()) {
      case ComKind::skip:
      case ComKind::print: return needs;
      case ComKind::assert_:
        if (c.is_assumption()) {
          for (Term& p : needs) p = tree_.make(Op::implies, c.assertion(), p);
          return needs;
        }
        needs = together(conjuncts(c.assertion()), needs);
        assertion(c, needs);
        return needs;
      case ComKind::assign:
        for (Term& p : needs) p = Substitution().subst(tree_, p, c.var(), c.expression());
        return together(safe(c.expression()), needs);
      case ComKind::seq: return before(c, std::move(needs));
      case ComKind::if_: return conditional(c, needs);
      case ComKind::while_: return loop(c, std::move(needs));
    }
    no_such_case();
  }

  Model model_;
};

class NeedsOfLoops final : public NeedsPass {
 public:
  using NeedsPass::NeedsPass;

  std::unordered_map<NodeId, Needs> found;

 private:
  Needs loop(Com c, Needs after) override {
    Needs& here = found[c.id()];
    const Needs within = before(c.body(), {});
    here = together(together(safe(c.guard()), conjuncts(c.invariant())), together(after, within));
    // What the loop does not touch is needed before it too.
    Needs passed = here;
    const VarSet assigned = assigned_variables(c);
    std::erase_if(passed, [&](Term p) { return !are_disjoint(named_variables(p), assigned); });
    for (const Term p : after) here.push_back(tree_.make(Op::or_, c.guard(), p));
    for (const Term p : within) here.push_back(tree_.make(Op::implies, c.guard(), p));
    return passed;
  }
};

class NeedsOfAsserts final : public NeedsPass {
 public:
  using NeedsPass::NeedsPass;

 private:
  Needs loop(Com c, Needs /*after*/) override {
    before(c.body(), conjuncts(c.invariant()));
    return conjuncts(c.invariant());
  }

  void assertion(Com c, const Needs& with_its_own) override {
    Needs all = conjuncts(c.assertion());
    const std::size_t own = all.size();
    for (const Term p : with_its_own) add_once(all, p);
    if (all.size() == own) return;
    tree_.overwrite(c.id(), tree_.make(Op::assert_, all_of(tree_, all)));
  }
};

}  // namespace

std::unordered_map<NodeId, std::vector<Term>> needs_of_loops(Program& program, Model model) {
  NeedsOfLoops pass(program.tree, model);
  pass.before(program.body(), conjuncts(program.post()));
  return std::move(pass.found);
}

void strengthen_asserts(Program& program, Model model) {
  if (std::ranges::all_of(nodes_of<Com>(program.body(), Op::assert_), &Com::is_assumption)) return;
  NeedsOfAsserts(program.tree, model).before(program.body(), conjuncts(program.post()));
}

}  // namespace imp
