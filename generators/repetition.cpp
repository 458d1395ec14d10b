// The statements of CommandGenerator that give an optimiser something to do.
#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "generators/commands.hpp"
#include "generators/idioms/idiom.hpp"
#include "generators/idioms/near_miss.hpp"
#include "src/core/walk.hpp"

namespace imp {

bool CommandGenerator::adopt(Term c, std::uint64_t least_turns) {
  const auto writes_frozen = [&](Term assignment) { return frozen_.contains(assignment.var()); };
  if (!terms_.is_allowed(c) || std::ranges::any_of(nodes_of(c, Op::assign), writes_frozen) ||
      nesting_ + loop_depth(Com(c)) > swarm_.max_nesting + 1)
    return false;
  Run run = trial(Com(c), terms_.store());
  if (!run.terminates() || run.iterations < least_turns) return false;
  terms_.store() = std::move(run.store);
  for (const Com statement : Statements{Com(c)}) pending_.push_back(statement);
  return true;
}

void CommandGenerator::idiom() {
  const std::size_t nodes = tree_.size();
  for (int attempt = 0; attempt < 6; ++attempt) {
    // Built apart, so that its scraps do not count towards the program's size.
    const Term c = Idiom(rng_, swarm_, tree_, terms_).command();
    Tree apart;
    const Term kept = apart.copy(c);
    terms_.truncate(nodes);
    const bool should_turn = attempt < 2 && loop_depth(Com(kept)) > 0 && rng_.percent(30);
    if (adopt(tree_.copy(kept), should_turn ? 1 : 0)) return;
    terms_.truncate(nodes);
  }
}

/// The same test over other branches, or the same loop with one statement more or less.
Term CommandGenerator::with_same_header(Com c) {
  const Store before = terms_.store();
  const Term fresh = block(3);
  terms_.store() = before;
  if (c.is(Op::if_)) {
    const Term old = tree_.copy(c.child(1 + rng_.below(2)));
    return rng_.coin() ? tree_.if_(tree_.copy(c.guard()), fresh, old)
                       : tree_.if_(tree_.copy(c.guard()), old, fresh);
  }
  std::vector<Com> body = statement_list(Com(fresh));
  const VarSet tested = free_variables(c.guard());
  for (const Com statement : Statements{c.body()}) {
    if ((statement.is(Op::assign) && tested.contains(statement.var())) || rng_.coin())
      body.emplace_back(tree_.copy(statement));
  }
  return tree_.while_(tree_.copy(c.guard()), tree_.sequence(body));
}

void CommandGenerator::repeat() {
  const Term earlier = terms_.recall(is_command);
  if (!earlier) return;
  const std::size_t nodes = tree_.size();
  std::vector<Com> parts = statement_list(Com(tree_.copy(earlier)));
  const std::size_t edit = rng_.below(3);
  if (edit == 1 && has_guard(parts.back().op())) parts.back() = Com(with_same_header(parts.back()));
  Term again = tree_.sequence(parts);
  if (edit == 2) again = near_miss(rng_, terms_, tree_, again);

  if (const std::vector<Var> read = free_variables(again).elements();
      !read.empty() && rng_.percent(35)) {
    const Var operand = rng_.pick(read);
    parts = statement_list(Com(Idiom(rng_, swarm_, tree_, terms_).write_to(operand)));
    parts.emplace_back(again);
    again = tree_.sequence(parts);
  }
  if (!adopt(again, 0)) terms_.truncate(nodes);
}

void CommandGenerator::remember_since(std::size_t first) {
  constexpr std::size_t kLargest = 48;
  if (swarm_.repeats == 0 || pending_.size() <= first) return;
  // A loop is repeated together with what starts its counter.
  const std::size_t count =
      pending_.back().is(Op::while_) ? std::min<std::size_t>(2, pending_.size() - first) : 1;
  if (size(pending_.back()) <= kLargest)
    terms_.remember(tree_.sequence(std::span(pending_).last(count)));
}

}  // namespace imp
