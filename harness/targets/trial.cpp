#include "harness/targets/trial.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "generators/draw_forms.hpp"
#include "generators/stores.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

// Below the least limits of the languages: C promises 63 nested brackets, and Python 20 blocks.
constexpr std::size_t kMaxTargetVariables = 48;
constexpr std::size_t kMaxArguments = 12;
constexpr std::size_t kMaxBlockDepth = 18;
constexpr std::size_t kMaxTermDepth = 40;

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
  // A claim is about a term as IMP has it.
  for_each_node(probed.body(), [&](Term t) { set_form(probed.tree, t, {}); });
  return probed;
}

/// An analyser's come from the case's `choice`, and a compiler's from its forms.
std::vector<Declaration> wanted_declarations(const Target& target, const Case& c) {
  const Choice choice{c.choice};
  std::vector<Declaration> wanted;
  for (const Var x : c.store.all()) {
    Declaration& declaration =
        wanted.emplace_back(Declaration{target.reader ? VariableForm() : c.form_of(x)});
    declaration.is_constant |= index(x) >= kMaxArguments || choice.is_constant(x);
    const bool is_ranged = index(x) < c.ranges.size() && c.ranges[index(x)].contains(c.store[x]);
    if (choice.is_narrow(x) && !declaration.is_constant && is_ranged)
      declaration.range = c.ranges[index(x)];
  }
  return wanted;
}

/// The stores depend on the program alone, and each would have given the same text. A failing one
/// can then stand in for the case's own.
void add_other_calls(const Target& target, const std::vector<Declaration>& wanted,
                     TargetTrial& trial) {
  const std::size_t count = target.reader ? 12 : 4;
  const Com body = trial.program.body();
  const StoreSampler sampler(trial.program, trial.model, Constructs::all());
  Rng rng(1);
  for (std::size_t attempt = 0; attempt < 2 * count && trial.calls.size() < count; ++attempt) {
    Store start = sampler.draw(rng);
    for (const Var x : start.all()) {
      if (trial[x].is_constant || !trial[x].range.contains(start[x]))
        start.set(x, trial.calls[0].start[x]);
    }
    if (std::ranges::count(trial.calls, start, &Call::start) > 0) continue;
    std::optional<DefinedRun> run = defined_run(target, body, start);
    if (run && rendering_of(target, body, wanted, run->extremes) == trial.rendering)
      trial.calls.push_back(std::move(run->call));
  }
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
  if (!target.reader && c.choice != 0) return trial_of(target, with_choice_as_forms(c), calls);
  TargetTrial trial{c.model, compacted(program_for(target, c)), {}, {}};
  const Com body = trial.program.body();
  if (has_undefined_constant(target, body))
    return Verdict::premise_false("a constant expression is undefined");
  std::optional<DefinedRun> run = defined_run(target, body, c.store);
  if (!run) run = defined_long_run(target, body, c.store);
  if (!run) return Verdict::premise_false("the run is long, or undefined in the target's language");
  const std::vector<Declaration> wanted = wanted_declarations(target, c);
  trial.rendering = rendering_of(target, body, wanted, run->extremes);
  trial.calls.push_back(std::move(run->call));
  if (calls == Calls::several_stores) add_other_calls(target, wanted, trial);
  return trial;
}

}  // namespace imp
