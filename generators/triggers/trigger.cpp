#include "generators/triggers/trigger.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "generators/shrink/edits.hpp"
#include "generators/triggers/operand_trigger.hpp"
#include "generators/triggers/type_trigger.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// A form of nodes. That of an update is told apart by its operator.
class FormTrigger final : public Trigger {
 public:
  explicit FormTrigger(Term t) : form_(form_of(t)), op_(operator_of(t)) {}

  [[nodiscard]] std::string name() const override {
    return fmt::format("the form '{}'{}", to_text(form_),
                       op_ ? fmt::format(" with `{}`", spelling(*op_)) : "");
  }
  [[nodiscard]] bool occurs_in(const Case& c) const override { return !nodes_in(c).empty(); }
  [[nodiscard]] Case rewritten(const Case& c) const override {
    Case plain = c;
    for (const Term t : nodes_in(c)) set_form(plain.program.tree, t, {});
    return plain;
  }

 private:
  static std::optional<Op> operator_of(Term t) {
    const bool is_update = form_of(t).form == Form::update && suits(Form::update, t);
    return is_update ? std::optional(t.child(0).op()) : std::nullopt;
  }
  [[nodiscard]] std::vector<Term> nodes_in(const Case& c) const {
    std::vector<Term> found;
    for_each_node(c.body(), [&](Term t) {
      if (form_of(t) == form_ && operator_of(t) == op_) found.push_back(t);
    });
    return found;
  }

  NodeForm form_;
  std::optional<Op> op_;
};

class StorageTrigger final : public Trigger {
 public:
  explicit StorageTrigger(Storage storage) : storage_(storage) {}

  [[nodiscard]] std::string name() const override {
    return fmt::format("a variable that is '{}'", imp::name(storage_));
  }
  [[nodiscard]] bool occurs_in(const Case& c) const override {
    return std::ranges::count(c.variables, storage_, &VariableForm::storage) > 0;
  }
  [[nodiscard]] Case rewritten(const Case& c) const override {
    Case plain = c;
    for (VariableForm& variable : plain.variables) {
      if (variable.storage == storage_) variable.storage = Storage::local;
    }
    return plain;
  }

 private:
  Storage storage_;
};

/// Any use of an operator that others can stand for.
class OperatorTrigger final : public Trigger {
 public:
  explicit OperatorTrigger(Op op) : op_(op) {}

  static bool can_replace(Op op) {
    return is_comparison(op) || op == Op::and_ || op == Op::or_ || op == Op::mod;
  }

  [[nodiscard]] std::string name() const override { return fmt::format("`{}`", spelling(op_)); }
  [[nodiscard]] bool occurs_in(const Case& c) const override {
    return !nodes_of(c.body(), op_).empty();
  }
  [[nodiscard]] Case rewritten(const Case& c) const override {
    Case result = c;
    Tree& tree = result.program.tree;
    for (const Term t : nodes_of(result.body(), op_))
      tree.overwrite(t.id(), replacement(tree, t.left(), t.right()));
    tidy(result);
    return result;
  }
  [[nodiscard]] Constructs constructs() const override { return Constructs::of(op_); }

 private:
  [[nodiscard]] Term replacement(Tree& tree, Term a, Term b) const {
    const auto negation = [&](Term t) { return tree.make(Op::not_, t); };
    if (op_ == Op::mod)
      return tree.make(Op::sub, a, tree.make(Op::mul, tree.make(Op::div, a, b), b));
    if (is_connective(op_))
      return negation(tree.make(op_ == Op::and_ ? Op::or_ : Op::and_, negation(a), negation(b)));
    return mirrored(op_) != op_ ? tree.make(mirrored(op_), b, a)
                                : negation(tree.make(negated(op_), a, b));
  }

  Op op_;
};

bool ends_alike(const Case& c, const Case& rewritten) {
  const Run before = reference_run(setting_of(c), c.body(), c.store);
  const Run after = reference_run(setting_of(c), rewritten.body(), rewritten.store);
  if (before.stop != after.stop) return false;
  for (const Var x : c.store.all()) {
    if (before.terminates() && before.store[x] != after.store[x]) return false;
  }
  return true;
}

}  // namespace

// Shrinking has made plain every form that it could, so one that is left matters. An operand's type
// says most, since it names the operation too.
std::vector<Suspicion> suspicions_in(const Case& c) {
  // A rewriting would not carry these along.
  if (c.text || c.program.pre() || c.program.post()) return {};
  std::vector<Suspicion> all = suspected_conversions(c);
  std::ranges::move(suspected_typed_operands(c), std::back_inserter(all));
  for (const VariableForm& variable : c.variables) {
    if (variable.storage != Storage::local)
      all.push_back({std::make_shared<StorageTrigger>(variable.storage)});
  }
  for_each_node(c.body(), [&](Term t) {
    if (form_of(t) != NodeForm()) all.push_back({std::make_shared<FormTrigger>(t)});
  });
  std::ranges::move(suspected_types(c), std::back_inserter(all));
  std::ranges::move(suspected_operands(c), std::back_inserter(all));
  for (const Term t : nodes_where(c.body(), OperatorTrigger::can_replace))
    all.push_back({std::make_shared<OperatorTrigger>(t.op())});
  std::set<std::string> seen;
  std::erase_if(all, [&](const Suspicion& s) {
    return s.witnesses.empty() && !seen.insert(s.trigger->name()).second;
  });
  return all;
}

bool any_occurs(std::span<const TriggerPtr> triggers, const Case& c) {
  return std::ranges::any_of(triggers, [&](const TriggerPtr& t) { return t->occurs_in(c); });
}

std::optional<Case> without(std::span<const TriggerPtr> triggers, const Case& c,
                            Constructs allowed) {
  // One rewriting may bring in the trigger of another.
  constexpr int kRounds = 3;
  Case result = c;
  for (int round = 0; round < kRounds && any_occurs(triggers, result); ++round) {
    for (const TriggerPtr& trigger : triggers) {
      if (trigger->occurs_in(result)) result = trigger->rewritten(result);
    }
  }
  const Constructs used = constructs_of(result.program, result.store, c.model);
  if (any_occurs(triggers, result) ||
      !(allowed | constructs_of(c.program, c.store, c.model)).has_all(used) ||
      !ends_alike(c, result))
    return std::nullopt;
  return result;
}

}  // namespace imp
