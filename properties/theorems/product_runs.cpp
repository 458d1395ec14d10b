// `equiv.product_runs`: a product of two programs, run plainly, against their own plain runs.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/plain.hpp"
#include "properties/theorems/families.hpp"
#include "properties/theorems/findings.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/syntax/print/printer.hpp"
#include "verifier/product/product.hpp"

namespace imp {
namespace {

/// Up to three counting loops over five variables, which can often be fused or kept in step.
Program short_loops(Rng& rng) {
  Program program;
  program.names = Names::standard(5);
  Tree& tree = program.tree;
  const auto step = [&](Var x, Term by) {
    return tree.assign(x, tree.make(Op::add, tree.var(x), by));
  };
  const auto update = [&](Var counter) {
    const Var target = Var(rng.below(3));
    return step(target, tree.var(rng.coin() ? counter : Var(rng.below(5))));
  };
  const std::int64_t turns = rng.between(0, 3);
  std::vector<Term> parts;
  for (std::size_t loops = 1 + rng.below(3); loops > 0; --loops) {
    const Var i = Var(3 + rng.below(2));
    if (rng.percent(15)) parts.push_back(update(i));
    parts.push_back(tree.assign(i, tree.num(rng.percent(85) ? 0 : 1)));
    const Term guard = tree.make(Op::lt, tree.var(i), tree.num(turns));
    const Term work = update(i);
    parts.push_back(tree.while_(guard, tree.seq(work, step(i, tree.num(1)))));
    if (!rng.percent(20)) continue;
    const Term test = tree.make(Op::gt, tree.var(Var{}), tree.num(0));
    parts.back() = tree.if_(test, parts.back(), update(i));
  }
  if (rng.coin()) parts.push_back(update(Var{}));
  program.set_body(tree.sequence(parts));
  return program;
}

/// `program`, at times with a `print`, an `assume` or a declaration.
Program with_extras(Rng& rng, Program program) {
  Tree& tree = program.tree;
  const auto variable = [&] { return tree.var(Var(rng.below(program.names.size()))); };
  const auto add = [&](Term c) { program.set_body(with_statement(rng, tree, program.body(), c)); };
  while (rng.percent(20))
    add(tree.make(Op::print,
                  rng.coin() ? variable() : tree.make(Op::div, tree.num(6), variable())));
  if (rng.percent(10)) add(tree.assume(tree.make(Op::ne, variable(), tree.num(1))));
  if (rng.percent(20)) program.declared.insert(variable().var());
  return program;
}

std::array<Program, 2> draw_pair(Rng& rng, const Case& c) {
  if (c.names().size() == 0 || rng.percent(40))
    return {with_extras(rng, short_loops(rng)), with_extras(rng, short_loops(rng))};
  const Program first = with_extras(rng, erased(c.program));
  Program second = blank_like(first);
  second.set_body(with_one_slip(rng, second.tree, first.body(), first.names.size()));
  return {first, rng.percent(20) ? with_extras(rng, second) : second};
}

Alignment draw_plan(Rng& rng, const ProgramPair& pair) {
  using enum Alignment::Order;
  Alignment plan{rng.pick(std::array{side_by_side, fusing, fusing, fusing, in_sequence})};
  for (const Term loop : nodes_of(pair.joint().body(), Op::while_)) {
    if (rng.percent(20)) plan.paces[loop.id()] = {rng.below(3), 1 + rng.below(3)};
  }
  return plan;
}

class ProductRun {
 public:
  ProductRun(const Toolchain& tools, const Case& c, Rng& rng)
      : model_(c.model),
        sources_(draw_pair(rng, c)),
        pair_(sources_[0], sources_[1]),
        observed_(named_variables(pair_.joint()) | pair_.declared(0) | pair_.declared(1)),
        product_(tools.verifier().product, pair_, observed_, model_, draw_plan(rng, pair_)),
        start_(pair_.names().size()),
        place_(rng.below(3)) {
    const plain::Values given = plain::values(c.store);
    for (const Var x : pair_.names().all()) {
      const std::optional<Var> own = c.names().find(pair_.names()[x]);
      start_[index(x)] = own ? given[index(*own)] : plain::Number(rng.below(3));
    }
    const std::vector<Com> loops = nodes_of<Com>(product_.program().body(), Op::while_);
    const std::size_t turns = rng.below(4);
    if (!loops.empty() && rng.percent(15)) product_.unwind(rng.pick(loops), turns);
  }

  Verdict judge() {
    const std::array runs = {run_of(0), run_of(1)};
    if (runs[0].is_unknown() || runs[1].is_unknown()) return Verdict::over_budget();
    const Program& program = product_.program();
    const plain::Values state = starting_state();
    findings_.expect(
        plain::holds(product_.model(), program.pre(), state) &&
            plain::values(product_.inputs().start_of(plain::to_store(state))) == start_,
        "the store is not admitted");
    const plain::Trace both = plain::run(product_.model(), program.body(), state, 4000);
    // A proof rules out a false assertion, and only a run that ends meets the postcondition.
    const bool is_comparable = !both.fails_assert && !both.is_unknown();
    const bool is_assumed = runs[0].keeps_assumptions && runs[1].keeps_assumptions;
    if (is_comparable && is_assumed) {
      const bool both_stop = !runs[0].diverges() && !runs[1].diverges();
      findings_.expect(both.keeps_assumptions, "a run is lost to an assumption");
      findings_.expect(both.terminates() == both_stop && !both.goes_wrong(), "its outcome");
      if (both_stop && both.terminates()) compare_ends(runs, both.store);
    }
    Verdict verdict = findings_.verdict("a product is not faithful to its programs");
    if (!verdict.failed())
      return is_comparable && is_assumed ? verdict
                                         : Verdict::premise_false("an annotation is false");
    verdict.sides().insert(verdict.sides().end(),
                           {{"one program", to_line(sources_[0])},
                            {"the other", to_line(sources_[1])},
                            {"the product", abbreviated(to_line(program), 4000)},
                            {"from", show(plain::to_store(state), program.names)}});
    return verdict;
  }

 private:
  [[nodiscard]] plain::Trace run_of(std::size_t side) const {
    Program own = blank_like(pair_.joint());
    own.set_body(transplant(sources_[side].body(), sources_[side].names, own));
    plain::Values start = start_;
    for (const Var x : sources_[side].declared.elements()) {
      std::optional<plain::Number>& value = start[index(own.names.intern(sources_[side].names[x]))];
      value = value.value_or(0);
    }
    return plain::run(model_, own.body(), start, 200);
  }

  plain::Values starting_state() {
    plain::Values state(product_.program().names.size(), plain::Number(0));
    for (std::size_t i = 0; i < start_.size(); ++i) state[i] = start_[i].value_or(0);
    for (const auto& [x, is_set] : product_.inputs().presence)
      state[index(is_set)] = start_[index(x)] ? 1 : 0;
    if (const std::optional<Var> place = product_.inputs().place) state[index(*place)] = place_;
    return state;
  }

  /// What was printed at the chosen place, as a list of none or one.
  [[nodiscard]] plain::Values shown_by(const plain::Trace& run) const {
    return place_ < run.printed.size() ? plain::Values{run.printed[place_]} : plain::Values();
  }

  void compare_ends(const std::array<plain::Trace, 2>& runs, const plain::Values& end) {
    const auto value = [&](Term t) { return plain::logical_value(product_.model(), t, end); };
    for (std::size_t side = 0; side < 2; ++side) {
      const Component& component = product_.side(side);
      const Term wrong = component.has_gone_wrong();
      findings_.expect((wrong && value(wrong) != 0) == runs[side].goes_wrong(), "going wrong");
      for (const Var x : observed_.elements()) {
        const std::optional<plain::Number> n = value(component.presence(x)) == 1
                                                   ? std::optional(value(component.value(x)))
                                                   : std::nullopt;
        findings_.expect(runs[side].goes_wrong() || n == runs[side].store[index(x)], [&] {
          return fmt::format("the last value of {} in program {}", pair_.names()[x], side + 1);
        });
      }
    }
    const auto& [a, b] = runs;
    const bool agree = a.goes_wrong() == b.goes_wrong() && (a.goes_wrong() || a.store == b.store) &&
                       a.printed.size() == b.printed.size() && shown_by(a) == shown_by(b);
    findings_.expect(plain::holds(product_.model(), product_.program().post(), end) == agree,
                     "its postcondition");
  }

  Model model_;
  std::array<Program, 2> sources_;
  ProgramPair pair_;
  VarSet observed_;
  Product product_;
  plain::Values start_;
  std::size_t place_;
  Findings findings_;
};

Verdict product_runs_both(const Toolchain& tools, const Case& c) {
  Rng rng = choices_of(c);
  return size(c.body()) > 200 ? Verdict::over_budget() : ProductRun(tools, c, rng).judge();
}

}  // namespace

Properties product_run_properties() {
  return {{.id = "equiv.product_runs",
           .statement = "However their loops are aligned, a run of a product ends with the results "
                        "of both programs, and meets its postcondition exactly if they agree.",
           .theorems = {},
           .parts = {Part::verifier, Part::values},
           .check = product_runs_both,
           .demand = {.scale = Scale::tiny, .choice = true},
           .thinning = 3}};
}

}  // namespace imp
