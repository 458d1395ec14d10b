#include "generators/triggers/operand_trigger.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "generators/shrink/edits.hpp"
#include "src/core/walk.hpp"
#include "src/semantics/evaluator.hpp"

namespace imp {
namespace {

/// The operand `side` of `parent`. A statement's is its expression or its test.
struct Operand {
  Term parent;
  std::size_t side;

  [[nodiscard]] Term term() const { return parent.child(side); }
};

std::size_t operand_count(Term t) {
  if (is_binary(t.op())) return 2;
  return t.is(Op::not_) || t.is(Op::assign) || has_guard(t.op()) ? 1 : 0;
}

/// The innermost first.
std::vector<Operand> operands_of(Term body) {
  std::vector<Operand> all;
  for_each_node(body, [&](Term t) {
    for (std::size_t side = 0; side < operand_count(t); ++side) all.push_back({t, side});
  });
  std::ranges::reverse(all);
  return all;
}

/// Of an expression or a test without variables. A test's is 1 or 0.
std::optional<Int> constant_value(Model model, Term t) {
  const auto is_unfit = [&](Term n) { return !model.contains(n.value()); };
  if (free_variables(t) != VarSet() || std::ranges::any_of(nodes_of(t, Op::num), is_unfit))
    return std::nullopt;
  Execution s({model, kCaseBudget}, {});
  const Int value = is_expression(t.op()) ? Evaluator().aeval(Aexp(t), s)
                                          : Int(Evaluator().beval(Bexp(t), s) ? 1 : 0);
  return s.running() ? std::optional(value) : std::nullopt;
}

constexpr std::size_t kSmallBits = 16;

/// The kinds that compilers have rules of their own for.
std::string kind_of_constant(const Int& n) {
  if (abs(n) <= 1) return "the constant " + n.str();
  if (n.bits() > kSmallBits) return "a large constant";
  if (n < 0) return "a negative constant";
  return n == Int::power_of_two(unsigned(n.bits() - 1)) ? "a power of two" : "a positive constant";
}

/// A rule about one constant is a rule about one operator, and often about one side of it.
std::string in_exact_place(const Operand& operand, const std::string& what) {
  Op op = operand.parent.op();
  std::size_t side = operand.side;
  if (is_comparison(op) && side == 0) std::tie(op, side) = std::pair(mirrored(op), 1);
  if (op == Op::assign) return "an assignment of " + what;
  const bool has_sides =
      op == Op::sub || is_division(op) || (is_comparison(op) && mirrored(op) != op);
  if (!has_sides) return fmt::format("`{}` with {}", spelling(op), what);
  return fmt::format("`{}` with {} on its {}", spelling(op), what, side == 0 ? "left" : "right");
}

/// A conversion is the same for like operators.
std::string_view family_of(Op op) {
  if (is_comparison(op)) return "a comparison";
  if (is_division(op)) return "a division";
  return op == Op::mul ? "a product" : "a sum";
}

// Each of these names the trigger that an operand is, or gives nothing if it is none of its kind.
using Naming = std::string (*)(const Case&, const Operand&);

std::string as_typed(const Case& c, const Operand& operand) {
  const Term t = operand.term();
  if (!is_binary(operand.parent.op())) return {};
  IntegerType type = t.is(Op::var) ? c.form_of(t.var()).type : IntegerType::plain;
  if (form_of(t).form == Form::cast) type = form_of(t).type;
  if (type == IntegerType::plain) return {};
  return fmt::format("{} with an operand that is '{}'", family_of(operand.parent.op()), name(type));
}

std::string as_constant(const Case& c, const Operand& operand) {
  const std::optional<Int> value = constant_value(c.model, operand.term());
  if (!value) return {};
  // What matters of a large one is that it overflows, by whichever operator.
  if (value->bits() > kSmallBits && is_binary(operand.parent.op()))
    return fmt::format("{} with a large constant", family_of(operand.parent.op()));
  if (is_expression(operand.term().op())) return in_exact_place(operand, kind_of_constant(*value));
  return has_guard(operand.parent.op()) ? "a test that is constant" : "a test with a constant part";
}

std::string as_any_constant(const Case& c, const Operand& operand) {
  const bool is_one = is_expression(operand.term().op()) && constant_value(c.model, operand.term());
  return is_one ? in_exact_place(operand, "a constant") : "";
}

std::string as_operation(const Case& /*c*/, const Operand& operand) {
  const Op op = operand.term().op();
  if (!is_binary(operand.parent.op()) || !is_arithmetic(op)) return {};
  return in_exact_place(operand, fmt::format("a `{}`", spelling(op)));
}

/// Copies a case, with some operands in variables. A constant becomes an input, which no compiler
/// can see. Anything else is assigned before its statement, and again after a loop's body.
class Hoisting {
 public:
  Hoisting(const Case& c, Naming naming, const std::string& name)
      : source_(c), naming_(naming), name_(name), result_(c), tree_(result_.program.tree) {}

  Case finish() {
    result_.program.set_body(block(source_.body(), {}));
    tidy(result_);
    return std::move(result_);
  }

 private:
  Term block(Com c, const std::vector<Term>& last) {
    std::vector<Term> parts;
    for (const Com s : Statements{c}) {
      if (s.is(Op::seq) || acts_as_skip(s.op())) {
        parts.push_back(s.is(Op::seq) ? block(s, {}) : Term(s));
        continue;
      }
      std::vector<Term> before;
      Children children = {operand({s, 0}, before), s.child(1), s.child(2), s.child(3)};
      if (s.is(Op::while_)) children[1] = block(s.body(), before);
      if (s.is(Op::if_)) {
        children[1] = block(s.then_branch(), {});
        children[2] = block(s.else_branch(), {});
      }
      parts.insert(parts.end(), before.begin(), before.end());
      parts.push_back(tree_.rebuild(s, children));
    }
    parts.insert(parts.end(), last.begin(), last.end());
    return tree_.sequence(parts);
  }

  Term operand(const Operand& place, std::vector<Term>& before) {
    const Term t = place.term();
    const bool is_hoisted = naming_(source_, place) == name_;
    if (is_hoisted && (naming_ == as_constant || naming_ == as_any_constant)) return with_inputs(t);
    Children children;
    for (std::size_t side = 0; side < operand_count(t); ++side)
      children[side] = operand({t, side}, before);
    const Term copy = tree_.rebuild(t, children);
    if (!is_hoisted) return copy;
    if (before.size() == temporaries_.size()) temporaries_.push_back(add_variable(result_, 0));
    const Var x = temporaries_[before.size()];
    before.push_back(tree_.assign(x, copy));
    return tree_.var(x);
  }

  /// Its operators stay, or a fault in one of them would seem to be cured.
  Term with_inputs(Term constant) {
    return rewrite(tree_, constant, [&](Term t) -> Term {
      if (t.is(Op::num)) return tree_.var(input_for(t.value()));
      if (!t.is(Op::true_) && !t.is(Op::false_)) return {};
      const Var truth = input_for(t.is(Op::true_) ? 1 : 0);
      return tree_.make(Op::ne, tree_.var(truth), tree_.var(input_for(0)));
    });
  }

  Var input_for(const Int& value) {
    if (!inputs_.contains(value)) inputs_.emplace(value, add_variable(result_, value));
    return inputs_.at(value);
  }

  const Case& source_;
  Naming naming_;
  const std::string& name_;
  Case result_;
  Tree& tree_;
  std::vector<Var> temporaries_;
  std::map<Int, Var> inputs_;
};

class OperandTrigger final : public Trigger {
 public:
  OperandTrigger(Naming naming, std::string name) : naming_(naming), name_(std::move(name)) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] bool occurs_in(const Case& c) const override {
    return std::ranges::any_of(operands_of(c.body()), [&](const Operand& operand) {
      return naming_(c, operand) == name_;
    });
  }
  [[nodiscard]] Case rewritten(const Case& c) const override {
    return Hoisting(c, naming_, name_).finish();
  }

 private:
  Naming naming_;
  std::string name_;
};

TriggerPtr trigger_at(Naming naming, const Case& c, const Operand& operand) {
  std::string name = naming(c, operand);
  return name.empty() ? nullptr : std::make_shared<OperandTrigger>(naming, std::move(name));
}

std::vector<Suspicion> suspected(Naming naming, const Case& c) {
  std::vector<Suspicion> all;
  for (const Operand& operand : operands_of(c.body())) {
    if (TriggerPtr trigger = trigger_at(naming, c, operand)) all.push_back({std::move(trigger)});
  }
  return all;
}

/// The case with a constant of each other kind in the place of this one.
std::vector<Case> with_other_constants(const Case& c, Term constant, const Int& value) {
  std::vector<Case> cases;
  for (const Int other : {0, 1, -1, 4, 3, -3}) {
    if (kind_of_constant(other) != kind_of_constant(value) && c.model.contains(other))
      cases.push_back(
          with_replaced(c, constant, [&](Case& edited) { return edited.program.tree.num(other); }));
  }
  return cases;
}

}  // namespace

std::vector<Suspicion> suspected_typed_operands(const Case& c) { return suspected(as_typed, c); }

std::vector<Suspicion> suspected_operands(const Case& c) {
  // Shrinking leaves 0 or 1 where any number would do, so a larger constant is likelier to matter.
  std::multimap<Int, Suspicion, std::greater<>> constants;
  for (const Operand& operand : operands_of(c.body())) {
    const std::optional<Int> value = constant_value(c.model, operand.term());
    if (!value) continue;
    const Int size = is_expression(operand.term().op()) ? abs(*value) : Int(2);
    if (TriggerPtr any = trigger_at(as_any_constant, c, operand))
      constants.emplace(size,
                        Suspicion{std::move(any), with_other_constants(c, operand.term(), *value)});
    constants.emplace(size, Suspicion{trigger_at(as_constant, c, operand)});
  }
  std::vector<Suspicion> all;
  for (auto& entry : constants) all.push_back(std::move(entry.second));
  std::ranges::move(suspected(as_operation, c), std::back_inserter(all));
  return all;
}

}  // namespace imp
