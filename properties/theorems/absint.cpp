// Abstract interpretation (bertot07 6).

#include "properties/theorems/absint.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "properties/common/behaviour.hpp"
#include "properties/common/triple.hpp"
#include "properties/families.hpp"
#include "properties/theorems/domain_laws.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// The case's ranges. They say nothing of a variable with no value, and a saved case may have none.
Ranges start_of(const Case& c) {
  Ranges ranges(c.store.size());
  for (const Var x : Variables{c.ranges.size()}) {
    if (c.store.has(x)) ranges[index(x)] = c.ranges[index(x)];
  }
  return ranges;
}

Strategy strategy_of(const Case& c) {
  return c.choice % 4 == 3 ? Strategy::bertot : Strategy::widen_narrow;
}

std::string show_end(const std::optional<Ranges>& ranges, const Case& c) {
  if (!ranges) return "unreachable";
  return ranges->size() == c.store.size() ? show(*ranges, c.names()) : "ranges for other variables";
}

/// What the analyser says at each point.
template <Domain D>
class Facts {
 public:
  using State = typename Analyser<D>::State;

  Facts(const Toolchain& tools, const Case& c) : domain(tools.rules<D>()) {
    const auto observe = [&](Point point, Com i, const State& s) {
      states.emplace(std::pair{i.id(), point}, s);
    };
    end = tools.rules<Analyser<D>>().analyse(domain, c.model, strategy_of(c), c.body(), start_of(c),
                                             observe);
  }

  /// Nothing inside dead code.
  [[nodiscard]] const State& at(Point point, Com i) const {
    const auto found = states.find({i.id(), point});
    return found == states.end() ? dead_ : found->second;
  }
  [[nodiscard]] bool contains(const State& s, const Store& store) const {
    if (!s || s->size() != store.size()) return false;
    for (const Var x : store.all()) {
      if (store.has(x) && !domain.contains((*s)[x], store[x])) return false;
    }
    return true;
  }
  [[nodiscard]] std::string describe(const State& s, const Case& c) const {
    if (!s) return show_end(std::nullopt, c);
    Ranges ranges;
    for (const Var x : s->all()) ranges.push_back(domain.hull((*s)[x]));
    return show_end(ranges, c);
  }

  const D& domain;
  std::map<std::pair<NodeId, Point>, State> states;
  State end;

 private:
  State dead_;
};

/// Calls `check(facts)` with intervals, or on a quarter of the cases with signs.
template <class Check>
Verdict with_facts(const Toolchain& tools, const Case& c, const Check& check) {
  return c.choice / 4 % 4 == 1 ? check(Facts<Signs>(tools, c)) : check(Facts<Intervals>(tools, c));
}

Verdict abstract_containment(const Toolchain& tools, const Case& c) {
  return with_facts(tools, c, [&](const auto& facts) {
    Verdict verdict = Verdict::holds();
    const auto require = [&](const auto& state, const Store& store, Term place) {
      if (verdict.failed() || facts.contains(state, store)) return;
      verdict = Verdict::fails("a run leaves what the analyser found",
                               {{"at", place ? to_short_line(place, c.program) : "the end"},
                                {"the run has", show(store, c.names())},
                                {"the analyser says", facts.describe(state, c)}});
    };
    const Setting setting{c.model, {.steps = 20'000, .bits = kCaseBudget.bits}};
    const Run run = tools.rules<SmallStep>().run(
        tools.semantics(setting), c.body(), c.store, [&](const Configuration& k, auto) {
          if (k.focus)
            require(facts.at(k.at(Op::while_) ? Point::loop_head : Point::before, k.focus),
                    k.state.store, k.focus);
        });
    if (run.terminates()) require(facts.end, run.store, {});
    return verdict;
  });
}

Verdict final_ranges(const Toolchain& tools, const Case& c) {
  const Behaviour run = run_by(Engine::big_step, tools, c);
  if (!run.terminates()) return Verdict::undecided(run, "the program does not terminate");
  const std::optional<Ranges> end = tools.analyze(c.model, c.program, start_of(c));
  bool is_inside = end && end->size() == c.store.size();
  for (const Var x : c.store.all())
    is_inside = is_inside && (!run.store.has(x) || (*end)[index(x)].contains(run.store[x]));
  if (is_inside) return Verdict::holds();
  return Verdict::fails(
      "a run leaves what the analyser found",
      {{"the run", show(run, c.names())}, {"the analyser says", show_end(end, c)}});
}

Verdict abstract_i_sound(const Toolchain& tools, const Case& c) {
  Program annotated = tools.analyser<Intervals>(c.model, strategy_of(c))
                          .annotate(c.program, start_of(c), Annotation::every_point)
                          .annotated;
  Conditions conditions;
  for (const Obligation& obligation :
       tools.rules<ObligationGenerator>().obligations(annotated, c.model, Correctness::partial)) {
    // The analyser says what holds of runs that get there, not that they do.
    if (obligation.kind != ObligationKind::safety) conditions.push_back(obligation.formula);
  }
  const Validity validity = validity_of(conditions, c.model, annotated.names);
  if (validity != Validity::invalid)
    return validity == Validity::valid ? Verdict::holds() : Verdict::over_budget();
  return Verdict::fails("a condition is not valid",
                        {{"the annotated program", to_text(annotated)}});
}

// An environment is an array here, so to keep a variable is to keep its place. That shows on one
// which the program does not name: at every point its place still says what it did at the start.
Verdict abstract_env_compatible(const Toolchain& tools, const Case& given) {
  Case c = given;
  const Var spare = c.program.names.intern("spare'");
  c.ranges.resize(c.names().size());
  c.ranges[index(spare)] = {Int(5), Int(7)};
  c.store.extend(c.names().size(), Unset::zero);
  return with_facts(tools, c, [&](const auto& facts) {
    const auto start = facts.domain.abstract(c.ranges[index(spare)]);
    const auto keeps_variables = [&](const auto& s) {
      if (!s) return Verdict::premise_false("the point is dead");
      // Bertot's last stage forgets everything.
      const bool may_forget = strategy_of(c) == Strategy::bertot;
      if (s->size() == c.store.size() && facts.domain.leq(start, (*s)[spare]) &&
          (may_forget || facts.domain.hull((*s)[spare]).within(facts.domain.hull(start))))
        return Verdict::holds();
      return Verdict::fails(
          "an abstract environment has lost a variable",
          {{"at the start", show(c.ranges, c.names())}, {"later", facts.describe(s, c)}});
    };
    Verdict at_end = keeps_variables(facts.end);
    if (at_end.failed()) return at_end;
    return for_all(facts.states, [&](const auto& entry) { return keeps_variables(entry.second); });
  });
}

Verdict abstract_monotonic(const Toolchain& tools, const Case& c) {
  if (!nodes_of(c.body(), Op::while_).empty())
    return Verdict::premise_false("the program has a loop");
  return wider_in_wider_out(tools, c, strategy_of(c));
}

Verdict fp_over_approximates(const Toolchain& tools, const Case& c) {
  return with_facts(tools, c, [&]<Domain D>(const Facts<D>& facts) {
    return for_all(nodes_of<Com>(c.body(), Op::while_), [&](Com loop) {
      const auto& head = facts.at(Point::loop_head, loop);
      if (!facts.at(Point::before, loop)) return Verdict::premise_false("every loop is dead");
      return for_all(std::array{Point::before, Point::after_body}, [&](Point point) {
        if (Analyser<D>::leq(facts.domain, facts.at(point, loop), head)) return Verdict::holds();
        return Verdict::fails("the loop's environment is too small",
                              {{"the loop", to_short_line(loop, c.program)},
                               {"at its head", facts.describe(head, c)},
                               {point == Point::before ? "on entry" : "after the body",
                                facts.describe(facts.at(point, loop), c)}});
      });
    });
  });
}

}  // namespace

Verdict wider_in_wider_out(const Toolchain& tools, const Case& c, Strategy strategy) {
  const Ranges wide = start_of(c);
  Ranges narrow = wide;
  for (const Var x : c.store.all()) {
    if (c.store.has(x)) narrow[index(x)] = Interval::exactly(c.store[x]);
  }
  const auto analyser = tools.analyser<Intervals>(c.model, strategy);
  const std::optional<Ranges> from_narrow = analyser.end_ranges(c.body(), narrow);
  const std::optional<Ranges> from_wide = analyser.end_ranges(c.body(), wide);
  if (!from_narrow ||
      (from_wide && std::ranges::equal(*from_narrow, *from_wide, &Interval::within)))
    return Verdict::holds();
  return Verdict::fails(
      "a wider start gives a narrower end",
      {{"from the store", show_end(from_narrow, c)}, {"from the ranges", show_end(from_wide, c)}});
}

Properties absint_properties() {
  using enum Part;
  const GeneratorParameters tiny{.scale = Scale::tiny, .ranges = true, .choice = true};
  return {
      {.id = "absint.abstract_ops_sound",
       .statement = "Each abstract operation and refinement contains the concrete results, and "
                    "each domain is a lattice.",
       .theorems = {"abstract_ops_sound"},
       .parts = {expressions, analyser},
       .inputs = tiny,
       .check = abstract_ops_sound},
      {.id = "absint.abstract_containment",
       .statement = "Every state of a run lies inside what was found for its point, and dead code "
                    "never runs.",
       .theorems = {"abstract_containment"},
       .parts = {small_step, analyser},
       .inputs = {.scale = Scale::medium, .ranges = true, .choice = true},
       .check = abstract_containment},
      {.id = "absint.final_ranges",
       .statement = "A run that starts inside the ranges ends inside the analyser's.",
       .theorems = {"abstract_containment"},
       .parts = {big_step, analyser},
       .inputs = {.outcome = ExpectedOutcome::terminates, .ranges = true, .idioms = true},
       .service = Service::analyze,
       .check = final_ranges},
      {.id = "absint.abstract_i_sound",
       .statement = "The conditions of the analyser's annotated output are valid.",
       .theorems = {"abstract_i_sound"},
       .parts = {analyser, conditions},
       .inputs = tiny,
       .cost = Cost::solver,
       .check = abstract_i_sound},
      {.id = "absint.abstract_env_compatible",
       .statement = "Abstract execution keeps the variables of an environment.",
       .theorems = {"abstract_env_compatible"},
       .parts = {analyser},
       .inputs = tiny,
       .check = abstract_env_compatible},
      {.id = "absint.abstract_monotonic",
       .statement = "For a program without loops, a wider start gives a wider end.",
       .theorems = {"abstract_monotonic"},
       .parts = {analyser},
       .inputs =
           {.scale = Scale::medium, .shape = Shape::loop_free, .ranges = true, .choice = true},
       .check = abstract_monotonic},
      {.id = "absint.fp_over_approximates",
       .statement = "A loop's environment contains its entry, and is stable under the body.",
       .theorems = {"fp_over_approximates"},
       .parts = {analyser},
       .inputs = {.scale = Scale::medium, .shape = Shape::has_loop, .ranges = true, .choice = true},
       .check = fp_over_approximates},
  };
}

}  // namespace imp
