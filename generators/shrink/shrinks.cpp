#include "generators/shrink/shrinks.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {
namespace {

/// Offers `c` with what a function builds in the place of `target`.
auto offerer(const Case& c, Term target, const Shrinks::Offer& take) {
  return [&c, target, &take](const std::function<Term(Tree&)>& make) {
    return take(with_replaced(c, target, [&](Case& edited) { return make(edited.program.tree); }));
  };
}

}  // namespace

std::vector<Case> skeletons_of(const Case& c) {
  std::vector<Case> skeletons;
  if (nodes_where(c.body(), has_guard).size() < 2) return skeletons;
  for (const bool keeps_values : {false, true}) {
    Case& bare = skeletons.emplace_back(c);
    Tree& tree = bare.program.tree;
    for (const Com s : nodes_where<Com>(bare.body(), is_statement)) {
      if (has_guard(s.op())) tree.overwrite(s.guard().id(), tree.truth(true));
      if (s.is(Op::assign) && !keeps_values) tree.overwrite(s.expression().id(), tree.num(0));
    }
    tidy(bare);
  }
  return skeletons;
}

Shrinks::Shrinks(const Case& c) : c_(c), sites_(sites_of(c.program)) {}

const std::vector<Store>& Shrinks::stores_at(Com c) const {
  if (!stores_) {
    stores_.emplace();
    std::unordered_map<NodeId, std::size_t> visits;
    reference_trace({c_.model, {.steps = 40'000, .bits = kCaseBudget.bits}}, c_.body(), c_.store,
                    [&](const Configuration& k, auto) {
                      if (!k.focus) return;
                      std::vector<Store>& kept = (*stores_)[k.focus.id()];
                      if (const std::size_t count = ++visits[k.focus.id()]; count > 4) {
                        if (std::has_single_bit(count)) kept[1] = kept[2];
                        std::swap(kept[2], kept[3]);
                        kept[3] = k.state.store;
                      } else {
                        kept.push_back(k.state.store);
                      }
                    });
  }
  while (c.is(Op::seq)) c = c.first();
  return (*stores_)[c.id()];
}

// A command can become the whole program if it starts from a store that it really met. That takes
// a branch, drops a prefix, moves constants into the store, and skips a loop's early turns.
bool Shrinks::hoist_to_root(const Offer& take) const {
  std::vector<std::pair<std::size_t, Com>> commands;
  for (const Site& site : sites_) {
    if (is_command(site.term.op()) &&
        (sites_.size() < 120 || has_guard(site.term.op()) || commands.size() < 24)) {
      commands.emplace_back(size(site.term), site.term);
    }
  }
  std::ranges::stable_sort(commands, {}, &decltype(commands)::value_type::first);
  for (const auto& [nodes, command] : commands) {
    std::vector<Store> starts = stores_at(command);
    if (starts.empty() || starts.front() != c_.store) starts.push_back(c_.store);
    for (const Store& start : starts) {
      const bool taken = take(with_replaced(c_, c_.body(), [&, root = command](Case& edited) {
        edited.store = start;
        return edited.program.tree[root.id()];
      }));
      if (taken) return true;
    }
  }
  return false;
}

bool Shrinks::drop_statements(Com sequence, const Offer& take) const {
  const std::vector<Com> parts = statement_list(sequence);
  for (std::size_t count = std::bit_floor(parts.size() - 1); count > 0; count /= 2) {
    Term rest = sequence;
    for (std::size_t i = 0; i < count; ++i) rest = rest.right();
    if (take(with_replaced(c_, sequence, rest))) return true;
  }
  if (take(with_replaced(c_, sequence, sequence.first()))) return true;
  if (!sequence.first().is(Op::seq)) return false;
  return take(with_replaced(c_, sequence, [&](Case& edited) {
    Tree& tree = edited.program.tree;
    return tree.seq(sequence.first().first(),
                    tree.seq(sequence.first().second(), sequence.second()));
  }));
}

// `x := e; c` becomes `c[x ← e]`.
bool Shrinks::inline_assignment(Com sequence, const Offer& take) const {
  const Com first = sequence.first();
  if (!first.is(Op::assign) || sites_.size() > 200) return false;
  return take(with_replaced(c_, sequence, [&](Case& edited) {
    return rewrite(edited.program.tree, sequence.second(), [&](Term t) {
      return t.is(Op::var) && t.var() == first.var() ? first.expression() : Term();
    });
  }));
}

// A fault may need nothing but bulk, as a jump that is too long does. One assignment with a long
// chain of `+ z`, where z is 0, has the most code for its size: a compiler cannot fold it, as it
// can `+ 0`. It is then cut a little at a time.
bool Shrinks::flatten(Com c, const Offer& take) const {
  constexpr std::size_t kLeastSize = 24;
  constexpr std::size_t kMostTried = 6;
  const std::size_t nodes = size(c);
  if (nodes < kLeastSize || c_.store.size() == 0) return false;
  // The chain may start from an assignment that a loop around `c` needs in order to end.
  VarSet tested;
  for (const Site& site : sites_) {
    if (site.term.is(Op::while_) && Com(site.term).body().id() == c.id())
      add_free_variables(Com(site.term).guard(), tested);
  }
  std::vector<Com> kept = nodes_of<Com>(c, Op::assign);
  std::erase_if(kept, [&](Term a) { return !tested.contains(a.var()) || 2 * size(a) > nodes; });
  kept.resize(std::min(kept.size(), kMostTried));
  kept.emplace_back();
  const Var usual = tested == VarSet() ? Var{} : tested.elements().front();
  for (const Com assignment : kept) {
    for (const Op op : {Op::add, Op::sub}) {
      const bool taken = take(with_replaced(c_, c, [&](Case& edited) {
        Tree& tree = edited.program.tree;
        const Var x = assignment ? assignment.var() : usual;
        Term e = assignment ? tree.copy(assignment.expression()) : tree.num(1);
        const Var zero = add_variable(edited, 0);
        for (std::size_t made = 1 + size(e); made + 2 < nodes; made += 2)
          e = tree.make(op, e, tree.var(zero));
        return tree.assign(x, e);
      }));
      if (taken) return true;
    }
  }
  return false;
}

// A test may be there only to make a variable live. The live set can do that in its place, or an
// assignment to a new variable that is in it.
bool Shrinks::move_read_to_live(Com c, const Offer& take) const {
  const auto at_the_end = [&](Var x) {
    return take(with_replaced(c_, c, [&](Case& edited) {
      edited.live.insert(x);
      return edited.program.tree[c.child(1).id()];
    }));
  };
  const auto on_the_spot = [&](Var x) {
    return take(with_replaced(c_, c, [&](Case& edited) {
      const Var copy = add_variable(edited, 0);
      edited.live.insert(copy);
      return edited.program.tree.assign(copy, edited.program.tree.var(x));
    }));
  };
  const std::vector<Var> read = free_variables(c.guard()).elements();
  return std::ranges::any_of(read, at_the_end) || std::ranges::any_of(read, on_the_spot);
}

bool Shrinks::shrink_command(Com c, const Offer& take) const {
  const auto offer = offerer(c_, c, take);
  if (c.is(Op::seq)) return drop_statements(c, take) || inline_assignment(c, take);
  if (!c.is(Op::skip) && offer([](Tree& tree) { return tree.skip(); })) return true;
  if (c.is(Op::assert_)) return shrink_to_operand(c, take);
  if (!has_guard(c.op())) return false;
  if (take(with_replaced(c_, c, c.child(1)))) return true;
  if (c.is(Op::if_) && take(with_replaced(c_, c, c.else_branch()))) return true;
  if (c.is(Op::while_)) {
    if (offer([&](Tree& tree) { return tree.seq(c.body(), c.body()); })) return true;
    if (offer([&](Tree& tree) { return tree.while_(c.guard(), c.body()); })) return true;
    if (offer([&](Tree& tree) { return tree.while_(c.guard(), c.body(), c.invariant()); }))
      return true;
  }
  return shrink_to_operand(c, take) || move_read_to_live(c, take) ||
         flatten(Com(c.child(1)), take) || (c.is(Op::if_) && flatten(c.else_branch(), take));
}

// What goes wrong in a test may go wrong in an assignment too, or in a loop that does nothing.
bool Shrinks::shrink_to_operand(Com c, const Offer& take) const {
  const auto offer = offerer(c_, c, take);
  for (const Term comparison : nodes_where(c.child(0), is_comparison)) {
    for (const Term side : {comparison.left(), comparison.right()}) {
      if (c_.store.size() > 0 && offer([&](Tree& tree) { return tree.assign(Var{}, side); }))
        return true;
    }
  }
  return offer([&](Tree& tree) { return tree.while_(c.child(0), tree.skip()); }) ||
         offer([&](Tree& tree) { return tree.make(Op::assert_, c.child(0)); });
}

// A fault may need two terms to be equal, and then they can only shrink together.
bool Shrinks::shrink_copies(Term t, const Offer& take) const {
  const auto is_copy = [&](const Site& site) { return same(site.term, t); };
  if (sites_.size() > 200 || !is_arithmetic(t.op()) || std::ranges::count_if(sites_, is_copy) < 2)
    return false;
  return std::ranges::any_of(std::array{t.left(), t.right()}, [&](Term operand) {
    return take(with_replaced(c_, c_.body(), [&](Case& edited) {
      return rewrite(edited.program.tree, c_.body(),
                     [&](Term u) { return same(u, t) ? operand : Term(); });
    }));
  });
}

bool Shrinks::shrink_operand(const Site& site, const Offer& take) const {
  const Term t = site.term;
  const auto offer = [&](const std::function<Term(Case&)>& make) {
    return take(with_replaced(c_, t, make));
  };
  if (!t.child(0)) return false;
  if (is_condition(t.op())) {
    for (const bool value : {true, false}) {
      if (offer([&](Case& edited) { return edited.program.tree.truth(value); })) return true;
    }
  }
  for (const Term child : {t.left(), t.right()}) {
    if (child && is_expression(child.op()) == is_expression(t.op()) && !child.is(Op::argument) &&
        take(with_replaced(c_, t, child)))
      return true;
  }
  if (shrink_copies(t, take)) return true;
  if (t.is(Op::not_) && is_comparison(t.left().op())) {
    return offer([&](Case& edited) {
      return edited.program.tree.make(negated(t.left().op()), t.left().left(), t.left().right());
    });
  }
  if (!is_expression(t.op())) return false;
  std::vector<Int> values = {0, 1};
  for (const Store& store : site.statement ? stores_at(site.statement) : std::vector{c_.store}) {
    Execution s(setting_of(c_), store);
    if (Int value = Evaluator().aeval(Aexp(t), s);
        s.running() && std::ranges::count(values, value) == 0)
      values.push_back(std::move(value));
  }
  for (const Int& value : values) {
    if (offer([&](Case& edited) { return edited.program.tree.num(value); })) return true;
    if (value.bits() > 1 &&
        offer([&](Case& edited) { return edited.program.tree.var(add_variable(edited, value)); }))
      return true;
  }
  return false;
}

bool Shrinks::offer(std::size_t group, const Offer& take) const {
  if (group == 0) return hoist_to_root(take) || std::ranges::any_of(skeletons_of(c_), take);
  if (group == 1) return shrink_inputs(take);
  if (group == groups() - 2) return shrink_variables(take);
  if (group == groups() - 1) return shrink_values(take);
  const Site& site = sites_[(group - 2) % sites_.size()];
  const bool is_whole = is_command(site.term.op());
  switch ((group - 2) / sites_.size()) {
    case 0: return is_whole && shrink_command(Com(site.term), take);
    case 1: return !is_whole && shrink_operand(site, take);
    default: return site.term.is(Op::num) && shrink_literal(site.term, take);
  }
}

}  // namespace imp
