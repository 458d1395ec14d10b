#include "generators/shrink/shrinker.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <unordered_set>
#include <utility>

#include "generators/annotations.hpp"
#include "generators/shrink/mutate.hpp"
#include "generators/shrink/shrinks.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"

namespace imp {
namespace {

std::size_t fingerprint(const Case& c) {
  std::size_t hash = c.store.hash() + (3 * c.other.hash()) + c.choice;
  const auto mix = [&](std::size_t value) { hash = Rng(hash ^ value).next(); };
  mix(std::size_t(c.model.ints) + (16 * std::size_t(c.model.unset)) +
      (64 * std::size_t(c.model.division)));
  for (const Term part : std::array<Term, 3>{c.body(), c.program.pre(), c.program.post()}) {
    mix(part ? 1 : 0);
    for_each_node(part, [&](Term t) {
      mix((t.is(Op::num) ? t.value().hash() + t.value().bits() + (t.value() < 0 ? 7 : 0)
                         : t.node().payload) *
              64 +
          std::size_t(t.op()) + (std::size_t(t.node().tag) << 48U));
    });
  }
  for (const Var x : c.live.elements()) mix(index(x));
  for (const Var x : Variables{c.names().is_standard() ? 0 : c.names().size()})
    mix(std::hash<std::string>()(c.names()[x]));
  for (const Var x : Variables{c.variables.size()}) {
    if (c.form_of(x) != VariableForm())
      mix(std::hash<std::string>()(to_text(c.form_of(x))) + index(x));
  }
  mix(c.store.size());
  for (const Interval& range : c.ranges) {
    for (const Bound& end : {range.low, range.high}) mix(end.is_finite() ? end.value().hash() : 1);
  }
  for (const Code* code : {&c.context.before, &c.context.after}) {
    for (const Instruction& i : *code)
      mix(std::size_t(i.opcode) + (16 * std::size_t(i.operand)) + i.value.hash());
    mix(code->size());
  }
  mix(c.context.stack.size() + (c.names().is_standard() ? 0 : 64) +
      (128 * c.program.declared.size()));
  return hash;
}

class Shrinker {
 public:
  Shrinker(Case failing, const ShrinkOptions& options)
      : options_(options), result_{std::move(failing), {}} {
    Case& c = result_.smallest;
    allowed_ = options.allowed | constructs_of(c.program, c.store, c.model);
    std::ranges::copy_if(options.avoided, std::back_inserter(avoided_),
                         [&](const TriggerPtr& trigger) { return !trigger->occurs_in(c); });
    is_annotated_ = options.annotations != Annotations::none || c.program.pre() ||
                    c.program.post() || !same(erased(c.program).body(), c.body());
    const Run run = reference_run(setting_of(c), c.body(), c.store);
    best_ = measure(c);
    // A step of a large program may evaluate most of it, so it gets fewer to spare.
    const std::uint64_t spare = std::clamp<std::uint64_t>(64'000 / best_.size, 200, 2000);
    if (!run.is_unknown()) max_steps_ = (4 * run.steps) + spare;
    result_.sizes.push_back(best_.size);
  }

  Shrunk finish() {
    if (options_.annotations == Annotations::arbitrary) move_triple_into_body();
    keep_if_better(descend(result_.smallest));
    simplify_model();
    wander();
    simplify_model();
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_spent() const {
    return result_.attempts >= options_.attempts || (options_.must_stop && options_.must_stop());
  }

  /// Whether `c` is a fair case that has not been seen to pass.
  bool is_worth_trying(const Case& c) { return is_worth_trying(c, fingerprint(c)); }

  bool is_worth_trying(const Case& c, std::size_t print) {
    if (passed_.contains(print)) return false;
    if (!allowed_.has_all(constructs_of(c.program, c.store, c.model)) ||
        (is_annotated_ && has_implication_in_test(c)) || any_occurs(avoided_, c))
      return false;
    for (const Var x : c.store.all()) {
      if (c.store.has(x) && !c.model.contains(c.store[x])) return false;
      if (c.other.size() > 0 && !c.model.contains(c.other[x])) return false;
    }
    for (const Int& value : c.context.stack) {
      if (!c.model.contains(value)) return false;
    }

    // Many steps make a loop endless, and finding that out is slow, above all with a subject.
    if (!max_steps_ ||
        !reference_run({c.model, {*max_steps_, kCaseBudget.bits}}, c.body(), c.store).is_unknown())
      return true;
    passed_.insert(print);
    return false;
  }

  bool still_fails(Case& c) {
    const std::size_t tried = fingerprint(c);
    if (!is_worth_trying(c, tried)) return false;
    ++result_.attempts;
    const bool fails = options_.fails(c);
    if (!fails || fingerprint(c) != tried) passed_.insert(tried);
    return fails;
  }

  /// The smallest of these that fails and is below `bound`, from one batch.
  std::optional<Case> first_of_batch(std::vector<Case> cases, const Measure& bound) {
    std::vector<std::pair<Measure, std::size_t>> order;
    order.reserve(cases.size());
    for (std::size_t i = 0; i < cases.size(); ++i) order.emplace_back(measure(cases[i]), i);
    std::ranges::sort(order);
    std::vector<Case> sorted;
    sorted.reserve(cases.size());
    for (const auto& [size, i] : order) sorted.push_back(std::move(cases[i]));
    options_.expect(sorted);
    for (Case& c : sorted) {
      if (is_spent()) break;
      if (improves(c, bound)) return std::move(c);
    }
    return std::nullopt;
  }

  Case descend_in_batches(Case c) {
    for (bool has_fallen = true; has_fallen && !is_spent();) {
      const Measure bound = measure(c);
      const Shrinks shrinks(c);
      std::vector<Case> batch;
      std::unordered_set<std::size_t> seen;
      std::optional<Case> next;
      const Shrinks::Offer collect = [&](Case candidate) {
        if (measure(candidate) < bound && seen.insert(fingerprint(candidate)).second &&
            is_worth_trying(candidate))
          batch.push_back(std::move(candidate));
        if (batch.size() == options_.batch_size)
          next = first_of_batch(std::exchange(batch, {}), bound);
        return next || is_spent();
      };
      for (std::size_t group = 0; group < shrinks.groups() && !shrinks.offer(group, collect);)
        ++group;
      if (!next && !batch.empty()) next = first_of_batch(std::move(batch), bound);
      has_fallen = next.has_value();
      if (next) c = std::move(*next);
      if (size(c.body()) < result_.sizes.back()) result_.sizes.push_back(size(c.body()));
    }
    return c;
  }

  /// Whether `c` fails and is below `bound`, perhaps once it is annotated afresh.
  bool improves(Case& c, const Measure& bound) {
    if (measure(c) < bound && still_fails(c)) return measure(c) < bound;
    if (options_.annotations == Annotations::none ||
        options_.annotations == Annotations::arbitrary ||
        options_.annotations == Annotations::total)
      return false;
    if (size(erased(c.program).body()) >= bound.size) return false;
    for (int attempt = 0; attempt < 3; ++attempt) {
      Case fresh = c;
      annotate(rng_, options_.annotations, fresh);
      tidy(fresh);
      if (measure(fresh) < bound && still_fails(fresh)) {
        c = std::move(fresh);
        return true;
      }
    }
    return false;
  }

  Case descend(Case c) {
    if (options_.expect) return descend_in_batches(std::move(c));
    Measure bound = measure(c);
    // After a success the same group is tried again; it ends after a whole round without one.
    for (std::size_t group = 0, idle = 0; !is_spent();) {
      const Shrinks shrinks(c);
      std::optional<Case> next;
      const Shrinks::Offer take = [&](Case candidate) {
        if (improves(candidate, bound)) next = std::move(candidate);
        return next || is_spent();
      };
      for (group %= shrinks.groups(); idle < shrinks.groups() && !shrinks.offer(group, take);
           ++idle) {
        group = (group + 1) % shrinks.groups();
      }
      if (!next) break;
      c = std::move(*next);
      bound = measure(c);
      if (bound.size < result_.sizes.back()) result_.sizes.push_back(bound.size);
      idle = 0;
    }
    return c;
  }

  bool keep_if_better(const Case& c) {
    const Measure m = measure(c);
    if (m >= best_) return false;
    best_ = m;
    result_.smallest = c;
    return true;
  }

  /// Size is that of the body, so a failure should not hide outside it where it need not.
  void move_triple_into_body() {
    Case c = result_.smallest;
    Program& program = c.program;
    for (const Term p : {program.pre(), program.post()}) {
      if (p) program.set_body(program.tree.seq(program.tree.make(Op::assert_, p), c.body()));
    }
    program.set_pre({});
    program.set_post({});
    if (!still_fails(c)) return;
    best_ = measure(c);
    result_ = {std::move(c), {best_.size}, result_.attempts};
  }

  void simplify_model() {
    for (int part = 0; part < 3; ++part) {
      Case c = result_.smallest;
      if (part == 0) c.model.ints = Model().ints;
      if (part == 1) c.model.unset = Model().unset;
      if (part == 2) c.model.division = Model().division;
      if (c.model.unset == Unset::zero) c.store = overlay(c.store, {});
      tidy(c);
      if (c.model == result_.smallest.model || !options_.allows_model(c.model) || is_spent() ||
          !still_fails(c))
        continue;
      result_.smallest = descend(std::move(c));
      best_ = measure(result_.smallest);
    }
  }

  /// In a narrow model, an overflow or an unset variable may do what took several statements.
  void vary_model(Case& c) {
    Model model = c.model;
    model.ints = rng_.pick(std::array{Ints::z, Ints::nat, Ints::wrap8, Ints::checked8});
    if (model.unset != Unset::zero || rng_.coin())
      model.unset = rng_.coin() ? Unset::read_error : Unset::error;
    if (!options_.allows_model(model)) return;
    c.model = model;
    if (model.unset != Unset::zero && c.store.size() > 0 && rng_.coin())
      c.store.unset(Var(rng_.below(c.store.size())));
  }

  Case neighbour(const Case& here) {
    const auto drift = rng_.choose<Drift>({{Drift::level, 45}, {Drift::down, 45}, {Drift::up, 10}});
    Case next = mutated(rng_, here, drift);
    while (rng_.percent(50))
      next = mutated(rng_, next, rng_.percent(80) ? Drift::level : Drift::down);
    if (rng_.percent(8)) vary_model(next);
    return next;
  }

  std::optional<Case> failing_neighbour(const Case& here) {
    const Measure bound{best_.size + 5, 0, 0, 0, 0, 0};
    if (!options_.expect) {
      Case next = neighbour(here);
      return improves(next, bound) ? std::optional(std::move(next)) : std::nullopt;
    }
    std::vector<Case> batch;
    for (std::size_t i = 0; i < options_.batch_size; ++i) {
      Case next = neighbour(here);
      if (measure(next) < bound && fingerprint(next) != fingerprint(here) && is_worth_trying(next))
        batch.push_back(std::move(next));
    }
    return first_of_batch(std::move(batch), bound);
  }

  void wander() {
    Case here = result_.smallest;
    for (std::size_t idle = 0; idle < options_.idle_steps && best_.size > 1 && !is_spent();
         idle += options_.batch_size) {
      std::optional<Case> found = failing_neighbour(here);
      if (!found) continue;
      Case next = std::move(*found);
      const std::size_t before = best_.size;
      const bool fell = size(next.body()) < size(here.body());
      here = fell ? descend(std::move(next)) : std::move(next);
      if (fell) keep_if_better(here);
      if (best_.size < before) idle = 0;
    }
  }

  const ShrinkOptions& options_;
  Shrunk result_;
  Measure best_{};
  Constructs allowed_;
  Triggers avoided_;
  bool is_annotated_ = false;  // Otherwise no step can move an assertion into a test.
  std::optional<std::uint64_t> max_steps_;
  std::unordered_set<std::size_t> passed_;
  Rng rng_{1};
};

}  // namespace

Shrunk shrink(Case failing, const ShrinkOptions& options) {
  tidy(failing);
  return Shrinker(std::move(failing), options).finish();
}

}  // namespace imp
