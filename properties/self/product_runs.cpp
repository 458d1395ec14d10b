// `equiv.product_runs`: a product of two programs, run plainly, against their own plain runs.

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "properties/common/findings.hpp"
#include "properties/common/pairs.hpp"
#include "properties/families.hpp"
#include "properties/oracles/near_misses.hpp"
#include "properties/oracles/plain.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/syntax/print/printer.hpp"
#include "verifier/product/product.hpp"

namespace imp {
namespace {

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
      : rules_(tools.rules<ProductRules>()),
        model_(c.model),
        drawn_(rng, c),
        pair_(drawn_.pair),
        observed_(named_variables(pair_.joint()) | pair_.declared(0) | pair_.declared(1)),
        product_(rules_, pair_, observed_, model_, draw_plan(rng, pair_)),
        place_(rng.below(3)) {
    const std::vector<Com> loops = nodes_of<Com>(product_.program().body(), Op::while_);
    const std::size_t turns = rng.below(4);
    if (!loops.empty() && rng.percent(15)) product_.unwind(rng.pick(loops), turns);
  }

  Verdict judge() {
    if (!drawn_.oracle.admits(drawn_.start))
      return Verdict::premise_false("a precondition is false");
    const std::array runs = {drawn_.oracle.run(0, drawn_.start, 200),
                             drawn_.oracle.run(1, drawn_.start, 200)};
    if (runs[0].is_unknown() || runs[1].is_unknown()) return Verdict::over_budget();
    const Program& program = product_.program();
    const plain::Values state = starting_state();
    findings_.expect(
        plain::holds(product_.model(), program.pre(), state) &&
            plain::values(product_.inputs().start_of(plain::to_store(state))) == drawn_.start,
        "the store is not admitted");
    const plain::Trace both =
        plain::run(product_.model(), program.body(), state, 4000,
                   [&](Com loop, const plain::Trace& now) { watch(loop, now); });
    findings_.expect(!turns_with_other_output_ || both.fails_assert || !both.keeps_assumptions,
                     "a joint turn does not compare the output");
    // A proof rules out a false assertion, and only a run that ends meets the postcondition.
    const bool is_comparable = !both.fails_assert && !both.is_unknown();
    const bool is_assumed = runs[0].keeps_assumptions && runs[1].keeps_assumptions;
    if (is_comparable && is_assumed) {
      const bool both_stop = !runs[0].diverges() && !runs[1].diverges();
      findings_.expect(both.keeps_assumptions, "a run is lost to an assumption");
      findings_.expect(both.terminates() == both_stop && !both.goes_wrong(), "its outcome");
      if (both_stop && both.terminates()) compare_ends(runs, both.store);
      findings_.expect(!both.diverges() || rules_.must_end(product_.facts_of(both.endless).role) ||
                           (runs[0].diverges() && runs[1].diverges()),
                       "a loop that need not end hides that one program ends");
    }
    Verdict verdict = findings_.verdict("a product is not faithful to its programs");
    if (!verdict.failed())
      return is_comparable && is_assumed ? verdict
                                         : Verdict::premise_false("an annotation is false");
    verdict.sides().insert(verdict.sides().end(),
                           {{"one program", to_line(drawn_.sources[0])},
                            {"the other", to_line(drawn_.sources[1])},
                            {"the product", abbreviated(to_line(program), 4000)},
                            {"from", show(plain::to_store(state), program.names)}});
    return verdict;
  }

 private:
  /// Programs that never end have only the turns of joint loops in which to compare their output.
  void watch(Com loop, const plain::Trace& now) {
    const auto output = [&](std::size_t side) {
      plain::Values values;
      for (const Term part : product_.side(side).output())
        values.push_back(now.store[index(part.var())]);
      return values;
    };
    if (!pair_.prints()) return;
    const bool goes_on = plain::holds(product_.model(), loop.guard(), now.store);
    if (product_.facts_of(loop).role != LoopRole::alone) {
      turns_with_other_output_ |= goes_on && now.steps < 3000 && output(0) != output(1);
      return;
    }
    const plain::Values counts = {output(0)[0], output(1)[0]};
    const auto last = counts_before_turn_.extract(loop.id());
    findings_.expect(last.empty() || last.mapped() == counts || !model_.wraps() ||
                         !product_.counts_output_exactly(),
                     "a loop of one program may print until its count wraps round");
    if (goes_on) counts_before_turn_[loop.id()] = counts;
  }

  plain::Values starting_state() {
    plain::Values state(product_.program().names.size(), plain::Number(0));
    for (std::size_t i = 0; i < drawn_.start.size(); ++i) state[i] = drawn_.start[i].value_or(0);
    for (const auto& [x, is_set] : product_.inputs().presence)
      state[index(is_set)] = drawn_.start[index(x)] ? 1 : 0;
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

  const ProductRules& rules_;
  Model model_;
  DrawnPair drawn_;
  const ProgramPair& pair_;
  VarSet observed_;
  Product product_;
  std::size_t place_;
  bool turns_with_other_output_ = false;
  std::map<NodeId, plain::Values> counts_before_turn_;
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
           .parts = {Part::verifier, Part::values},
           .inputs = {.scale = Scale::tiny, .choice = true},
           .cost = Cost::moderate,
           .check = product_runs_both}};
}

}  // namespace imp
