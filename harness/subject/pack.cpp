#include "harness/subject/pack.hpp"

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/subject/program_file.hpp"
#include "src/core/walk.hpp"

namespace imp {
namespace {

/// Letters that no keyword ends in. A name keeps its beginning, where a lexer may stumble.
std::string suffix_of(std::size_t number) {
  constexpr std::string_view kLetters = "bcdghjkmpvwz";
  std::string suffix = number == 0 ? "" : "j";
  for (; number > 0; number /= kLetters.size()) suffix += kLetters[number % kLetters.size()];
  return suffix;
}

struct Pack {
  Program program;
  Store start;
  Run expected;
  std::vector<Term> bodies;
  std::vector<std::size_t> owners;  // By variable: the case that it belongs to.

  void add(const Case& c, const Run& run, std::size_t owner) {
    Names own;
    for (const Var x : c.names().all()) {
      const std::string name = c.names()[x] + suffix_of(bodies.size());
      own.intern(name);
      const Var y = program.names.intern(name);
      for (Store* store : {&start, &expected.store})
        store->extend(program.names.size(), Unset::error);
      start.set(y, c.store[x]);
      expected.store.set(y, run.store[x]);
      owners.resize(program.names.size(), owner);
    }
    for (const Com statement : Statements{c.body()})
      bodies.push_back(transplant(statement, own, program));
    expected.iterations += run.iterations;
  }
};

/// Where a run shows one value: `o := o + o + o + x` for each variable x, which tells any one
/// change.
std::optional<Var> fold(Pack& pack, Model model) {
  Tree& tree = pack.program.tree;
  const std::vector<Var> variables = with_values(pack.expected.store, pack.program.names);
  const Var sum = pack.program.names.intern("o");
  for (Store* store : {&pack.start, &pack.expected.store})
    store->extend(pack.program.names.size(), Unset::zero);
  std::vector<Term> steps;
  steps.reserve(variables.size());
  for (const Var x : variables) {
    const Term thrice =
        tree.make(Op::add, tree.make(Op::add, tree.var(sum), tree.var(sum)), tree.var(sum));
    steps.push_back(tree.assign(sum, tree.make(Op::add, thrice, tree.var(x))));
  }
  const Run run = reference_run({model, kCaseBudget}, tree.sequence(steps), pack.expected.store);
  if (!run.terminates()) return std::nullopt;
  pack.expected.store = run.store;
  pack.bodies.insert(pack.bodies.end(), steps.begin(), steps.end());
  return sum;
}

}  // namespace

std::optional<Batcher::Verdicts> judge_packed(OutsideInterpreter& interpreter,
                                              std::span<const Case> cases,
                                              const std::function<bool(const Case&)>& is_fair) {
  Batcher::Verdicts verdicts(cases.size());
  Pack pack;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Run run = reference_run(setting_of(cases[i]), cases[i].body(), cases[i].store);
    if (!run.terminates() || !is_fair(cases[i])) continue;
    pack.add(cases[i], run, i);
    verdicts[i] = Verdict::holds();
  }
  if (pack.bodies.empty()) return verdicts;
  const bool is_folded = !interpreter.setup.notation.result.empty();
  const std::optional<Var> sum = is_folded ? fold(pack, cases[0].model) : std::nullopt;
  if (is_folded && !sum) return Batcher::Verdicts(cases.size());
  pack.program.set_body(pack.program.tree.sequence(pack.bodies));
  const std::vector<Var> shown =
      sum ? std::vector{*sum} : with_values(pack.expected.store, pack.program.names);
  const Reply reply = interpreter.ask_for(pack.program, pack.start, shown, pack.expected);
  if (reply.misbehaviour || reply.has_complained) return std::nullopt;

  for (std::size_t i = 0; i < shown.size(); ++i) {
    if (!reply.values[i] && interpreter.setup.prints_zeros) return std::nullopt;
    if (reply.values[i].value_or(0) == pack.expected.store[shown[i]]) continue;
    if (sum) return std::nullopt;
    verdicts[pack.owners[index(shown[i])]] = Verdict::fails(kRunsDiffer);
  }
  return verdicts;
}

}  // namespace imp
