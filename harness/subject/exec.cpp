#include "harness/subject/exec.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "harness/subject/learn/frame.hpp"
#include "harness/subject/learn/prober.hpp"
#include "harness/subject/pack.hpp"
#include "harness/subject/program_file.hpp"
#include "src/support/signals.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

void try_given_syntax(Trials& trials, ExecSetup& setup) {
  if (learn_output(trials, setup)) return;
  // A template's `show` may be a line of its own, which no separator precedes.
  ExecSetup apart = setup;
  if (!setup.notation.show.empty() && !setup.notation[Op::seq].empty()) {
    apart.notation.lines = Lines::per_statement;
    if (learn_output(trials, apart)) {
      setup = apart;
      return;
    }
  }
  const Trial& simplest = trials.ask({setup.notation, "x := 101"});
  if (simplest.answer != Answer::right)
    throw no_value_from(simplest,
                        "Leave --syntax out to have the syntax learnt, or mend the template.");
}

/// Whether its errors can be told from its results.
bool reports_errors(const ExecSetup& setup, Plan& plan) {
  if (!(plan.space.allowed - plan.avoided).has(Construct::div)) return true;
  const Case c = probe_case(plan, "x := 0; y := 7 / x");
  try {
    if (OutsideInterpreter(setup).run(c.model, c.program, c.store).goes_wrong()) return true;
  } catch (const Misbehaviour& cause) {
    if (cause.how() == kCrashes || cause.how() == kHangs)
      plan.failed_probes.push_back({std::nullopt, c, cause.how(), {{"the subject", cause.what()}}});
  }
  plan.notes.emplace_back(
      "Left out: programs that go wrong, as the interpreter reports no error for 'y := 7 / 0'.");
  return false;
}

void note_syntax(const Notation& learnt, Plan& plan) {
  const auto is_alike = [&](const Notation& n) {
    return std::ranges::all_of(std::array{Op::assign, Op::seq, Op::if_, Op::while_},
                               [&](Op op) { return n[op] == learnt[op]; }) &&
           learnt.prologue.empty() && learnt.opening.empty() && learnt.declare.empty() &&
           learnt.show.empty() && learnt.result.empty();
  };
  const auto builtin = std::ranges::find_if(builtin_notations(), is_alike);
  if (builtin == builtin_notations().begin()) return;
  plan.notes.push_back(
      builtin != builtin_notations().end()
          ? fmt::format("The interpreter was found to read --syntax {}, or one close to it.",
                        builtin->name)
          : "The interpreter's syntax was learnt by trial; --save-syntax FILE writes it down.");
}

Workbench workbench_of(const ExecSetup& setup, const Plan& plan,
                       const std::function<bool(const Case&)>& is_fair) {
  const auto interpreter = std::make_shared<OutsideInterpreter>(setup);
  Workbench bench{Toolchain(),
                  [interpreter](Patience patience) { interpreter->timeout.set(patience); }};
  Operations operations;
  operations.run = [interpreter](Model model, const Program& program, const Store& store,
                                 std::uint64_t) { return interpreter->run(model, program, store); };
  bench.tools.replace(std::move(operations));
  bench.source_of = [interpreter](const Case& c) {
    const Run expected = reference_run(setting_of(c), c.body(), c.store);
    const Notation& notation = interpreter->setup.notation;
    if (!notation.result.empty() && !is_interrupted())
      return interpreter->ask(c.program, c.store, expected).source;
    return program_file(notation, c.program, c.store, with_values(expected.store, c.names()));
  };
  if (plan.batch_size > 1)
    bench.batcher = std::make_shared<Batcher>(
        [=](std::span<const Case> cases) { return judge_packed(*interpreter, cases, is_fair); },
        plan.batch_size);
  return bench;
}

}  // namespace

Notation hold_interpreter(Plan& plan, const ExecRequest& request) {
  ExecSetup setup{request.command, request.syntax.value_or(canonical_notation()),
                  request.timeout_seconds};
  Trials trials(setup, plan.space.model(), request.on_probe);
  Examples examples;
  for (const Source& source : request.examples) examples.add(source);
  for (const std::string& token : examples.tokens) trials.mention(token);
  if (request.syntax) {
    try_given_syntax(trials, setup);
  } else {
    learn_frame(trials, examples, setup);
    // The cautious layout serves until the constructs are known.
    setup.notation.spacing = Spacing::everywhere;
    if (trials.ask({setup.notation, "x := 1; z := 7"}).answer != Answer::right)
      setup.notation.spacing = Spacing::usual;
  }
  if (request.brackets == Brackets::all) setup.notation.brackets = Brackets::all;
  const Constructs lacking =
      probe_constructs(trials, examples, request.syntax ? Spellings::given : Spellings::sought,
                       setup.notation, plan);
  if (request.syntax && lacking.has(Construct::while_)) {
    throw CannotStart(
        fmt::format("the interpreter runs no loop in the syntax '{}'. Leave --syntax out to have "
                    "the syntax learnt, or if it has no loops, add --without while.",
                    setup.notation.name));
  }
  if (!request.syntax) note_syntax(setup.notation, plan);
  confine(plan, {Service::run}, lacking);

  const bool has_errors = reports_errors(setup, plan);
  const bool has_long_names = !(lacking | plan.avoided).has(Construct::long_names);
  for (Property& property : plan.properties) {
    property.demand.fate = has_errors ? Fate::mostly_terminates : Fate::terminates;
    property.check = [=, check = property.check](const Toolchain& tools, const Case& c) {
      if (!has_long_names && c.names().size() > kOneLetterNames)
        return Verdict::premise_false("the case needs long names");
      const Run run = reference_run(setting_of(c), c.body(), c.store);
      if (run.terminates() || (run.goes_wrong() && has_errors)) return check(tools, c);
      return Verdict::undecided(run,
                                "an interpreter with no adapter is given only programs that end");
    };
  }
  if (!plan.cases && !plan.seconds && !plan.space.exhaustive_size) plan.cases = kDefaultExecCases;
  const bool can_fold =
      setup.notation.result.empty() ||
      (plan.space.allowed - plan.avoided).has_all({Construct::add, Construct::big});
  if (has_long_names && plan.space.allowed.has(Construct::long_names) && can_fold)
    plan.batch_size = kPackedCases;
  const auto is_fair = [allowed = plan.space.allowed | Constructs{Construct::assert_},
                        is_eager = plan.accepts_eager](const Case& c) {
    return allowed.has_all(constructs_of(c.program, c.store, c.model)) &&
           !(is_eager && shows_eagerness(c));
  };
  plan.open_workbench = [setup, is_fair, &plan] { return workbench_of(setup, plan, is_fair); };
  return setup.notation;
}

}  // namespace imp
