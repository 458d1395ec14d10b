#include "src/logic/prover.hpp"

#include "src/logic/assertion.hpp"
#include "src/logic/smt.hpp"

namespace imp {
namespace {

Store read_store(const SmtEncoder& encoder, const z3::model& model, std::size_t variables) {
  Store store(variables, Unset::zero);
  for (const auto& [x, constant] : encoder.variables()) {
    store.extend(index(x) + 1, Unset::zero);
    store.set(x, encoder.decode(model.eval(constant, true)));
  }
  return store;
}

/// The solver's core without its tactics starts in a fraction of the time.
z3::solver make_solver(z3::context& z3, Effort effort, Model model) {
  z3::solver solver = model.wraps() && effort == Effort::thorough
                          ? z3::solver(z3, "QF_BV")
                          : z3::solver(z3, z3::solver::simple());
  z3::params parameters(z3);
  parameters.set("rlimit", unsigned(effort));
  parameters.set("ctrl_c", false);
  solver.set(parameters);
  return solver;
}

}  // namespace

std::string_view name(Validity validity) {
  constexpr std::array kNames = {"valid", "invalid", "unknown"};
  return kNames[std::size_t(validity)];
}

Prover::Prover(Model model, Names names, Effort effort)
    : model_(model), names_(std::move(names)), effort_(effort) {}

Prover::~Prover() = default;

z3::context& Prover::context() {
  if (!context_) context_ = std::make_unique<z3::context>();
  return *context_;
}

Prover::Answer Prover::prove(Term formula) {
  if (formula.is(Op::true_)) return {Validity::valid};
  try {
    SmtEncoder encoder(context(), model_, names_, Products::bounded);
    const z3::expr negation = !encoder.encode(formula);
    z3::solver solver = make_solver(context(), effort_, model_);
    solver.add(encoder.facts());
    solver.add(negation);
    const z3::check_result result = solver.check();
    if (result == z3::unsat) return {Validity::valid};
    if (result == z3::sat) {
      Store store = read_store(encoder, solver.get_model(), names_.size());
      if (!Valuation(model_).holds(formula, store)) return {Validity::invalid, std::move(store)};
    }
  } catch (const z3::exception&) {  // Z3 also throws when it runs out of resources.
    return {Validity::unknown};
  } catch (const FormulaTooLarge&) {
    return {Validity::unknown};
  }
  return {Validity::unknown};
}

std::string Prover::smtlib(Term formula) {
  SmtEncoder encoder(context(), model_, names_, Products::exact);
  const z3::expr negation = !encoder.encode(formula);
  const z3::array<Z3_ast> facts(encoder.facts());
  return Z3_benchmark_to_smtlib_string(context(), nullptr, "ALL", "unknown", "", facts.size(),
                                       facts.ptr(), negation);
}

}  // namespace imp
