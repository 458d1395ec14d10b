#include "verifier/infer/spacer.hpp"

#include <map>
#include <string_view>
#include <utility>

#include <nlohmann/json.hpp>
#include <z3++.h>

#include "src/logic/assertion.hpp"
#include "src/logic/linear.hpp"
#include "src/logic/smt.hpp"
#include "src/support/child.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"
#include "verifier/infer/terms.hpp"

namespace imp {
namespace {

/// A system as Z3's rules, in which each goal that fails derives `error`.
class HornRules {
 public:
  HornRules(z3::context& z3, Program& program, Model model, const HornSystem& system)
      : z3_(z3),
        program_(program),
        model_(model),
        system_(system),
        symbolic_(program.tree, model, program.names.size()) {
    for (const VarSet& variables : system.relevant) {
      z3::sort_vector sorts(z3);
      for (std::size_t i = 0; i < variables.elements().size(); ++i)
        sorts.push_back(model.wraps() ? z3.bv_sort(model.width()) : z3.int_sort());
      invariants.push_back(z3.function(("loop." + std::to_string(invariants.size())).c_str(), sorts,
                                       z3.bool_sort()));
    }
  }

  z3::expr rule(const Clause& clause, std::span<const Fact> known, const z3::expr& error) {
    SmtEncoder encoder(z3_, model_, program_.names, Encoding::exact);
    const auto apply = [&](const InvariantAt& at) {
      z3::expr_vector values(z3_);
      for (const Var x : system_.relevant[at.loop].elements())
        values.push_back(encoder.encode(symbolic_.value(x, at.state)).simplify());
      return invariants[at.loop](values);
    };
    z3::expr_vector body(z3_);
    for (const InvariantAt& premise : clause.premises) {
      body.push_back(apply(premise));
      for (const Fact& fact : known) {
        if (fact.loop == premise.loop) body.push_back(encoder.encode(fact.formula).simplify());
      }
    }
    body.push_back(encoder.encode(clause.path).simplify());
    if (clause.goal) body.push_back(!encoder.encode(clause.goal).simplify());
    const z3::expr head = clause.next ? apply(*clause.next) : error;
    for (const z3::expr& fact : encoder.facts()) body.push_back(fact.simplify());
    is_linear = is_linear && !encoder.is_nonlinear();

    z3::expr_vector variables(z3_);
    for (const auto& [x, constant] : encoder.variables()) variables.push_back(constant);
    const z3::expr step = z3::implies(z3::mk_and(body), head);
    return variables.empty() ? step : z3::forall(variables, step);
  }

  std::vector<z3::func_decl> invariants;
  bool is_linear = true;

 private:
  z3::context& z3_;
  Program& program_;
  Model model_;
  const HornSystem& system_;
  Symbolic symbolic_;
};

/// Reads one of Spacer's lemmas. Throws FormulaTooLarge for what IMP cannot say.
class LemmaReader {
 public:
  LemmaReader(Tree& tree, std::vector<Var> parameters)
      : tree_(tree), parameters_(std::move(parameters)) {}

  Term assertion(const z3::expr& p) {
    if (p.is_true() || p.is_false()) return tree_.truth(p.is_true());
    if (!p.is_app() || p.num_args() == 0) throw FormulaTooLarge();
    if (p.arg(0).is_int()) return relation(p);
    std::vector<Term> parts;
    parts.reserve(p.num_args());
    for (unsigned i = 0; i < p.num_args(); ++i) parts.push_back(assertion(p.arg(i)));
    if (p.is_not()) return negation(tree_, parts[0]);
    if (p.is_and()) return all_of(tree_, parts);
    if (p.is_or()) return any_of(tree_, parts);
    throw FormulaTooLarge();
  }

 private:
  Term relation(const z3::expr& p) {
    static const std::map<Z3_decl_kind, Op> relations = {{Z3_OP_EQ, Op::eq},
                                                         {Z3_OP_LE, Op::le},
                                                         {Z3_OP_LT, Op::lt},
                                                         {Z3_OP_GE, Op::ge},
                                                         {Z3_OP_GT, Op::gt}};
    const auto op = relations.find(p.decl().decl_kind());
    if (op == relations.end()) throw FormulaTooLarge();
    const Polynomial left = number(p.arg(0));
    const Polynomial difference = left - number(p.arg(1));
    return comparison(tree_, op->second, difference, factors_);
  }

  Polynomial factor(Term t) {
    factors_.push_back(t);
    return Polynomial::factor(factors_.size() - 1);
  }

  Polynomial number(const z3::expr& e) {
    if (e.is_var()) return factor(tree_.var(parameters_.at(Z3_get_index_value(e.ctx(), e))));
    if (e.is_numeral()) return Polynomial(numeral_value(e));
    const Z3_decl_kind kind = e.decl().decl_kind();
    if (kind == Z3_OP_MOD && e.arg(1).is_numeral()) {
      const Polynomial dividend = number(e.arg(0));
      const Term sides = comparison(tree_, Op::ge, dividend, factors_);
      const Term value = sides.is(Op::ge) ? tree_.make(Op::sub, sides.left(), sides.right())
                                          : tree_.make(Op::sub, sides.right(), sides.left());
      return factor(tree_.make(Op::mod, value, tree_.num(numeral_value(e.arg(1)))));
    }
    if (kind != Z3_OP_ADD && kind != Z3_OP_MUL) throw FormulaTooLarge();
    Polynomial result = number(e.arg(0));
    for (unsigned i = 1; i < e.num_args(); ++i)
      result = kind == Z3_OP_ADD ? result + number(e.arg(i)) : result * number(e.arg(i));
    return result;
  }

  Tree& tree_;
  std::vector<Var> parameters_;
  std::vector<Term> factors_;
};

void send_lemmas(const z3::expr& invariant, std::size_t loop, Program& program,
                 const HornSystem& system, const Child& child) {
  if (invariant.is_and()) {
    for (unsigned i = 0; i < invariant.num_args(); ++i)
      send_lemmas(invariant.arg(i), loop, program, system, child);
    return;
  }
  try {
    const Term lemma =
        LemmaReader(program.tree, system.relevant[loop].elements()).assertion(invariant);
    child.send(dump(Json::array({loop, to_json(lemma, program.names)})));
  } catch (const FormulaTooLarge&) {
    return;
  }
}

void run_spacer(Program& program, Model model, const HornSystem& system,
                std::span<const Fact> known, const Child& child) {
  constexpr unsigned kLimit = 3'000'000;
  child.end_after(6);  // The resource limit comes first by far.
  z3::config configuration;
  configuration.set("rlimit", int(kLimit));
  z3::context z3(configuration);
  z3::fixedpoint engine(z3);
  z3::params parameters(z3);
  parameters.set("engine", "spacer");
  // These would leave some loops with no invariant of their own.
  for (const char* name : {"xform.slice", "xform.inline_linear", "xform.inline_eager"})
    parameters.set(name, false);
  engine.set(parameters);

  HornRules rules(z3, program, model, system);
  z3::func_decl error = z3.function("error", 0, nullptr, z3.bool_sort());
  engine.register_relation(error);
  for (z3::func_decl& invariant : rules.invariants) engine.register_relation(invariant);
  for (const Clause& clause : system.clauses) {
    z3::expr rule = rules.rule(clause, known, error());
    engine.add_rule(rule, z3.str_symbol(""));
  }
  z3::expr query = error();
  if (!rules.is_linear || engine.query(query) != z3::unsat) return;
  for (std::size_t loop = 0; loop < system.loops.size(); ++loop)
    send_lemmas(engine.get_cover_delta(-1, rules.invariants[loop]).simplify(), loop, program,
                system, child);
}

}  // namespace

std::vector<Fact> ask_spacer(Program& program, Model model, const HornSystem& system,
                             std::span<const Fact> known) {
  if (model.wraps()) return {};
  // It has a process of its own, as it is the part of Z3 that is most apt to crash.
  const std::string lines = lines_from_child(
      [&](const Child& child) { run_spacer(program, model, system, known, child); });
  std::vector<Fact> facts;
  for (const std::string_view line : split(lines, '\n')) {
    const Json lemma = parse_json(line);
    facts.push_back(
        {lemma[0].get<std::size_t>(), read_assertion(lemma[1], program), FactForm::solved});
  }
  return facts;
}

std::string horn_script(Program& program, Model model) {
  const HornSystem system = horn_clauses(program, model);
  z3::context z3;
  HornRules rules(z3, program, model, system);
  std::string script = "(set-logic HORN)\n";
  for (const z3::func_decl& invariant : rules.invariants) script += invariant.to_string() + "\n";
  for (const Clause& clause : system.clauses)
    script += "(assert " + rules.rule(clause, {}, z3.bool_val(false)).to_string() + ")\n";
  return script + "(check-sat)\n";
}

}  // namespace imp
