// Integers, models, runs and lassos, which all the semantics share, against plain definitions.

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "properties/common/behaviour.hpp"
#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "src/semantics/lasso.hpp"

namespace imp {
namespace {

using plain::Number;

void compare_integer(const Number& a, Findings& findings) {
  const Int m = plain::to_int(a);
  const auto about = [&](std::string_view what) {
    return [&a, what] { return fmt::format("{} of {}", what, a.get_str()); };
  };
  findings.expect(m.str() == a.get_str() && Int::parse(a.get_str()) == m, about("the text"));
  findings.expect(!Int::parse(a.get_str() + "x") && !Int::parse("-"),
                  about("a text that is no number, in the place"));
  findings.expect(m.bits() == (a == 0 ? 0 : mpz_sizeinbase(a.get_mpz_t(), 2)), about("the length"));
  findings.expect(
      m.to_word() == (a.fits_slong_p() ? std::optional<std::int64_t>(a.get_si()) : std::nullopt),
      about("the word"));
  findings.expect(plain::number(-m) == -a && plain::number(abs(m)) == abs(a),
                  about("the negation or magnitude"));
  findings.expect(m != Int::absent() && !m.is_absent(), about("the presence"));
  findings.expect(plain::number(m.wrapped(8)) == plain::fit(Ints::wrap8, a) &&
                      plain::number(m.wrapped(64)) == plain::fit(Ints::wrap64, a),
                  about("the wrapping"));
}

Verdict integers_agree(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  const std::size_t max_bits = rng.percent(3) ? 20'000 : 200;
  const Number a = edge_number(rng, max_bits);
  const Number b = rng.percent(15) ? Number(-a) : edge_number(rng, max_bits);
  const Int m = plain::to_int(a);
  const Int n = plain::to_int(b);
  Findings findings;
  compare_integer(a, findings);
  findings.expect(c.model.contains(m) == plain::is_value(c.model.ints, a),
                  [&] { return fmt::format("whether the model has {}", a.get_str()); });
  const auto about = [&](Op op) {
    return [&, op] { return fmt::format("{} {} {}", a.get_str(), spelling(op), b.get_str()); };
  };
  for (const Op op : kArithmetic) {
    if (is_division(op) && b == 0) continue;
    const Number expected = plain::exact(op, a, b, c.model.division);
    const Int result = exact_result(op, m, n, c.model.division);
    // Each value has one form, which equality and hashing rely on.
    const Int direct = plain::to_int(expected);
    findings.expect(
        plain::number(result) == expected && result == direct && result.hash() == direct.hash(),
        about(op));
  }
  for (const Op op : kComparisons)
    findings.expect(compare(op, m, n) == plain::relates(op, a, b), about(op));
  const auto exponent = unsigned(rng.below(130));
  findings.expect(plain::number(Int::power_of_two(exponent)) == plain::power_of_two(exponent),
                  [&] { return fmt::format("2^{}", exponent); });
  return findings.verdict("an integer is not GMP's");
}

/// `r := a op b` or `r := literal`, on values at the edges of the model.
Case one_operation(const Case& c) {
  Rng rng = choices_of(c);
  Case made{.model = c.model,
            .program = {},
            .store = Store(3, Unset::zero),
            .other = {},
            .live = {},
            .ranges = {},
            .context = {}};
  made.program.names = Names::standard(3);
  Tree& tree = made.program.tree;
  for (const Var x : made.store.all()) made.store.set(x, plain::to_int(edge_value(rng, c.model)));
  if (c.model.unset != Unset::zero && rng.percent(20)) made.store.unset(Var(rng.below(3)));
  const auto operand = [&](Var x) {
    if (rng.percent(60)) return tree.var(x);
    return tree.num(
        plain::to_int(rng.percent(70) ? edge_value(rng, c.model) : edge_number(rng, 5000)));
  };
  Term e = operand(Var{0});
  if (const Op op = rng.pick(kArithmetic); rng.percent(90)) e = tree.make(op, e, operand(Var{1}));
  made.program.set_body(tree.assign(Var{2}, e));
  return made;
}

Verdict runs_agree(const Toolchain& tools, const Case& c, std::span<const Engine> engines) {
  const plain::Trace expected = plain::run(c.model, c.body(), plain::values(c.store), 400);
  if (expected.is_unknown()) return Verdict::over_budget();
  const Run model_run{expected.stop, {}, expected.steps};
  return for_all(engines, [&](Engine engine) {
    const Behaviour run = run_by(
        engine, tools, c,
        ample_for(c, model_run, 4 + (is_machine(engine) ? c.program.tree.size() : c.store.size())));
    if (expected.diverges() && run.is_unknown() && is_machine(engine))
      return Verdict::over_budget();
    const bool counts_reductions =
        expected.terminates() && !is_machine(engine) && engine != Engine::fuel;
    if (run.stop == expected.stop && run.goes_wrong() == expected.goes_wrong() &&
        !run.is_unknown() && (expected.diverges() || plain::values(run.store) == expected.store) &&
        (!counts_reductions || run.steps == expected.steps))
      return Verdict::holds();
    return Verdict::fails(
        "an engine departs from the plain run",
        {{"the program", to_short_line(c.body(), c.program)},
         {"from", show(c.store, c.names())},
         {"the plain run",
          fmt::format("{}, after {} steps", plain::show(expected, c.names()), expected.steps)},
         {std::string(run.who), fmt::format("{} in {}, after {} steps", name(run.stop),
                                            show(run.store, c.names()), run.steps)}});
  });
}

Verdict program_runs(const Toolchain& tools, const Case& c) {
  // One turn in each round is for the quick evaluator, which guides the generators.
  const std::size_t turn = c.choice % (kEvery<Engine>.size() + 1);
  if (turn < kEvery<Engine>.size()) return runs_agree(tools, c, std::array{kEvery<Engine>[turn]});
  const plain::Trace expected = plain::run(c.model, c.body(), plain::values(c.store), 400);
  if (expected.is_unknown()) return Verdict::over_budget();
  const Run run = reference_run(setting_of(c), c.body(), c.store);
  if (run.stop == expected.stop &&
      (run.diverges() || ((run.goes_wrong() || run.steps == expected.steps) &&
                          plain::values(run.store) == expected.store)))
    return Verdict::holds();
  return Verdict::fails("the quick evaluator departs from the plain run",
                        {{"the plain run", plain::show(expected, c.names())},
                         {"the quick one", show(run, c.names())}});
}

/// That the assertion's value, and the condition for safety, are the plain ones.
Verdict logic_agrees(const Case& c) {
  Program program = c.program;
  const plain::Values store = plain::values(c.store);
  VarSet defined;
  for (const Var x : c.store.all()) {
    if (c.store.has(x)) defined.insert(x);
  }
  Valuation valuation(c.model);
  Findings findings;
  const auto check_value = [&](Term t) {
    findings.expect(
        plain::number(valuation.value(t, c.store)) == plain::logical_value(c.model, t, store),
        [&] { return "the value of " + to_short_line(t, program); });
  };
  for (const Term p : {program.pre(), program.post()}) {
    if (p) check_value(p);
  }
  for (const Com s :
       nodes_where<Com>(program.body(), [](Op op) { return op == Op::assign || has_guard(op); })) {
    const Term t = s.child(0);
    check_value(t);
    const Stop stop = plain::evaluate(c.model, t, store).stop;
    findings.expect(stop == Stop::value_too_large ||
                        plain::holds(c.model, safety(program.tree, c.model, t, &defined), store) ==
                            (stop == Stop::none),
                    [&] {
                      return fmt::format("the safety of {} in {}", to_short_line(t, program),
                                         show(c.store, c.names()));
                    });
  }
  return findings.verdict("the logic departs from plain evaluation");
}

Verdict operations_agree(const Toolchain& tools, const Case& c) {
  const Case made = one_operation(c);
  Verdict verdict = runs_agree(tools, made,
                               std::array{Engine::big_step, Engine::vm,
                                          c.choice % 8 == 7 ? Engine::native : Engine::fast_vm});
  return verdict.failed() ? verdict : logic_agrees(made);
}

Verdict assertions_agree(const Toolchain& /*tools*/, const Case& c) { return logic_agrees(c); }

/// A sequence of configurations that comes round, in which neighbours differ in one place.
Verdict lassos_agree(const Toolchain& /*tools*/, const Case& c) {
  Rng rng = choices_of(c);
  const std::size_t variables = rng.pick(std::array<std::size_t, 5>{0, 1, 2, 3, 20});
  const std::size_t tail = rng.below(20);
  const std::size_t period = 1 + rng.below(12);
  // The last number of a configuration stands for the rest of the program.
  std::vector<std::vector<std::int64_t>> path = {std::vector<std::int64_t>(variables + 1)};
  while (path.size() < tail + period) {
    std::vector<std::int64_t> next = path.back();
    ++next[rng.below(next.size())];
    path.push_back(std::move(next));
  }
  Lasso lasso;
  std::set<std::vector<std::int64_t>> visited;
  std::int64_t kept = -1;
  Store store(variables, Unset::zero);
  const std::size_t enough = 4 * (tail + period + variables + 8);
  for (std::size_t i = 0; i < enough; ++i) {
    const std::vector<std::int64_t>& now = path[i < tail ? i : tail + ((i - tail) % period)];
    for (const Var x : store.all()) store.set(x, now[index(x)]);
    const bool is_new = visited.insert(now).second;
    if (!lasso.closes(store, [&] { return kept == now.back(); }, [&] { kept = now.back(); }))
      continue;
    if (is_new)
      return Verdict::fails("a lasso closes at a new configuration",
                            {{"at visit", std::to_string(i)}});
    return Verdict::holds();
  }
  return Verdict::fails("a repeat goes unnoticed", {{"the tail", std::to_string(tail)},
                                                    {"the period", std::to_string(period)}});
}

}  // namespace

Properties values_properties() {
  using enum Part;
  return {
      {.id = "values.integers",
       .statement = "Each operation on integers, short or very long, gives what GMP gives.",
       .parts = {values},
       .inputs = kSeedOnly,
       .check = integers_agree},
      {.id = "values.operations",
       .statement = "At the edges of each model, an assignment does what the definitions of its "
                    "width and division say, in runs and in the logic.",
       .parts = {values, expressions},
       .inputs = kSeedOnly,
       .check = operations_agree},
      {.id = "values.runs",
       .statement = "Each engine ends as a plain interpreter with a table of visited stores does, "
                    "and in the same store even after going wrong.",
       .parts = {values, big_step},
       .inputs = {.scale = Scale::tiny, .choice = true},
       .check = program_runs},
      {.id = "values.assertions",
       .statement = "An assertion has its plain value, and a term's safety condition holds exactly "
                    "if the term does not go wrong.",
       .parts = {values, conditions},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::arbitrary},
       .check = assertions_agree},
      {.id = "values.lassos",
       .statement = "A lasso closes only at a configuration that was visited before, and soon "
                    "after the first repeat.",
       .parts = {values},
       .inputs = kSeedOnly,
       .check = lassos_agree},
  };
}

}  // namespace imp
