#include "verifier/infer/inference.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include <nlohmann/json.hpp>

#include "src/core/walk.hpp"
#include "src/logic/horn.hpp"
#include "src/support/child.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"
#include "verifier/infer/guesses.hpp"
#include "verifier/infer/houdini.hpp"
#include "verifier/infer/samples.hpp"
#include "verifier/infer/spacer.hpp"
#include "verifier/infer/terms.hpp"
#include "verifier/infer/variants.hpp"
#include "verifier/solver.hpp"

namespace imp {
namespace {

constexpr std::size_t kMaxLeads = 3;  // Of each kind, in one attempt.
constexpr std::size_t kMaxInferredLoops = 40;
constexpr std::size_t kMaxInferredVariables = 200;
constexpr std::int64_t kUnitsOfSearch = 8'000'000;
constexpr std::int64_t kUnitsOfQuickSearch = 300'000;
constexpr std::int64_t kUnitsOfGuessing = 150'000;  // At one loop, for the costlier forms.
constexpr std::int64_t kUnitsOfTidying = 4'000'000;

/// Guesses, sifts the guesses, and guesses more boldly until the goals follow. It works in a child
/// process, and sends each result as a line of JSON.
class Inferrer {
 public:
  Inferrer(z3::context& z3, Program& program, Model model, const InferenceTask& task,
           std::vector<std::vector<Store>> states, const Child& child)
      : program_(program),
        model_(model),
        task_(task),
        child_(child),
        states_(std::move(states)),
        system_(horn_clauses(program, model)),
        guesser_(program, model, system_, task.hints),
        allowance_{task.diligence == Diligence::full ? kUnitsOfSearch : kUnitsOfQuickSearch},
        houdini_(z3, program, model, system_, allowance_) {
    for (const Clause& clause : system_.clauses) {
      if (clause.goal) open_.push_back(&clause);
    }
    for (std::size_t loop = 0; loop < system_.loops.size(); ++loop) {
      const Com c = system_.loops[loop];
      if (std::ranges::count(task.must_end, c.id()) == 0) continue;
      unended_[loop] =
          c.variant() ? std::vector<Term>{c.variant()} : guess_variants(program.tree, c, model);
      // A loop that is never entered has any variant.
      if (!c.variant()) unended_[loop].push_back(program.tree.num(0));
    }
  }

  void run() {
    const bool is_promising = search();
    if (!is_promising && !task_.wants_partial_result) return;
    allowance_.units = task_.diligence == Diligence::full ? kUnitsOfTidying : kUnitsOfQuickSearch;
    std::vector<Fact> facts = houdini_.needed_for(proved_);
    std::ranges::stable_sort(facts, {}, &Fact::form);
    for (const Fact& fact : facts)
      send("invariant", Json::array({fact.loop, to_json(fact.formula, program_.names)}));
    send("promising", is_promising);
  }

 private:
  void send(const char* kind, const Json& value) const {
    child_.send(dump(Json::array({kind, value})));
  }

  void send_lead(const Store& state, bool is_deep) const {
    Json values = Json::array();
    for (const Var x : program_.names.all()) values.push_back(state[x].str());
    send("lead", Json::array({values, is_deep}));
  }

  bool search() {
    constexpr std::size_t kMaxDegree = 6;
    constexpr std::size_t kRefinements = 3;
    bool has_products = false;
    program_.for_each_part([&](Term part) { has_products = has_products || is_nonlinear(part); });
    const std::size_t usual_degree = has_products ? 2 : 1;
    if (attempt({}) || attempt({.bounds = true, .degree = usual_degree})) return true;
    if (task_.diligence != Diligence::full) return false;
    const auto by_polynomials = [&] {
      return (!has_products && attempt({.bounds = true, .degree = 2})) ||
             attempt({.bounds = true, .degree = kMaxDegree});
    };
    const auto by_cases = [&] { return attempt({.bounds = true, .conditionals = true}); };
    if (has_products ? by_polynomials() || by_cases() : by_cases() || by_polynomials()) return true;
    // Cases and polynomials may each need the other.
    if (has_guessed_polynomials_ && attempt({.bounds = true, .degree = 2, .conditionals = true}))
      return true;
    if (!has_products && !open_.empty() && attempt_spacer()) return true;
    for (std::size_t i = 0; i < kRefinements && learn_from_counterexamples(); ++i) {
      if (attempt({.bounds = true, .degree = usual_degree})) return true;
    }

    return false;
  }

  bool attempt(Repertoire repertoire) {
    if (allowance_.is_spent()) return false;
    std::vector<Fact> guesses;
    for (std::size_t loop = 0; loop < states_.size(); ++loop)
      std::ranges::copy(guesser_.guess(loop, states_[loop], repertoire),
                        std::back_inserter(guesses));
    if (repertoire.degree > 1 || repertoire.conditionals)
      allowance_.units -= kUnitsOfGuessing * std::ssize(states_);
    has_guessed_polynomials_ = has_guessed_polynomials_ ||
                               std::ranges::count(guesses, FactForm::polynomial, &Fact::form) > 0;
    counterexamples_ = houdini_.sift(guesses);
    if (prove_goals()) return true;

    std::size_t leads = 0;
    for (const Houdini::Counterexample& found : counterexamples_) {
      if (found.is_deep || (found.breaks_equation && leads++ < kMaxLeads))
        send_lead(found.before, found.is_deep);
    }
    return false;
  }

  bool attempt_spacer() {
    std::vector<Fact> known = houdini_.kept();
    std::erase_if(known, [](const Fact& fact) { return fact.form > FactForm::bound; });
    const std::vector<Fact> lemmas = ask_spacer(program_, model_, system_, known);
    if (lemmas.empty()) return false;
    houdini_.sift(lemmas);
    return prove_goals();
  }

  /// Takes the solver's states for observed ones, up to the first that breaks an equation. Those
  /// after it were found with less to go by, and are less likely to be reachable.
  bool learn_from_counterexamples() {
    for (Houdini::Counterexample& found : counterexamples_) {
      states_[found.loop].push_back(std::move(found.after));
      if (found.breaks_equation) break;
    }
    return !std::exchange(counterexamples_, {}).empty();
  }

  bool prove_goals() {
    std::size_t leads = 0;
    std::erase_if(open_, [&](const Clause* goal) {
      const Entailment::Answer answer = houdini_.prove(*goal);
      if (answer.validity == Validity::valid) proved_.push_back(goal);
      if (answer.validity == Validity::invalid && leads++ < kMaxLeads)
        send_lead(answer.counterexample, houdini_.proves_when_small(*goal));
      return answer.validity == Validity::valid;
    });
    if (!open_.empty()) return false;
    std::erase_if(unended_,
                  [&](const auto& loop) { return find_variant(loop.first, loop.second); });
    return unended_.empty();
  }

  bool find_variant(std::size_t loop, const std::vector<Term>& guesses) {
    return std::ranges::any_of(guesses, [&](Term variant) {
      const Clause& falls =
          variant_clauses_.emplace_back(variant_clause(program_, model_, system_, loop, variant));
      if (houdini_.prove(falls).validity != Validity::valid) return false;
      proved_.push_back(&falls);
      // JSON has no form for an expression alone.
      const Term carrier = program_.tree.make(Op::eq, variant, variant);
      if (!system_.loops[loop].variant())
        send("variant", Json::array({loop, to_json(carrier, program_.names)}));
      return true;
    });
  }

  Program& program_;
  Model model_;
  const InferenceTask& task_;
  const Child& child_;
  std::vector<std::vector<Store>> states_;
  HornSystem system_;
  Guesser guesser_;

  Allowance allowance_;
  std::deque<Clause> variant_clauses_;
  Houdini houdini_;
  std::vector<const Clause*> open_;
  std::vector<const Clause*> proved_;
  std::map<std::size_t, std::vector<Term>> unended_;  // The guesses at each missing variant.
  std::vector<Houdini::Counterexample> counterexamples_;
  bool has_guessed_polynomials_ = false;
};

/// With `a = b` for `a <= b` and `a >= b`.
std::vector<Term> with_bounds_joined(Tree& tree, const std::vector<Term>& facts) {
  std::vector<Term> joined;
  for (const Term p : facts) {
    const auto opposite = std::ranges::find_if(joined, [&](Term q) {
      return (p.is(Op::le) || p.is(Op::ge)) && q.is(mirrored(p.op())) && same(p.left(), q.left()) &&
             same(p.right(), q.right());
    });
    if (opposite == joined.end()) {
      joined.push_back(p);
    } else {
      *opposite = tree.make(Op::eq, p.left(), p.right());
    }
  }
  return joined;
}

Store read_lead(const Json& values) {
  Store state(values.size(), Unset::zero);
  for (const Var x : state.all()) state.set(x, read_int(values[index(x)]));
  return state;
}

}  // namespace

Inference infer(const VerifierPasses& passes, Program& program, Model model,
                const InferenceTask& task) {
  const std::vector<Com> loops = nodes_of<Com>(program.body(), Op::while_);
  Inference result{.is_promising = loops.empty()};
  if (loops.empty() || loops.size() > kMaxInferredLoops ||
      program.names.size() > kMaxInferredVariables)
    return result;
  Tracer::Observed observed = Tracer(passes, program, model).observe(task.starts);
  if (observed.failing) {
    result.leads.push_back({std::move(*observed.failing)});
    return result;
  }

  z3::context& z3 = context_for_children();
  const std::string lines = lines_from_child([&](const Child& child) {
    Z3_global_param_set("memory_max_size", "2048");
    child.end_after(60);  // The allowance is spent first by far.
    Inferrer(z3, program, model, task, std::move(observed.states), child).run();
  });
  std::vector<std::vector<Term>> invariants(loops.size());
  std::vector<Term> variants(loops.size());
  for (const std::string_view line : split(lines, '\n')) {
    const Json message = parse_json(line);
    const Json& value = message[1];
    if (message[0] == "invariant")
      invariants[value[0].get<std::size_t>()].push_back(read_assertion(value[1], program));
    if (message[0] == "variant")
      variants[value[0].get<std::size_t>()] = read_assertion(value[1], program).left();
    if (message[0] == "lead")
      result.leads.insert(result.leads.begin(), {read_lead(value[0]), value[1].get<bool>()});
    if (message[0] == "promising") result.is_promising = value.get<bool>();
  }

  Tree& tree = program.tree;
  for (std::size_t i = 0; i < loops.size(); ++i) {
    const Com c = loops[i];
    if (invariants[i].empty() && !variants[i]) continue;

    invariants[i] = with_bounds_joined(tree, invariants[i]);
    if (c.invariant()) invariants[i].insert(invariants[i].begin(), c.invariant());
    const Term invariant = invariants[i].empty() ? Term() : all_of(tree, invariants[i]);
    tree.overwrite(c.id(), tree.while_(c.guard(), c.body(), invariant,
                                       variants[i] ? variants[i] : c.variant()));
  }
  return result;
}

}  // namespace imp
