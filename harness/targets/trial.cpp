#include "harness/targets/trial.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "generators/stores.hpp"
#include "src/core/walk.hpp"
#include "src/semantics/evaluator.hpp"

namespace imp {
namespace {

// Below the least limits of the languages: C promises 63 nested brackets, and Python 20 blocks.
constexpr std::size_t kMaxTargetVariables = 48;
constexpr std::size_t kMaxArguments = 12;
constexpr std::size_t kMaxBlockDepth = 18;
constexpr std::size_t kMaxTermDepth = 40;

/// Little enough for a simulated processor.
constexpr Budget kTrialBudget = {.steps = 20'000, .bits = 2048};

/// What a case's `choice` stands for; 0 is the plainest function. Constants are the rarer start,
/// since a good compiler folds the whole function then.
struct Form {
  explicit Form(std::uint32_t choice)
      : has_constants(choice % 5 == 1),
        has_idioms((choice & 2U) != 0),
        is_narrow((choice & 4U) != 0),
        is_static((choice & 24U) == 24U),
        exceptions(choice >> 5U) {}

  /// Whether a variable is declared plainly, whatever the others are.
  [[nodiscard]] bool excepts(Var x) const { return ((exceptions >> (index(x) % 7)) & 1U) != 0; }

  bool has_constants;
  bool has_idioms;
  bool is_narrow;
  bool is_static;
  std::uint32_t exceptions;
};

bool nests_within(Term t, std::size_t blocks, std::size_t terms) {
  if (!t) return true;
  if (t.is(Op::seq))
    return std::ranges::all_of(statement_list(Com(t)),
                               [&](Com c) { return nests_within(c, blocks, terms); });
  std::size_t& room = is_command(t.op()) ? blocks : terms;
  if (room-- == 0) return false;
  return nests_within(t.child(0), blocks, terms) && nests_within(t.child(1), blocks, terms) &&
         nests_within(t.child(2), blocks, terms);
}

/// C leaves the least value over -1 undefined, for the remainder too.
bool overflows_in_c(Model model, const Int& dividend, const Int& divisor) {
  return divisor == -1 && dividend == model.least_word();
}

/// A compiler folds constants in dead code too, and may refuse a file where that goes wrong.
bool has_undefined_constant(const Target& target, Com body) {
  Execution s({target.model, kTrialBudget}, {});
  const auto constant = [&](Aexp e) {
    return free_variables(e) == VarSet() ? std::optional(Evaluator().aeval(e, s)) : std::nullopt;
  };
  for (const Aexp e : nodes_where<Aexp>(body, is_expression)) {
    if (e.is(Op::num) && !target.model.contains(e.value())) return true;
    constant(e);
    if (!is_division(e.op())) continue;
    const std::optional<Int> dividend = constant(e.left());
    const std::optional<Int> divisor = constant(e.right());
    if (divisor == Int(0)) return true;
    if (target.language == Language::c && dividend && divisor &&
        overflows_in_c(target.model, *dividend, *divisor))
      return true;
  }
  return !s.running();
}

/// `c` between a `print` of each variable in `first` and in `last`. Each block inside it begins
/// with those of its test.
Term with_probes(Tree& out, Term c, const VarSet& first = {}, const VarSet& last = {}) {
  std::vector<Term> parts;
  const auto probe = [&](const VarSet& set) {
    for (const Var x : set.elements()) parts.push_back(out.make(Op::print, out.var(x)));
  };
  probe(first);
  parts.push_back(rewrite(out, c, [&](Term t) -> Term {
    if (!has_guard(t.op())) return {};
    const VarSet tested = free_variables(Com(t).guard());
    const Term yes = with_probes(out, t.child(1), tested);
    if (t.is(Op::while_)) return out.while_(Com(t).guard(), yes);
    return out.if_(Com(t).guard(), yes, with_probes(out, Com(t).else_branch(), tested));
  }));
  probe(last);
  return out.sequence(parts);
}

Program program_for(const Target& target, const Case& c) {
  Program plain = erased(c.program);
  if (!target.reader) return plain;
  Program probed = blank_like(plain);
  probed.set_body(with_probes(probed.tree, plain.body(), {}, named_variables(plain.body())));
  return probed;
}

/// A run that is defined, and the narrowest type that holds each variable throughout.
struct DefinedRun {
  Call call;
  std::vector<Width> widths;
};

std::optional<DefinedRun> defined_run(const Target& target, Com body, const Store& start) {
  const Run run = reference_run({target.model, kTrialBudget}, body, start);
  if (!run.terminates()) return std::nullopt;
  DefinedRun defined{{start, run.store}, {}};
  if (target.language != Language::c) return defined;

  std::vector<std::pair<Int, Int>> extremes;
  for (const Var x : start.all()) extremes.emplace_back(start[x], start[x]);
  std::vector<Int> latest(body.tree().size());
  bool overflows = false;
  watch_run(target.model, body, start, [&](Term t, const Int& value) {
    latest[index(t.id())] = value;
    if (is_division(t.op()))
      overflows |=
          overflows_in_c(target.model, latest[index(t.left().id())], latest[index(t.right().id())]);
    if (!t.is(Op::assign)) return;
    auto& [least, greatest] = extremes[index(t.var())];
    least = std::min(least, value);
    greatest = std::max(greatest, value);
  });
  if (overflows) return std::nullopt;
  for (const auto& [least, greatest] : extremes) {
    const Width if_signed = least >= -128 && greatest <= 127 ? Width::signed_char : Width::full;
    defined.widths.push_back(least >= 0 && greatest <= 255 ? Width::unsigned_char : if_signed);
  }
  return defined;
}

Declaration declaration_of(const Target& target, const Case& c, const DefinedRun& run, Var x) {
  const Form form(c.choice);
  Declaration declaration;
  declaration.is_constant = index(x) >= kMaxArguments;
  if (form.excepts(x)) return declaration;
  declaration.is_constant |= form.has_constants;
  if (target.reader) {
    const bool is_ranged = index(x) < c.ranges.size() && c.ranges[index(x)].contains(c.store[x]);
    if (form.is_narrow && !declaration.is_constant && is_ranged)
      declaration.range = c.ranges[index(x)];
  } else if (target.language == Language::c) {
    declaration.is_static = form.is_static;
    if (form.is_narrow) declaration.width = run.widths[index(x)];
  }
  return declaration;
}

/// The stores depend on the program alone. A failing one can then stand in for the case's own, and
/// be declared in the same way.
void add_other_calls(const Target& target, TargetTrial& trial) {
  const std::size_t wanted = target.reader ? 12 : 4;
  const StoreSampler sampler(trial.program, trial.model, Constructs::all());
  Rng rng(1);
  for (std::size_t attempt = 0; attempt < 2 * wanted && trial.calls.size() < wanted; ++attempt) {
    Store start = sampler.draw(rng);
    for (const Var x : start.all()) {
      if (trial[x].is_constant || !trial[x].range.contains(start[x]))
        start.set(x, trial.calls[0].start[x]);
    }
    if (std::ranges::count(trial.calls, start, &Call::start) > 0) continue;
    std::optional<DefinedRun> run = defined_run(target, trial.program.body(), start);
    bool fits = run.has_value();
    for (const Var x : start.all())
      fits = fits && (trial[x].width == Width::full || trial[x].width == run->widths[index(x)]);
    if (fits) trial.calls.push_back(std::move(run->call));
  }
}

/// The value of an expression or a test, which is defined.
Int watched_value(Term t, const Store& store, Execution& s, const SeeValue& see) {
  const auto operand = [&](std::size_t i) { return watched_value(t.child(i), store, s, see); };
  const auto truth = [](bool holds) { return Int(holds ? 1 : 0); };
  const Int value = [&]() -> Int {
    if (t.is(Op::num)) return t.value();
    if (t.is(Op::var)) return store[t.var()];
    if (t.is(Op::true_) || t.is(Op::false_)) return truth(t.is(Op::true_));
    const Int left = operand(0);
    if (t.is(Op::not_)) return truth(left == 0);
    if (t.is(Op::and_)) return left == 0 ? left : operand(1);
    if (t.is(Op::or_)) return left != 0 ? left : operand(1);
    const Int right = operand(1);
    return is_comparison(t.op()) ? truth(compare(t.op(), left, right))
                                 : s.apply(t.op(), left, right);
  }();
  see(t, value);
  return value;
}

}  // namespace

std::vector<Var> TargetTrial::arguments() const {
  std::vector<Var> list;
  for (const Var x : program.names.all()) {
    if (!(*this)[x].is_constant) list.push_back(x);
  }
  return list;
}

std::variant<TargetTrial, Verdict> trial_of(const Target& target, const Case& c, Calls calls) {
  if (c.model != target.model)
    return Verdict::premise_false("the case is in another model than the target");
  if (c.store.size() > kMaxTargetVariables || size(c.body()) > target.nodes ||
      !nests_within(c.body(), kMaxBlockDepth, kMaxTermDepth))
    return Verdict::premise_false("the program is too large or too deep for the target");
  TargetTrial trial{c.model,
                    compacted(program_for(target, c)),
                    {},
                    Form(c.choice).has_idioms && !target.reader,
                    {}};
  if (has_undefined_constant(target, trial.program.body()))
    return Verdict::premise_false("a constant expression is undefined");
  std::optional<DefinedRun> run = defined_run(target, trial.program.body(), c.store);
  if (!run) return Verdict::premise_false("the run is long, or undefined in the target's language");
  for (const Var x : c.store.all())
    trial.declarations.push_back(declaration_of(target, c, *run, x));
  trial.calls.push_back(std::move(run->call));
  if (calls == Calls::several_stores) add_other_calls(target, trial);
  return trial;
}

void watch_run(Model model, Com c, const Store& start, const SeeValue& see) {
  const Setting setting{model, kCaseBudget};
  Execution s(setting, {});
  reference_trace(setting, c, start, [&](const Configuration& k, auto) {
    if (!k.at(Op::assign) && !k.at(Op::print) && !k.at(Op::if_) && !k.at(Op::while_)) return;
    const Int value = watched_value(k.focus.child(0), k.state.store, s, see);
    if (k.at(Op::assign)) see(k.focus, value);
  });
}

}  // namespace imp
