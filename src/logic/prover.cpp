#include "src/logic/prover.hpp"

#include <array>
#include <chrono>
#include <future>
#include <optional>
#include <span>
#include <thread>
#include <utility>

#include <pthread.h>

#include "src/logic/assertion.hpp"
#include "src/logic/entailment.hpp"
#include "src/logic/linear.hpp"
#include "src/logic/smt.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// Whether a formula can be false.
struct Question {
  Question(z3::context& z3, Model model, const Names& names, Encoding encoding, Term formula)
      : encoder(z3, model, names, encoding), assertions(z3) {
    const z3::expr negation = !encoder.encode(formula);
    for (const z3::expr& fact : encoder.facts()) assertions.push_back(fact);
    encoder.lemmas().add_to(assertions);
    assertions.push_back(negation);
  }

  SmtEncoder encoder;
  z3::expr_vector assertions;
};

constexpr unsigned kOldArithmetic = 2;  // On products, it keeps to its limit far better.
constexpr unsigned kNewArithmetic = 6;

/// The lemmas often leave only linear reasoning to do. That is the same in every version of Z3,
/// whose heuristics for products are not.
enum class Products : std::uint8_t { interpreted, opaque };

/// One way to put a question to Z3. No one way decides all that another does.
struct Method {
  const char* tactics;  // Null for the solver's core alone, which starts in a fraction of the time.
  unsigned limit;       // In units of the resource limit, whose worth in time varies with the way.
  unsigned arithmetic = kNewArithmetic;
  Encoding encoding = Encoding::native;
  Products products = Products::interpreted;
};

constexpr auto kForWords = std::to_array<Method>({
    {nullptr, 300'000},
    {"simplify smt", 1'000'000, kOldArithmetic, Encoding::integers},
    {"simplify smt", 600'000, kNewArithmetic, Encoding::integers},
    {"qfbv", 10'000'000},
});
constexpr auto kForLinear = std::to_array<Method>({
    {nullptr, 300'000},
    {"qflia", 500'000},
    {"simplify solve-eqs cofactor-term-ite simplify smt", 500'000},
    {"smt", 3'000'000},
});
constexpr auto kForNonlinear = std::to_array<Method>({
    {nullptr, 300'000, kOldArithmetic},
    {nullptr, 300'000, kNewArithmetic, Encoding::native, Products::opaque},
    {"smt", 300'000},
    {"simplify propagate-values solve-eqs simplify smt", 4'000'000, kOldArithmetic},
    {"simplify propagate-values elim-term-ite purify-arith simplify tseitin-cnf nlsat", 1'000'000},
});

std::span<const Method> methods_for(const SmtEncoder& encoder, Model model, Effort effort) {
  std::span<const Method> methods = kForLinear;
  if (encoder.is_nonlinear()) methods = kForNonlinear;
  if (model.wraps()) methods = kForWords;
  return effort == Effort::quick ? methods.first(1) : methods;
}

z3::solver make_solver(z3::context& z3, const Method& method) {
  z3::params parameters(z3);
  parameters.set("arith.solver", method.arithmetic);

  parameters.set("arith.nl.nra", false);  // It counts next to nothing against the limit.
  const auto in_sequence = [&] {
    z3::params multiplying_out(z3);
    multiplying_out.set("som", true);
    z3::tactic all(z3, "skip");
    for (const std::string_view name : split(method.tactics, ' ')) {
      const z3::tactic next(z3, std::string(name).c_str());
      all = all & (name == "simplify" ? z3::with(next, multiplying_out) : next);
    }
    return all.mk_solver();
  };
  z3::solver solver =
      method.tactics == nullptr ? z3::solver(z3, z3::solver::simple()) : in_sequence();
  parameters.set("rlimit", method.limit);
  parameters.set("ctrl_c", false);
  solver.set(parameters);
  return solver;
}

/// False if the question is too large for the method.
bool put(const Question& question, const Method& method, z3::solver& solver) try {
  Linearisation linear(solver.ctx());
  for (const z3::expr& fact : question.assertions)
    solver.add(method.products == Products::opaque ? linear.of(fact) : fact);
  return true;
} catch (const FormulaTooLarge&) {
  return false;
}

bool follows_by_algebra(z3::context& z3, Model model, const Names& names, Term formula) try {
  Allowance allowance{1'000'000};
  return Entailment(z3, model, names, {&formula, 1}).check({}, {0}, allowance).validity ==
         Validity::valid;
} catch (const FormulaTooLarge&) {
  return false;
}

double seconds_on(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return double(time.tv_sec) + (double(time.tv_nsec) / 1e9);
}

/// Some of Z3's steps take ever longer and still count as one. The last resort is this thread's
/// processor time, which neither a pause nor a busy machine uses up.
z3::check_result check_or_interrupt(z3::solver& solver) try {
  constexpr double kSeconds = 10;
  clockid_t clock{};
  pthread_getcpuclockid(pthread_self(), &clock);
  std::promise<void> checked;
  const std::jthread watchdog(
      [&solver, clock, end = seconds_on(clock) + kSeconds, done = checked.get_future()] {
        while (done.wait_for(std::chrono::milliseconds(250)) == std::future_status::timeout) {
          if (seconds_on(clock) >= end) Z3_solver_interrupt(solver.ctx(), solver);
        }
      });
  const Z3_lbool result = Z3_solver_check(solver.ctx(), solver);
  checked.set_value();
  return z3::to_check_result(result);
} catch (const std::system_error& error) {
  throw Exhausted(std::string("the system refuses another thread: ") + error.what());
}

}  // namespace

Prover::Prover(Model model, Names names, Effort effort)
    : model_(model), names_(std::move(names)), effort_(effort) {}

Prover::Prover(Model model, Names names, Effort effort, z3::context& borrowed)
    : model_(model), names_(std::move(names)), effort_(effort), borrowed_(&borrowed) {}
Prover::~Prover() = default;

z3::context& Prover::context() {
  if (borrowed_ != nullptr) return *borrowed_;
  if (!context_) context_ = std::make_unique<z3::context>();
  return *context_;
}

Prover::Answer Prover::prove(Term formula) {
  if (formula.is(Op::true_)) return {Validity::valid};
  return decide(formula).value_or(Answer{Validity::unknown});
}

std::optional<Prover::Answer> Prover::decide(Term formula) try {
  Question native(context(), model_, names_, Encoding::native, formula);
  if (effort_ == Effort::thorough && native.encoder.is_nonlinear() && !model_.wraps() &&
      follows_by_algebra(context(), model_, names_, formula))
    return Answer{Validity::valid};
  std::optional<Question> over_integers;
  for (const Method& method : methods_for(native.encoder, model_, effort_)) {
    if (method.encoding == Encoding::integers && !over_integers)
      over_integers.emplace(context(), model_, names_, method.encoding, formula);
    const Question& question = method.encoding == Encoding::native ? native : *over_integers;
    z3::solver solver = make_solver(context(), method);
    if (!put(question, method, solver)) continue;
    const z3::check_result result = check_or_interrupt(solver);
    if (result == z3::unsat) return Answer{Validity::valid};
    if (result != z3::sat) continue;
    Store store = question.encoder.store_of(solver.get_model(), names_.size());
    if (!Valuation(model_).holds(formula, store))
      return Answer{Validity::invalid, std::move(store)};
  }
  return std::nullopt;
} catch (const z3::exception&) {  // Z3 also throws when it runs out of resources.
  return std::nullopt;
} catch (const FormulaTooLarge&) {
  return std::nullopt;
}

std::string Prover::smtlib(Term formula) {
  SmtEncoder encoder(context(), model_, names_, Encoding::exact);
  const z3::expr negation = !encoder.encode(formula);
  const z3::array<Z3_ast> facts(encoder.facts());
  return Z3_benchmark_to_smtlib_string(context(), nullptr, "ALL", "unknown", "", facts.size(),
                                       facts.ptr(), negation);
}

}  // namespace imp
