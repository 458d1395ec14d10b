#include "harness/subject/exec.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "harness/subject/assigned.hpp"
#include "harness/subject/exec_texts.hpp"
#include "harness/subject/interpreter_subject.hpp"
#include "harness/subject/learn/frame.hpp"
#include "harness/subject/learn/limit_probes.hpp"
#include "harness/subject/learn/prober.hpp"
#include "harness/subject/other_model.hpp"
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
bool reports_errors(const ExecSetup& setup, Probes& probes, bool is_required, Deadline cutoff) {
  if (!(probes.constraints.allowed - probes.avoided).has(Construct::div)) return true;
  const Case c = probe_case(probes, "x := 0; y := 7 / x");
  for (int tries = 1; tries <= 2; ++tries) {
    try {
      if (OutsideInterpreter(setup)
              .run(c.model, c.program, c.store, {TimeoutMode::confirm, cutoff})
              .goes_wrong())
        return true;
    } catch (const SubjectError& cause) {
      if (cause.how() == kHangs && tries == 1) continue;
      if (cause.how() == kCrashes || cause.how() == kHangs)
        probes.failures.push_back({c, cause.how(), {{"the subject", cause.what()}}});
    }
    break;
  }
  if (is_required)
    probes.deviations.push_back({.c = c,
                                 .how = "the subject reports no error for a division by zero",
                                 .remark = "--require all asks for one"});
  probes.notes.emplace_back(
      "Left out: programs that go wrong, as the interpreter reports no error for 'y := 7 / 0'.");
  return false;
}

void note_syntax(const Notation& learnt, Probes& probes) {
  const auto is_alike = [&](const Notation& n) {
    return std::ranges::all_of(std::array{Op::assign, Op::seq, Op::if_, Op::while_},
                               [&](Op op) { return n[op] == learnt[op]; }) &&
           learnt.prologue.empty() && learnt.opening.empty() && learnt.declare.empty() &&
           learnt.show.empty() && learnt.result.empty();
  };
  const auto builtin = std::ranges::find_if(builtin_notations(), is_alike);
  if (builtin == builtin_notations().begin()) return;
  probes.notes.push_back(
      builtin != builtin_notations().end()
          ? fmt::format("The interpreter was found to read --syntax {}, or one close to it.",
                        builtin->name)
          : "The interpreter's syntax was learnt by trial; --save-syntax FILE writes it down.");
}

class LearntSubject final : public InterpreterSubject {
 public:
  explicit LearntSubject(ExecRequest request)
      : InterpreterSubject({.evaluation = request.connectives == Connectives::any
                                              ? Eagerness::either
                                              : Eagerness::short_circuit}),
        request_(std::move(request)) {}

  Probes probe(const Constraints& constraints, Deadline cutoff) override {
    Probes probes = learn(constraints, cutoff);
    if (request_.role == Role::solution) adopt_its_meaning(constraints, probes, cutoff);
    speak_with(probe_dialect(terms().setup, terms().limits, probes, cutoff));
    terms().has_keyword_names = dialect().variations.has(Variation::keyword_names);
    terms().has_digits_in_names = dialect().variations.has(Variation::digits);
    request_.on_learnt(terms());
    return probes;
  }

  [[nodiscard]] std::optional<std::uint64_t> default_cases() const override {
    return terms().limits.max_steps ? 500 : 2000;
  }

 private:
  Probes learn(const Constraints& constraints, Deadline cutoff) {
    Probes probes{constraints};
    ExecSetup& setup = terms().setup;
    setup = {request_.command, request_.syntax.value_or(canonical_notation()), request_.timeout};
    Trials trials(setup, constraints.model(), cutoff, request_.jobs, request_.on_probe);
    learn_syntax(trials, probes);
    settle(probes, {Service::run, Service::parse});
    terms().model = scope().model;
    terms().constructs =
        (probes.constraints.allowed - probes.avoided) - Constructs{Construct::assert_};
    terms().limits = probe_limits(trials, setup.notation, terms().constructs, probes);
    trials.report_irregularities(probes);
    setup.packs_cases = !(scope().lacking | probes.avoided).has(Construct::long_names);
    terms().reports_errors = reports_errors(setup, probes, request_.requires_errors, cutoff);
    return probes;
  }

  void learn_syntax(Trials& trials, Probes& probes) {
    ExecSetup& setup = terms().setup;
    Notation& notation = setup.notation;
    Examples examples;
    for (const Source& source : request_.examples) examples.add(source);
    for (const std::string& token : examples.tokens) trials.mention(token);
    if (request_.syntax) {
      try_given_syntax(trials, setup);
    } else {
      learn_frame(trials, examples, setup);
      // The cautious layout serves until the constructs are known.
      notation.spacing = Spacing::everywhere;
      if (trials.ask({notation, "x := 1; z := 7"}).answer != Answer::right)
        notation.spacing = Spacing::usual;
    }
    setup.usual = trials.learn_usual_ending(setup);
    if (request_.brackets == Brackets::all) notation.brackets = Brackets::all;
    const Constructs lacking = probe_constructs(
        trials, examples, request_.syntax ? Spellings::given : Spellings::sought, notation, probes);
    if (request_.syntax && lacking.has(Construct::while_)) {
      throw CannotStart(
          fmt::format("the interpreter runs no loop in the syntax '{}'. Leave --syntax out to have "
                      "the syntax learnt, or if it has no loops, add --without while.",
                      notation.name));
    }
    if (!request_.syntax) note_syntax(notation, probes);
  }

  /// What the teacher's solution does is the rule, wherever no flag has made one.
  void adopt_its_meaning(Constraints constraints, Probes& probes, Deadline cutoff) {
    const std::optional<Model> fitting =
        model_that_fits(connect()->operations({TimeoutMode::search, cutoff}), scope());
    if (fitting && constraints.ints.value_or(fitting->ints) == fitting->ints &&
        constraints.division.value_or(fitting->division) == fitting->division) {
      constraints.fix(*fitting);
      probes = learn(constraints, cutoff);
      probes.notes.push_back("The solution's results fit " + to_flags(*fitting) +
                             ", so the assignment asks for that.");
    }
    const std::vector<Case> telling = fixed_cases(terms(), Topic::evaluation);
    OutsideInterpreter interpreter(terms().setup);
    if (telling.empty() || !std::ranges::all_of(telling, [&](const Case& c) {
          return stops_on(interpreter, c, cutoff);
        }))
      return;
    terms().evaluation = Eagerness::eager;
    accept_eagerness();
    probes.notes.emplace_back(
        "The solution evaluates both sides of 'and' and 'or', so the assignment asks for that.");
  }

  ExecRequest request_;
};

}  // namespace

std::unique_ptr<Subject> exec_subject(ExecRequest request) {
  return std::make_unique<LearntSubject>(std::move(request));
}

}  // namespace imp
