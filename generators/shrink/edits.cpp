#include "generators/shrink/edits.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "src/core/walk.hpp"

namespace imp {
namespace {

void collect(Term t, Com statement, std::vector<Site>& sites) {
  for (; t && t.is(Op::seq); t = t.right()) {
    sites.push_back({t, Com(t)});
    collect(t.left(), {}, sites);
  }
  if (!t) return;
  if (is_command(t.op())) statement = Com(t);
  sites.push_back({t, statement});
  for (std::size_t i = 0; i < kMaxChildren && !t.is(Op::call); ++i)
    collect(t.child(i), statement, sites);
}

Term renamed(Tree& out, Term t, const std::vector<Var>& renaming) {
  return rewrite(out, t, [&](Term node) -> Term {
    const bool is_renamed =
        (node.is(Op::assign) || node.is(Op::var)) && index(node.var()) < renaming.size();
    if (!is_renamed) return {};
    const Var y = renaming[index(node.var())];
    const Term copy =
        node.is(Op::var) ? out.var(y) : out.assign(y, renamed(out, node.child(0), renaming));
    set_form(out, copy, form_of(node));
    return copy;
  });
}

}  // namespace

std::vector<Site> sites_of(const Program& program) {
  std::vector<Site> sites;
  for (const Term part : std::array<Term, 3>{program.body(), program.pre(), program.post()})
    collect(part, {}, sites);
  return sites;
}

void tidy(Case& c) {
  c.program = compacted(c.program);
  bool calls = false;
  if (!c.program.predicates.empty())
    c.program.for_each_part([&](Term part) { calls |= !nodes_of(part, Op::call).empty(); });
  if (!calls) c.program.predicates.clear();
  for (const Var x : Variables{c.ranges.size()}) {
    if (c.store.has(x)) c.ranges[index(x)].include(c.store[x]);
  }
}

Case with_replaced(const Case& c, Term target, const std::function<Term(Case&)>& make) {
  Case result = c;
  Tree& tree = result.program.tree;
  const Term replacement = make(result);
  tree.overwrite(target.id(), replacement);
  if (target.op() == replacement.op() && form_of(replacement) == NodeForm())
    set_form(tree, target, form_of(target));
  tidy(result);
  return result;
}

Case with_replaced(const Case& c, Term target, Term replacement) {
  return with_replaced(c, target,
                       [&](Case& edited) { return edited.program.tree[replacement.id()]; });
}

Case with_renamed(const Case& c, const std::vector<Var>& renaming, Names names) {
  const std::size_t count = names.size();
  Case result{c.model,
              {},
              Store(count, Unset::zero),
              Store(c.other.size() > 0 ? count : 0, Unset::zero),
              {},
              Ranges(c.ranges.empty() ? 0 : count),
              c.context,
              c.choice};
  if (!c.variables.empty()) result.variables.resize(count);
  Program& program = result.program;
  program.names = std::move(names);
  program.predicates = c.program.predicates;
  for (Predicate& predicate : program.predicates)
    predicate.body = renamed(program.tree, c.program.tree[predicate.body], renaming).id();
  program.set_body(renamed(program.tree, c.body(), renaming));
  program.set_pre(renamed(program.tree, c.program.pre(), renaming));
  program.set_post(renamed(program.tree, c.program.post(), renaming));
  for (std::size_t i = renaming.size(); i-- > 0;) {
    const Var y = renaming[i];
    if (index(y) >= count) continue;
    result.store.set(y, c.store[Var(i)]);
    if (c.other.size() > 0) result.other.set(y, c.other[Var(i)]);
    if (!c.ranges.empty()) result.ranges[index(y)] = c.ranges[i];
    if (!c.variables.empty()) result.variables[index(y)] = c.form_of(Var(i));
    if (c.live.contains(Var(i))) result.live.insert(y);
    if (c.program.declared.contains(Var(i))) program.declared.insert(y);
  }
  for (Code* code : {&result.context.before, &result.context.after}) {
    for (Instruction& i : *code) {
      if (i.opcode == Opcode::var || i.opcode == Opcode::setvar)
        i = Instruction::on(i.opcode, renaming[index(i.var())]);
    }
  }
  return result;
}

Var add_variable(Case& c, const Int& value) {
  Names& names = c.program.names;
  const Var x = Var(names.size());
  if (names.is_standard()) names = Names::standard(names.size() + 1);
  for (std::size_t i = 0; names.size() == index(x); ++i)
    names.intern(Names::standard(i + 1)[Var(i)]);
  c.store.extend(names.size(), Unset::zero);
  c.store.set(x, value);
  if (c.other.size() > 0) c.other.extend(names.size(), Unset::zero);
  if (!c.ranges.empty()) c.ranges.push_back(Interval::exactly(value));
  return x;
}

bool has_implication_in_test(const Case& c) {
  return std::ranges::any_of(nodes_where<Com>(c.body(), has_guard), [](Com s) {
    return !nodes_where(s.guard(), [](Op op) {
              return op == Op::implies || op == Op::call;
            }).empty();
  });
}

}  // namespace imp
