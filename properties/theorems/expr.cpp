// Expressions and tests (leroy19), and list environments (bertot07 3.2; bertot15 5).

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "properties/common/behaviour.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

Verdict aeval_free(const Toolchain& tools, const Case& c) {
  return for_all(expressions_of(c), [&](Aexp e) {
    const Store scrambled = scrambled_outside(free_variables(e), c);
    return with_other_store(
        same_value(c, e, "in the store", evaluate(tools, c.model, e, c.store),
                   "with other variables changed", evaluate(tools, c.model, e, scrambled)),
        c, scrambled);
  });
}

Verdict aeval_xplus1(const Toolchain& tools, const Case& c) {
  Tree tree;
  return for_all(expressions_of(c), [&](Term x) {
    const Term claim = tree.make(Op::gt, tree.make(Op::add, x, tree.num(1)), x);
    const Evaluation truth = evaluate(tools, c.model, claim, c.store);
    if (truth.stop != Stop::none) return Verdict::premise_false("x + 1 has no value");
    return same_value(c, claim, "the theorem", {Stop::none, 1}, "evaluation", truth);
  });
}

/// `b`, with its outermost form written in terms of `=`, `<=`, `not` and `and`.
Term expansion(Tree& tree, Term b) {
  const auto negation = [&](Term p) { return tree.make(Op::not_, p); };
  switch (b.op()) {
    case Op::ne: return negation(tree.make(Op::eq, b.left(), b.right()));
    case Op::ge: return tree.make(Op::le, b.right(), b.left());
    case Op::gt: return negation(tree.make(Op::le, b.left(), b.right()));
    case Op::lt: return negation(tree.make(Op::le, b.right(), b.left()));
    case Op::or_: return negation(tree.make(Op::and_, negation(b.left()), negation(b.right())));
    default: return negation(negation(b));
  }
}

Verdict derived_forms(const Toolchain& tools, const Case& c) {
  Tree tree;
  std::vector<Term> tests;
  for (const Term guard : guards_of(c)) {
    std::ranges::copy(nodes_where(guard, is_condition), std::back_inserter(tests));
  }
  return for_all(tests, [&](Term b) {
    const Evaluation direct = evaluate(tools, c.model, b, c.store);
    Evaluation expanded = evaluate(tools, c.model, expansion(tree, b), c.store);
    // With its operands swapped, a comparison may meet another error first.
    if (direct.stop != Stop::none && expanded.stop != Stop::none) expanded = direct;
    return same_value(c, b, "as it is", direct, "expanded", expanded);
  });
}

Verdict monadic_variants(const Toolchain& tools, const Case& c) {
  const Model exact{Ints::z, c.model.unset, c.model.division};
  return for_all(expressions_of(c), [&](Aexp e) {
    const Evaluation bounded = evaluate(tools, c.model, e, c.store);
    Evaluation expected = evaluate(tools, exact, e, c.store);
    if (bounded.stop != Stop::none) return Verdict::premise_false("an error is reported");
    if (c.model.wraps()) {
      if (!nodes_where(e, is_division).empty())
        return Verdict::premise_false("division does not commute with wrapping");
      expected.value = expected.value.wrapped(c.model.width());
    }
    return same_value(c, e, "exact arithmetic", expected, "bounded arithmetic", bounded);
  });
}

/// The store, and behind it the other store, whose pairs it hides.
Env environment_of(const Case& c) {
  Env r;
  for (const Store* store : {&c.store, &c.other}) {
    for (const Var x : store->all()) {
      if (c.store.has(x)) r.push_back({x, (*store)[x]});
    }
  }
  return r;
}

std::string show_result(const Int& value, const Names& /*names*/) { return value.str(); }
std::string show_result(bool value, const Names& /*names*/) { return value ? "true" : "false"; }
std::string show_result(const Env& r, const Names& names) {
  std::string text;
  for (const Binding& pair : r) text += "(" + names[pair.name] + ", " + pair.value.str() + ")::";
  return text + "nil";
}

template <class T>
std::string show_all(const std::vector<T>& results, const Names& names) {
  std::vector<std::string> texts;
  texts.reserve(results.size());
  for (const T& result : results) texts.push_back(show_result(result, names));
  return texts.empty() ? "nothing" : joined(texts, " or ");
}

/// Calls `judge(term, derived, computed)` for each expression, test and update of the program,
/// with what the rules derive and what the function computes.
template <class Judge>
Verdict for_all_evaluations(const Toolchain& tools, const Case& c, const Judge& judge) {
  const auto& rules = tools.rules<EnvRelations>();
  const auto& functions = tools.rules<EnvFunctions>();
  const Setting setting = setting_of(c);
  const Env r = environment_of(c);
  const auto commands =
      nodes_where<Com>(c.body(), [](Op op) { return has_guard(op) || op == Op::assign; });
  return for_all(commands, [&](Com i) {
    if (!i.is(Op::assign))
      return judge(i.guard(), rules.beval(setting, r, i.guard()),
                   functions.bf(setting, r, i.guard()));
    const std::optional<Int> v = functions.af(setting, r, i.expression());
    Verdict of_expression = judge(i.expression(), rules.aeval(setting, r, i.expression()), v);
    if (!v || of_expression.failed()) return of_expression;
    return judge(i, rules.s_update(r, i.var(), *v), functions.uf(r, i.var(), *v));
  });
}

template <class T>
Verdict mismatch(const Case& c, const std::string& term, const std::vector<T>& derived,
                 const std::optional<T>& computed) {
  const std::vector<T> results = computed ? std::vector<T>{*computed} : std::vector<T>{};
  return Verdict::fails("the rules and the function disagree",
                        {{"the term", term},
                         {"the environment", show_result(environment_of(c), c.names())},
                         {"the rules derive", show_all(derived, c.names())},
                         {"the function gives", show_all(results, c.names())}});
}

Verdict lookup_aeval(const Toolchain& tools, const Case& c) {
  const Env r = environment_of(c);
  return for_all(c.store.all(), [&](Var x) {
    const std::optional<Int> v = tools.rules<EnvFunctions>().lookup(r, x);
    if (!v) return Verdict::premise_false("no variable has a value");
    const std::vector<Int> derived = tools.rules<EnvRelations>().ae_var(r, x);
    return std::ranges::count(derived, *v) > 0 ? Verdict::holds()
                                               : mismatch(c, c.names()[x], derived, v);
  });
}

Verdict af_eval(const Toolchain& tools, const Case& c) {
  return for_all_evaluations(tools, c, [&](Term t, const auto& derived, const auto& computed) {
    if (!computed) return Verdict::premise_false("the function gives no value");
    return std::count(derived.begin(), derived.end(), *computed) > 0
               ? Verdict::holds()
               : mismatch(c, to_short_line(t, c.program), derived, computed);
  });
}

Verdict aeval_f(const Toolchain& tools, const Case& c) {
  return for_all_evaluations(tools, c, [&](Term t, const auto& derived, const auto& computed) {
    if (derived.empty()) return Verdict::premise_false("there is no derivation");
    return computed && std::count(derived.begin(), derived.end(), *computed) == std::ssize(derived)
               ? Verdict::holds()
               : mismatch(c, to_short_line(t, c.program), derived, computed);
  });
}

Verdict eval_deterministic(const Toolchain& tools, const Case& c) {
  return for_all_evaluations(tools, c, [&](Term t, const auto& derived, const auto&) {
    if (derived.empty()) return Verdict::premise_false("there is no derivation");
    if (std::count(derived.begin(), derived.end(), derived[0]) == std::ssize(derived))
      return Verdict::holds();
    return Verdict::fails("two derivations disagree",
                          {{"the term", to_short_line(t, c.program)},
                           {"the rules derive", show_all(derived, c.names())}});
  });
}

}  // namespace

Properties expr_properties() {
  using enum Part;
  const GeneratorParameters two_stores{.scale = Scale::medium, .other = true};
  return {
      {.id = "expr.aeval_free",
       .statement = "The value of an expression depends on its free variables alone.",
       .theorems = {"aeval_free"},
       .parts = {expressions},
       .inputs = two_stores,
       .check = aeval_free},
      {.id = "expr.aeval_xplus1",
       .statement = "Where integers do not wrap, x + 1 > x for any expression x.",
       .theorems = {"aeval_xplus1"},
       .parts = {expressions},
       .inputs = {.scale = Scale::medium, .holds_in = [](Model m) { return !m.wraps(); }},
       .check = aeval_xplus1},
      {.id = "expr.derived_forms",
       .statement = "Each of !=, <, >, >=, or and double negation equals its expansion in =, <=, "
                    "not and and.",
       .theorems = {"derived_forms"},
       .parts = {expressions},
       .inputs = {.scale = Scale::medium, .shape = Shape::has_loop},
       .check = derived_forms},
      {.id = "expr.monadic_variants",
       .statement = "Checked arithmetic that reports no error is exact, and wrapping + - * are "
                    "exact modulo 2^N.",
       .theorems = {"monadic_variants"},
       .parts = {expressions},
       .inputs = {.scale = Scale::medium, .holds_in = [](Model m) { return m.is_bounded(); }},
       .check = monadic_variants},
      {.id = "expr.lookup_aeval",
       .statement =
           "What lookup finds in a list environment, hidden names included, has a derivation.",
       .theorems = {"lookup_aeval"},
       .parts = {environments, expressions},
       .inputs = {.scale = Scale::tiny, .other = true},
       .check = lookup_aeval},
      {.id = "expr.af_eval",
       .statement = "What the functions af, bf and uf give has a derivation.",
       .theorems = {"af_eval"},
       .parts = {environments, expressions},
       .inputs = two_stores,
       .check = af_eval},
      {.id = "expr.aeval_f",
       .statement =
           "What the rules derive for an expression, test or update is what af, bf or uf gives.",
       .theorems = {"aeval_f"},
       .parts = {expressions, environments},
       .inputs = two_stores,
       .check = aeval_f},
      {.id = "expr.eval_deterministic",
       .statement = "All derivations for one expression, test or update agree.",
       .theorems = {"eval_deterministic"},
       .parts = {environments},
       .inputs = two_stores,
       .check = eval_deterministic},
  };
}

}  // namespace imp
