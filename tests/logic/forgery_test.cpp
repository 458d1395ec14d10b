// Derivations of false claims that are wrong in one premise only.

#include <string_view>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "src/logic/assertion.hpp"
#include "src/logic/hoare_checker.hpp"
#include "src/logic/prover.hpp"
#include "src/semantics/rule_checker.hpp"
#include "src/syntax/read/parser.hpp"

namespace imp {
namespace {

/// Whether the rule for `while` is accepted with this invariant, end of the body and postcondition.
bool accepts_loop(std::string_view text, bool body_keeps_invariant) {
  Program program = parse(text);
  Tree& tree = program.tree;
  const Substitution substitution;
  const Logic logic{tree, {}, substitution};
  const Com loop = program.body();
  const Term end = body_keeps_invariant ? Term(program.pre()) : tree.truth(true);
  const Proof body =
      consequence(both(tree, loop.guard(), program.pre()),
                  ProofBuilder().from_vcg(logic, ConditionGenerator(), loop.body(), end), end);
  Prover prover({}, program.names, Effort::quick);
  return HoareChecker().accepts(
      logic, [&](Term p) { return prover.prove(p).validity == Validity::valid; },
      {HoareRule::triple_while, program.pre(), loop, program.post(), {body}});
}

TEST(Forgery, ALoopsBodyMustEndInItsInvariant) {
  EXPECT_TRUE(accepts_loop("{x <= 1} while x < 1 do x := 1 done {not x < 1 and x <= 1}", true));
  EXPECT_FALSE(accepts_loop("{x = 0} while x < 1 do x := 1 done {not x < 1 and x = 0}", false));
}

TEST(Forgery, ALoopEndsWithItsOwnTestFalse) {
  EXPECT_TRUE(accepts_loop("{true} while false do skip done {not false and true}", true));
  EXPECT_FALSE(accepts_loop("{true} while false do skip done {not true and true}", true));
}

/// Store 0 has x = 0, and store 1 has x = 1.
bool accepts_run(std::vector<Derivation::Judgement> judgements) {
  Derivation d{std::move(judgements), {Store(1, Unset::zero), Store(1, Unset::zero)}, {}};
  d.stores[1].set(Var{}, 1);
  const Evaluator eval;
  return !RuleChecker().first_flaw({eval, {}}, d);
}

TEST(Forgery, ALoopTurnsOnlyIfItsTestIsTrue) {
  const auto turns_once = [](std::string_view text) {
    const Program program = parse(text);
    const Com loop = program.body();
    return accepts_run({{ExecRule::exec_while_loop, loop, 0, 1, {1, 2}},
                        {ExecRule::exec_assign, loop.body(), 0, 1},
                        {ExecRule::exec_while_stop, loop, 1, 1}});
  };
  EXPECT_TRUE(turns_once("while x = 0 do x := 1 done"));
  EXPECT_FALSE(turns_once("while false do x := 1 done"));
}

TEST(Forgery, TheHalvesOfASequenceMeetInOneStore) {
  const Program program = parse("int x; skip; skip");
  const Com c = program.body();
  const auto ends_in = [&](Derivation::Index end) {
    return accepts_run({{ExecRule::exec_seq, c, 0, end, {1, 2}},
                        {ExecRule::exec_skip, c.first(), 0, 0},
                        {ExecRule::exec_skip, c.second(), end, end}});
  };
  EXPECT_TRUE(ends_in(0));
  EXPECT_FALSE(ends_in(1));
}

}  // namespace
}  // namespace imp
