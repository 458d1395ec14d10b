#include "harness/subject/pack.hpp"

#include <algorithm>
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
  std::vector<std::size_t> members;  // The cases that are in it.
  std::optional<Var> sum;
  std::vector<std::size_t> owners;  // By variable: the case that it belongs to.

  void add(const Case& c, const Run& run, std::size_t owner) {
    members.push_back(owner);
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

  [[nodiscard]] std::vector<Var> shown() const {
    return sum ? std::vector{*sum} : with_values(expected.store, program.names);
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

/// Nothing if no case can go into a file with others.
std::optional<Pack> pack_of(const Notation& notation, std::span<const Case> cases,
                            const IsFair& is_fair) {
  Pack pack;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Run run = reference_run(setting_of(cases[i]), cases[i].body(), cases[i].store);
    if (run.terminates() && is_fair(cases[i])) pack.add(cases[i], run, i);
  }
  if (pack.members.empty()) return std::nullopt;
  if (!notation.result.empty()) {
    pack.sum = fold(pack, cases[0].model);
    if (!pack.sum) return std::nullopt;
  }
  pack.program.set_body(pack.program.tree.sequence(pack.bodies));
  return pack;
}

}  // namespace

Batch check_packed(OutsideInterpreter& interpreter, std::span<const Case> cases,
                   const IsFair& is_fair, Timeout timeout) {
  Batch batch{std::vector<std::optional<Verdict>>(cases.size())};
  const std::optional<Pack> pack = pack_of(interpreter.setup.notation, cases, is_fair);
  if (!pack) return batch;
  const std::vector<Var> shown = pack->shown();
  const Wait wait =
      interpreter.pace.for_file(timeout, load_of(pack->program, pack->expected.iterations));
  const Reply reply = interpreter.ask_for(pack->program, pack->start, shown, pack->expected, wait);
  const auto fails = [&](std::string_view how) {
    return Verdict::fails(how, {{"the subject", reply.transcript}});
  };
  if (reply.error) return {.failure = reply.error->verdict()};
  if (std::ranges::count(reply.values, std::optional<Int>()) > 0 &&
      (reply.has_complained || interpreter.setup.prints_zeros))
    return {.failure = fails(kNoStore), .is_refusal = true};
  if (reply.reports_error) return {.failure = fails(kFalseError)};

  for (const std::size_t member : pack->members) batch.verdicts[member] = Verdict::holds();
  for (std::size_t i = 0; i < shown.size(); ++i) {
    const Int value = reply.values[i].value_or(0);
    if (value == pack->expected.store[shown[i]]) continue;
    const std::string& name = pack->program.names[shown[i]];
    const Verdict wrong = Verdict::fails(
        kRunsDiffer, {{"the reference", name + " = " + pack->expected.store[shown[i]].str()},
                      {"the interpreter", name + " = " + value.str()}});
    if (pack->sum) return {.failure = wrong};
    batch.verdicts[pack->owners[index(shown[i])]] = wrong;
  }
  return batch;
}

std::string packed_file(const Notation& notation, std::span<const Case> cases,
                        const IsFair& is_fair) {
  const std::optional<Pack> pack = pack_of(notation, cases, is_fair);
  return pack ? program_file(notation, pack->program, pack->start, pack->shown()) : "";
}

}  // namespace imp
