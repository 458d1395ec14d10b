#include "verifier/product/product.hpp"

#include <algorithm>
#include <optional>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "verifier/infer/terms.hpp"
#include "verifier/product/fusion.hpp"

namespace imp {
namespace {

bool has_loop(Com c) { return loop_depth(c) > 0; }

void prepend(std::deque<Com>& rest, Com c) {
  for (const Com s : statements_backwards(c)) s.is(Op::seq) ? prepend(rest, s) : rest.push_front(s);
}

std::deque<Com> statements_of(Com c) {
  std::deque<Com> rest;
  prepend(rest, c);
  return rest;
}

Com take_first(std::deque<Com>& rest) {
  const Com first = rest.front();
  rest.pop_front();
  return first;
}

}  // namespace

Product::Product(const ProductRules& rules, const ProgramPair& pair, const VarSet& observed,
                 Model model, Alignment plan, Words words)
    : rules_(rules),
      plan_(std::move(plan)),
      may_fuse_(plan_.order == Alignment::Order::fusing && !pair.prints() && !pair.assumes()),
      tree_(program_.tree),
      inputs_(pair, model, words, program_),
      sides_{Component(rules, pair, 0, inputs_, plan_.paces, program_),
             Component(rules, pair, 1, inputs_, plan_.paces, program_)} {
  for (const Component& side : sides_)
    sources_.insert(side.sources().begin(), side.sources().end());
  for (const Var x : pair.names().all()) {
    if (sides_[0].has_copy(x) && sides_[1].has_copy(x))
      twins_.emplace_back(sides_[0].value(x).var(), sides_[1].value(x).var());
  }
  program_.set_body(zip({statements_of(sides_[0].body()), statements_of(sides_[1].body())}));
  program_.set_post(postcondition(observed));

  constexpr std::size_t kMaxNodes = 20'000;
  if (!is_within(program_.body(), kMaxNodes)) throw FormulaTooLarge();
}

bool Product::counts_output_exactly() const {
  constexpr std::ptrdiff_t kMaxPrints = 60;  // Twice this fits in every model.
  if (!inputs_.place || !model().wraps()) return true;
  return std::ranges::all_of(sides_, [&](const Component& side) {
    const Var count = side.output()[0].var();
    const auto prints_alone = [&](Com loop) {
      return facts_of(loop).role == LoopRole::alone && assigned_variables(loop).contains(count);
    };
    return std::ranges::none_of(nodes_of<Com>(program_.body(), Op::while_), prints_alone) &&
           std::ranges::count(nodes_of(program_.body(), Op::assign), count, &Term::var) <=
               kMaxPrints;
  });
}

Model Product::model() const {
  return {
      inputs_.model.is_checked() || inputs_.words != Words::wrapping ? Ints::z : inputs_.model.ints,
      Unset::zero, inputs_.model.division};
}

Term Product::same_output() {
  std::vector<Term> facts;
  facts.reserve(sides_[0].output().size());
  for (std::size_t i = 0; i < sides_[0].output().size(); ++i)
    facts.push_back(tree_.make(Op::eq, sides_[0].output()[i], sides_[1].output()[i]));
  return all_of(tree_, facts);
}

Term Product::postcondition(const VarSet& observed) {
  const auto& [first, second] = sides_;
  std::vector<Term> facts = conjuncts(same_output());
  const Term wrong = first.has_gone_wrong();
  if (wrong) facts.push_back(rules_.same_outcome(tree_, wrong, second.has_gone_wrong()));
  const auto agree = [&](const std::array<Term, 2>& values) {
    if (same(values[0], values[1])) return;
    const Term equal = tree_.make(Op::eq, values[0], values[1]);
    facts.push_back(wrong ? tree_.make(Op::implies, tree_.make(Op::eq, wrong, tree_.num(0)), equal)
                          : equal);
  };
  for (const Var x : observed.elements()) {
    agree({first.value(x), second.value(x)});
    agree({first.presence(x), second.presence(x)});
  }
  return all_of(tree_, facts);
}

std::vector<Term> Product::hints() {
  std::vector<Term> all;
  for (const auto& [first, second] : twins_) {
    all.push_back(tree_.make(Op::eq, tree_.var(first), tree_.var(second)));
    if (const Term wrong = sides_[0].has_gone_wrong())
      all.push_back(tree_.make(Op::implies, tree_.make(Op::eq, wrong, tree_.num(0)), all.back()));
  }
  return all;
}

void Product::unwind(Com loop, std::size_t turns) {
  std::vector<Term> parts;
  parts.reserve(turns + 1);
  for (std::size_t i = 0; i < turns; ++i)
    parts.push_back(rules_.spare_turn(tree_, loop.guard(), loop.body()));
  parts.push_back(rules_.no_more_turns(tree_, loop.guard()));
  tree_.overwrite(loop.id(), tree_.sequence(parts));
}

Com Product::new_loop(Term guard, Term body, Loop facts) {
  constexpr std::size_t kMaxLoops = 200;
  if (loops_.size() == kMaxLoops) throw FormulaTooLarge();
  const Com loop = tree_.while_(guard, body);
  loops_.emplace(loop.id(), facts);
  return loop;
}

Com Product::alone(std::size_t side, Com c) {
  return Com(rewrite(tree_, c, [&](Term t) -> Term {
    if (!t.is(Op::while_)) return is_command(t.op()) ? Term() : t;
    Loop facts{LoopRole::alone, {NodeId::none, NodeId::none}};
    facts.sources[side] = sources_.at(t.id());
    return new_loop(Com(t).guard(), alone(side, Com(t).body()), facts);
  }));
}

Com Product::together(const std::array<Com, 2>& heads, LoopRole role) {
  const auto& [a, b] = heads;
  Term body = zip({statements_of(a.body()), statements_of(b.body())});
  if (inputs_.place) body = tree_.seq(rules_.compare_output(tree_, same_output()), body);
  return new_loop(tree_.make(Op::and_, a.guard(), b.guard()), body,
                  {role, {sources_.at(a.id()), sources_.at(b.id())}});
}

Com Product::branch(std::array<Rest, 2> rests, std::size_t side) {
  const Com c = take_first(rests[side]);
  const auto through = [&](Com taken) {
    std::array<Rest, 2> on = rests;
    prepend(on[side], taken);
    return zip(std::move(on));
  };
  const Com yes = through(c.then_branch());
  return tree_.if_(c.guard(), yes, through(c.else_branch()));
}

bool Product::fuse(std::size_t side, Rest& rest) {
  const auto next = std::find_if(rest.begin() + 1, rest.end(), has_loop);
  if (!may_fuse_ || sides_[side].has_gone_wrong() || !rest.front().is(Op::while_) ||
      !next->is(Op::while_))
    return false;
  const std::optional<std::vector<Com>> made =
      fused(rules_, program_, rest.front(), std::vector(rest.begin() + 1, next), *next);
  if (!made) return false;
  sources_[std::ranges::find_if(*made, has_loop)->id()] = sources_.at(rest.front().id());
  rest.erase(rest.begin(), next + 1);
  rest.insert(rest.begin(), made->begin(), made->end());
  return true;
}

/// Whether the other side's next loop is more like the one after this side's next.
bool Product::is_surplus(const std::array<Rest, 2>& rests, std::size_t longer) const {
  const VarSet theirs = sides_[1 - longer].originals_assigned(rests[1 - longer].front());
  const auto likeness = [&](Com c) {
    VarSet shared = sides_[longer].originals_assigned(c);
    const std::size_t all = (shared | theirs).elements().size();
    shared &= theirs;
    return 100 * shared.elements().size() / (all + 1);
  };
  const Rest& rest = rests[longer];
  const std::size_t first = likeness(rest.front());
  return std::any_of(rest.begin() + 1, rest.end(),
                     [&](Com c) { return has_loop(c) && likeness(c) > first; });
}

// Each side begins with a statement that has a loop in it.
void Product::zip_heads(std::array<Rest, 2>& rests, std::vector<Term>& out) {
  const std::array counts = {std::ranges::count_if(rests[0], has_loop),
                             std::ranges::count_if(rests[1], has_loop)};
  const bool are_even = counts[0] == counts[1];
  const std::size_t longer = counts[0] >= counts[1] ? 0 : 1;
  const std::size_t shorter = 1 - longer;
  if (!are_even && fuse(longer, rests[longer])) return;
  if (!are_even && is_surplus(rests, longer)) {
    out.push_back(alone(longer, take_first(rests[longer])));
    return;
  }

  const std::array heads = {rests[0].front(), rests[1].front()};
  if (heads[0].is(Op::if_) || heads[1].is(Op::if_)) {
    const std::size_t side = heads[shorter].is(Op::if_) ? shorter : longer;
    // The loops of a branch may have their partners in what follows.
    std::array<Rest, 2> inside =
        are_even ? std::array{Rest{take_first(rests[0])}, Rest{take_first(rests[1])}}
                 : std::exchange(rests, {});
    out.push_back(branch(std::move(inside), side));
    return;
  }

  const bool is_again = joined_.contains(heads[0].id()) || joined_.contains(heads[1].id());
  out.push_back(together(heads, is_again ? LoopRole::rejoined : LoopRole::joint));
  out.push_back(alone(longer, rules_.rest_of(tree_, take_first(rests[longer]))));
  if (are_even) {
    out.push_back(alone(shorter, rules_.rest_of(tree_, take_first(rests[shorter]))));
    return;
  }
  // What is left of the shorter side's loop goes on beside the other's next.
  const Com again = tree_.while_(heads[shorter].guard(), heads[shorter].body());
  sources_[again.id()] = sources_.at(heads[shorter].id());
  joined_.insert(again.id());
  rests[shorter].front() = again;
}

// The sides have no variable in common that either assigns, so their steps can be mixed at will.
Com Product::zip(std::array<Rest, 2> rests) {
  std::vector<Term> out;
  while (!rests[0].empty() || !rests[1].empty()) {
    if (tree_.size() > 100'000) throw FormulaTooLarge();
    for (Rest& rest : rests) {
      while (!rest.empty() && !has_loop(rest.front())) out.push_back(take_first(rest));
    }
    if (!rests[0].empty() && !rests[1].empty() && plan_.order != Alignment::Order::in_sequence) {
      zip_heads(rests, out);
    } else if (const std::size_t side = rests[0].empty() ? 1 : 0; !rests[side].empty()) {
      out.push_back(alone(side, take_first(rests[side])));
    }
  }
  return tree_.sequence(out);
}

}  // namespace imp
