#include "properties/answers/solved_store.hpp"

#include <array>
#include <vector>

#include "generators/rng.hpp"
#include "properties/z3_turn.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/unroll.hpp"
#include "verifier/solver.hpp"

namespace imp {

std::optional<Store> solved_store(const Case& c, const Program& optimised) try {
  constexpr std::size_t kMostNodes = 40;
  constexpr std::size_t kOneIn = 64;
  constexpr std::size_t kTurns = 2;
  const std::size_t nodes = size(c.body());
  if (nodes > kMostNodes || size(optimised.body()) > 2 * kMostNodes ||
      Rng(c.store.hash() + nodes).below(kOneIn) != 0)
    return std::nullopt;

  Tree tree;
  Unroller unroller(tree, c.model, optimised.names.size(), {});
  const Unrolled source = unroller.unroll(Com(tree.copy(c.body())), {}, kTurns);
  const Unrolled result = unroller.unroll(Com(tree.copy(optimised.body())), {}, kTurns);
  // Turns that are certain are not counted, and may be thousands.
  if (tree.size() > 50 * kMostNodes) return std::nullopt;
  std::vector<Term> ways = {result.goes_wrong};
  for (const Var x : c.live.elements()) {
    const Term differs = tree.make(Op::not_, unroller.agree(x, source.end, result.end));
    ways.push_back(both(tree, result.end.path, differs));
  }
  const Term difference =
      all_of(tree, std::array{unroller.starts_in({}), source.end.path, any_of(tree, ways)});

  const Z3Turn turn(Z3Runs::in_a_child);
  const Prover::Answer answer =
      Solver(c.model, optimised.names, Effort::quick).prove(tree.make(Op::not_, difference));
  if (answer.validity != Validity::invalid) return std::nullopt;
  return overlay(Store(c.store.size(), Unset::error), unroller.start_of(answer.counterexample));
} catch (const FormulaTooLarge&) {
  return std::nullopt;
}

}  // namespace imp
