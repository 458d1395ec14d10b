#include "verifier/product/component.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "verifier/infer/terms.hpp"

namespace imp {
namespace {

enum OutputPart : std::uint8_t { how_many, kind_shown, value_shown };

bool can_go_wrong(Com c, Model model) {
  Tree scratch;
  const auto evaluates = [](Op op) { return op == Op::assign || has_guard(op); };
  return model.unset != Unset::zero || std::ranges::any_of(nodes_where(c, evaluates), [&](Term s) {
           return bool(safety(scratch, model, s.left()));
         });
}

/// The operands of comparisons and divisions, less the literals that are words.
std::vector<Term> ordered_operands(Term t, Model model) {
  std::vector<Term> operands;
  for (const Term e : nodes_where(t, [](Op op) { return is_comparison(op) || is_division(op); })) {
    for (const Term operand : {e.left(), e.right()}) {
      if (!operand.is(Op::num) || !model.contains(operand.value())) add_once(operands, operand);
    }
  }
  return operands;
}

bool has_only_inputs_as_operands(Term p, Model model) {
  return std::ranges::all_of(ordered_operands(p, model), [](Term e) { return e.is(Op::var); });
}

}  // namespace

Var fresh_variable(Names& names, std::string wanted) {
  while (names.find(wanted)) wanted += '_';
  return names.intern(wanted);
}

Inputs::Inputs(const ProgramPair& pair, Model of_values, Words how, Program& product)
    : model(of_values),
      words(how),
      variables(pair.names().size()),
      may_go_wrong(can_go_wrong(pair.joint().body(), of_values)) {
  Tree& tree = product.tree;
  product.names = pair.names();
  const auto is = [&](Var x, Op op, std::int64_t n) {
    return tree.make(op, tree.var(x), tree.num(n));
  };
  std::vector<Term> facts = conjuncts(tree.own(pair.joint().pre()));
  // Such a precondition means something else of integers. To drop it only asks for more.
  if (words != Words::wrapping)
    std::erase_if(facts, [&](Term p) { return !has_only_inputs_as_operands(p, model); });
  const VarSet given = named_variables(pair.joint().pre());
  for (const Var x : pair.names().all()) {
    if (model.is_checked() || words != Words::wrapping)
      facts.insert(facts.end(),
                   {is(x, Op::ge, model.least_word()), is(x, Op::le, model.greatest_word())});
    if (model.unset == Unset::zero || given.contains(x)) continue;
    const Var is_set = presence[x] = fresh_variable(product.names, product.names[x] + "_set");
    const std::array unset = {is(is_set, Op::eq, 0), is(x, Op::eq, 0)};
    facts.push_back(any_of(tree, std::array{is(is_set, Op::eq, 1), all_of(tree, unset)}));
  }
  if (pair.prints()) place = fresh_variable(product.names, "place");
  product.set_pre(all_of(tree, facts));
}

Store Inputs::start_of(const Store& state) const {
  Store start(variables, model.unset);
  for (const Var x : start.all()) {
    if (!presence.contains(x) || state[presence.at(x)] == 1) start.set(x, state[x]);
  }
  return start;
}

Component::Component(const ProductRules& rules, const ProgramPair& pair, std::size_t side,
                     const Inputs& inputs, const Paces& paces, Program& product)
    : rules_(rules),
      inputs_(inputs),
      paces_(paces),
      names_(product.names),
      tree_(product.tree),
      suffix_("_" + std::to_string(side + 1)),
      declared_(pair.declared(side)),
      is_trusted_(side == 0 && pair.agreement() == Agreement::refinement) {
  for (const Var x : assigned_variables(pair.body(side)).elements()) {
    copies_[x] = local(names_[x], tree_.var(x)).var();
    if (const Term is_set = presence(x);
        is_set.is(Op::var) && inputs.model.unset == Unset::read_error)
      presence_[x] = local(names_[x] + "_set", is_set).var();
  }
  if (inputs.may_go_wrong) wrong_ = local("wrong", tree_.num(0));
  if (inputs.place) {
    for (const char* name : {"printed", "shown", "value"})
      output_.push_back(local(name, tree_.num(0)));
  }
  VarSet defined;
  std::vector<Term> all = prologue_;
  translate(pair.body(side), defined, all);
  body_ = tree_.sequence(all);
}

Term Component::local(const std::string& name, Term initial) {
  const Var x = fresh_variable(names_, name + suffix_);
  prologue_.push_back(tree_.assign(x, initial));
  return tree_.var(x);
}

Term Component::value(Var x) const { return tree_.var(has_copy(x) ? copies_.at(x) : x); }

Term Component::presence(Var x) const {
  if (!inputs_.presence.contains(x) || declared_.contains(x)) return tree_.num(1);
  return tree_.var(presence_.contains(x) ? presence_.at(x) : inputs_.presence.at(x));
}

VarSet Component::originals_assigned(Com c) const {
  const VarSet assigned = assigned_variables(c);
  VarSet originals;
  for (const auto& [x, copy] : copies_) {
    if (assigned.contains(copy)) originals.insert(x);
  }
  return originals;
}

Term Component::renamed(Term t) {
  return rewrite(tree_, t, [&](Term node) -> Term {
    if (node.is(Op::var)) return value(node.var());
    if (inputs_.words != Words::reduced || !(is_comparison(node.op()) || is_division(node.op())))
      return {};
    const Term left = as_word(node.left());
    return tree_.make(node.op(), left, as_word(node.right()));
  });
}

Term Component::as_word(Term e) {
  const Model model = inputs_.model;
  if (e.is(Op::num)) return tree_.num(logical_literal(model, e.value()));
  if (e.is(Op::var) && !has_copy(e.var())) return renamed(e);
  const auto with = [&](Term a, Op op, const Int& n) { return tree_.make(op, a, tree_.num(n)); };
  const Int count = Int::power_of_two(model.width());
  const Int half = Int::power_of_two(model.width() - 1);
  Term rest = with(with(renamed(e), Op::add, half), Op::mod, count);
  if (model.division == Division::trunc) rest = with(with(rest, Op::add, count), Op::mod, count);
  return with(rest, Op::sub, half);
}

Term Component::has_value(Var x, const VarSet& defined) {
  const Term is_set = presence(x);
  return defined.contains(x) || is_set.is(Op::num) ? Term()
                                                   : tree_.make(Op::eq, is_set, tree_.num(1));
}

Term Component::is_safe(Term t, const VarSet& defined) {
  // Only the pair's variables are renamed, so those that say which have values stay as they are.
  const Term safe =
      safety(tree_, inputs_.model, tree_.own(t), [&](Var x) { return has_value(x, defined); });
  return as_a_test(tree_, renamed(safe));
}

Term Component::is_running() { return wrong_ ? tree_.make(Op::eq, wrong_, tree_.num(0)) : Term(); }

void Component::require_fit(Term t, std::vector<Term>& out) {
  if (inputs_.words != Words::as_integers) return;
  std::vector<Term> bounds;
  for (const Term operand : ordered_operands(t, inputs_.model)) {
    if (operand.is(Op::var) && !has_copy(operand.var())) continue;
    bounds.push_back(tree_.make(Op::ge, renamed(operand), tree_.num(inputs_.model.least_word())));
    bounds.push_back(
        tree_.make(Op::le, renamed(operand), tree_.num(inputs_.model.greatest_word())));
  }
  if (!bounds.empty()) out.push_back(tree_.make(Op::assert_, all_of(tree_, bounds)));
}

Term Component::unless_wrong(Term safe, Term c) {
  if (safe && is_trusted_) return tree_.seq(tree_.assume(safe), c);
  return safe ? tree_.if_(safe, c, tree_.assign(wrong_.var(), tree_.num(1))) : c;
}

Com Component::translate(Com c, VarSet& defined) {
  std::vector<Term> parts;
  translate(c, defined, parts);
  return tree_.sequence(parts);
}

void Component::translate(Com c, VarSet& defined, std::vector<Term>& out) {
  for (const Com s : Statements{c}) {
    if (!s.is(Op::seq) && !s.is(Op::skip)) require_fit(s.child(0), out);
    switch (s.kind()) {
      case ComKind::skip: break;
      case ComKind::assert_: {
        // The pair has kept only assumptions.
        const Term p = renamed(s.assertion());
        out.push_back(tree_.assume(wrong_ ? tree_.make(Op::implies, is_running(), p) : p));
        break;
      }
      case ComKind::print: print(s, defined, out); break;
      case ComKind::assign: assignment(s, defined, out); break;
      case ComKind::seq: translate(s, defined, out); break;
      case ComKind::if_: conditional(s, defined, out); break;
      case ComKind::while_: loop(s, defined, out); break;
    }
  }
}

void Component::assignment(Com c, VarSet& defined, std::vector<Term>& out) {
  const Var x = c.var();
  Term safe = is_safe(c.expression(), defined);
  if (inputs_.model.unset == Unset::error) safe = both(tree_, safe, has_value(x, defined));
  std::vector<Term> effect = {tree_.assign(copies_.at(x), renamed(c.expression()))};
  if (presence_.contains(x) && !defined.contains(x))
    effect.push_back(tree_.assign(presence_.at(x), tree_.num(1)));
  out.push_back(unless_wrong(safe, tree_.sequence(effect)));
  // The assignment may have failed, but a side that has gone wrong needs no more tests.
  defined.insert(x);
}

void Component::print(Com c, const VarSet& defined, std::vector<Term>& out) {
  const auto set = [&](OutputPart part, Term e) { return tree_.assign(output_[part].var(), e); };
  const auto show = [&](std::int64_t kind, Term e) {
    return tree_.sequence(std::array{set(kind_shown, tree_.num(kind)), set(value_shown, e)});
  };
  Term shows = show(1, renamed(c.expression()));
  if (const Term safe = is_safe(c.expression(), defined))
    shows = tree_.if_(safe, shows, show(2, tree_.num(0)));
  const Term is_chosen = tree_.make(Op::eq, output_[how_many], tree_.var(inputs_.place.value()));
  const Term whole = tree_.sequence(
      std::array{tree_.if_(is_chosen, shows, tree_.skip()),
                 set(how_many, tree_.make(Op::add, output_[how_many], tree_.num(1)))});
  out.push_back(wrong_ ? tree_.if_(is_running(), whole, tree_.skip()) : whole);
}

void Component::conditional(Com c, VarSet& defined, std::vector<Term>& out) {
  const Term safe = is_safe(c.guard(), defined);
  if (safe) out.push_back(unless_wrong(safe, tree_.skip()));
  VarSet in_else = defined;
  const Term yes = translate(c.then_branch(), defined);
  const Term no = translate(c.else_branch(), in_else);
  defined &= in_else;
  out.push_back(tree_.if_(both(tree_, safe, renamed(c.guard())), yes, no));
}

void Component::loop(Com c, const VarSet& defined, std::vector<Term>& out) {
  const Term safe = is_safe(c.guard(), defined);
  const Term may_test = both(tree_, is_running(), safe);
  const Term guard = both(tree_, may_test, renamed(c.guard()));
  VarSet in_body = defined;
  std::vector<Term> parts;
  translate(c.body(), in_body, parts);
  require_fit(c.guard(), parts);
  const Term body = tree_.sequence(parts);

  const LoopPace pace = paces_.contains(c.id()) ? paces_.at(c.id()) : LoopPace();
  for (std::size_t i = 0; i < pace.peeled; ++i)
    out.push_back(rules_.spare_turn(tree_, guard, body));
  Term turn = body;
  for (std::size_t i = 1; i < pace.turns; ++i)
    turn = tree_.seq(body, rules_.spare_turn(tree_, guard, turn));
  out.push_back(tree_.while_(guard, turn));
  sources_[out.back().id()] = c.id();
  if (safe) out.push_back(unless_wrong(safe, tree_.skip()));
}

}  // namespace imp
