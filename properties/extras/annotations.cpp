// What the optimiser and the analyser say beyond the papers' theorems, against plain runs.

#include <array>

#include <fmt/format.h>

#include "properties/common/findings.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"

namespace imp {
namespace {

Verdict prints_survive(const Toolchain& tools, const Case& c) {
  if (c.store.size() == 0) return Verdict::premise_false("there is no variable");
  Rng rng(c.choice);
  Program program = erased(c.program);
  const Term print = program.tree.make(Op::print, program.tree.var(Var(rng.below(c.store.size()))));
  program.set_body(with_statement(rng, program.tree, program.body(), print));
  const plain::Trace source = plain::run(c.model, program.body(), plain::values(c.store));
  if (!source.terminates()) return Verdict::premise_false("the program does not soon terminate");
  const Program optimised = tools.rules<DeadCode>().eliminate(tools.rules<Liveness>(), program, {});
  const plain::Trace result = plain::run(c.model, optimised.body(), plain::values(c.store));
  if (result.terminates() && result.printed == source.printed) return Verdict::holds();
  return Verdict::fails("the optimised program prints something else",
                        {{"the source", to_line(program)},
                         {"its plain run", plain::show(source, c.names())},
                         {"optimised", to_line(optimised)},
                         {"its plain run", plain::show(result, c.names())}});
}

Verdict annotations_are_true(const Toolchain& tools, const Case& c) {
  const plain::Values start = plain::values(c.store);
  const Program program = compacted(c.program);
  const plain::Trace run = plain::run(c.model, program.body(), start, 300);
  const auto analyser = tools.analyser<Intervals>(c.model);
  Tree tree;
  Term condition = program.pre();
  // A condition is total, so it may hold where a test would divide by zero or overflow.
  if (Rng rng = choices_of(c); c.store.size() > 0 && rng.percent(30)) {
    const auto variable = [&] { return tree.var(Var(rng.below(c.store.size()))); };
    const std::array operands = {variable(), variable(), variable()};
    const Term result = tree.make(rng.pick(kArithmetic), operands[0], operands[1]);
    condition = tree.make(rng.pick(kComparisons), result, operands[2]);
  }
  const Term truth =
      plain::holds(c.model, condition, start) ? condition : tree.make(Op::not_, condition);
  const Ranges ranges = analyser.ranges_of(Bexp(truth), c.store.size());
  if (ranges.size() != c.store.size())
    return Verdict::fails("the ranges of a condition lack a variable");

  Findings findings;
  for (const Var x : c.store.all())
    findings.expect(ranges[index(x)].contains(c.store.has(x) ? c.store[x] : Int()),
                    "the ranges of a condition leave out a store that satisfies it");
  const Analysis analysis = analyser.annotate(program, ranges, Annotation::every_point);
  for (const NodeId dead : analysis.dead)
    findings.expect(!run.reached.contains(dead), [&] {
      return "this is marked as dead: " + to_short_line(program.tree[dead], program);
    });
  const plain::Trace annotated = plain::run(c.model, analysis.annotated.body(), start, 600);
  findings.expect(!annotated.fails_assert &&
                      (!annotated.terminates() ||
                       plain::holds(c.model, analysis.annotated.post(), annotated.store)),
                  [&] { return "an assertion is false in " + to_line(analysis.annotated); });
  findings.expect(!run.terminates() || annotated.is_unknown() || annotated.store == run.store,
                  "the annotated program computes something else");
  return findings.verdict("a run contradicts the analyser's report");
}

}  // namespace

Properties annotation_properties() {
  using enum Part;
  return {
      {.id = "dce.prints",
       .statement = "Dead code elimination keeps what a program prints.",
       .parts = {dead_code, values, liveness},
       .inputs = {.outcome = ExpectedOutcome::terminates, .scale = Scale::tiny, .choice = true},
       .check = prints_survive},
      {.id = "absint.annotations",
       .statement = "From a store in the ranges of a condition that it satisfies, a run meets "
                    "every assertion of the analyser, and no statement marked as dead.",
       .parts = {analyser, values},
       .inputs = {.scale = Scale::tiny, .annotations = Annotations::arbitrary},
       .check = annotations_are_true},

  };
}

}  // namespace imp
