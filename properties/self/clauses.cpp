// `verify.clauses`: the Horn clauses of `verify --horn` and of inference, against plain runs.

#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "properties/common/planted.hpp"
#include "properties/common/request.hpp"
#include "properties/families.hpp"
#include "src/logic/assertion.hpp"
#include "src/logic/horn.hpp"

namespace imp {
namespace {

/// Where a run is between two clauses: at its start, at the test of a loop, or at its end.
struct Station {
  Com loop;
  plain::Values store;
  bool is_broken = false;  // By then.
  bool is_assumed = true;
};

class ClauseReader {
 public:
  ClauseReader(Model model, Program& program)
      : system_(horn_clauses(program, model)),
        symbolic_(program.tree, model, program.names.size()),
        valuation_(model) {}

  /// How the clauses misdescribe the stretch of a run between two stations, if they do.
  std::string_view flaw(const Station& from, const Station& to) {
    const Store state = what_matters(from);
    bool is_broken = false;
    std::vector<InvariantAt> reached;
    for (const Clause& clause : system_.clauses) {
      if (origin(clause) != from.loop.id() || !valuation_.holds(clause.path, state)) continue;
      if (clause.next) reached.push_back(*clause.next);
      is_broken |= !valuation_.holds(clause.goal, state);
    }
    if (is_broken != to.is_broken)
      return is_broken ? "a run that keeps the triple breaks a clause"
                       : "a run that breaks the triple meets every clause";
    const bool goes_on = to.loop && to.is_assumed && !to.is_broken;
    if (reached.size() != (goes_on ? 1U : 0U) ||
        (goes_on && system_.loops[reached[0].loop].id() != to.loop.id()))
      return "the clauses lead to another loop than the run does";
    if (!goes_on) return "";
    for (const Var x : system_.relevant[reached[0].loop].elements()) {
      const Int n = valuation_.value(symbolic_.value(x, reached[0].state), state);
      if (plain::number(n) != to.store[index(x)])
        return "a clause leads to another state than the run does";
    }
    return "";
  }

 private:
  [[nodiscard]] NodeId origin(const Clause& clause) const {
    return clause.premises.empty() ? NodeId::none : system_.loops[clause.premises[0].loop].id();
  }

  /// The store, with other values for the variables that its loop's invariant leaves out.
  [[nodiscard]] Store what_matters(const Station& station) const {
    Store state = plain::to_store(station.store);
    for (std::size_t i = 0; i < system_.loops.size(); ++i) {
      if (system_.loops[i].id() != station.loop.id()) continue;
      for (const Var x : state.all()) {
        if (!system_.relevant[i].contains(x)) state.set(x, state[x] == 0 ? 1 : 0);
      }
    }
    return state;
  }

  HornSystem system_;
  Symbolic symbolic_;
  Valuation valuation_;
};

Verdict clauses_agree(const Toolchain& /*tools*/, const Case& c) {
  constexpr std::size_t kMaxStretches = 12;
  Rng rng = choices_of(c);
  Program program = at_times_assuming(rng, c);
  const Request request{c.model, program};
  const plain::Values start = plain::values(c.store);
  if (!is_start(c.model, program, {}, start))
    return Verdict::premise_false("the store is not one to start from");

  std::vector<Station> stations = {{Com(), start}};
  const plain::Trace run =
      plain::run(c.model, program.body(), start, 200, [&](Com loop, const plain::Trace& now) {
        const bool misses_invariant =
            now.keeps_assumptions && !plain::holds(c.model, loop.invariant(), now.store);
        stations.push_back(
            {loop, now.store, now.fails_assert || misses_invariant, now.keeps_assumptions});
      });
  if (run.terminates() || run.goes_wrong())
    stations.push_back({Com(), run.store, request.is_broken_by(run)});
  if (stations.size() == 1) return Verdict::over_budget();

  ClauseReader reader(c.model, program);
  for (std::size_t i = 1; i < std::min(stations.size(), kMaxStretches); ++i) {
    if (const std::string_view flaw = reader.flaw(stations[i - 1], stations[i]); !flaw.empty())
      return request.fails(flaw, start);
    if (stations[i].is_broken || !stations[i].is_assumed) break;
  }
  return Verdict::holds();
}

}  // namespace

Properties clause_properties() {
  return {{.id = "verify.clauses",
           .statement = "From loop to loop, a program's Horn clauses lead where its run does, and "
                        "their goals are false exactly where it breaks an annotation.",
           .parts = {Part::values},
           .inputs = {.scale = Scale::tiny,
                      .annotations = Annotations::mixed,
                      .choice = true,
                      .holds_in = [](Model m) { return m.unset == Unset::zero; }},
           .cost = Cost::moderate,
           .check = clauses_agree}};
}

}  // namespace imp
