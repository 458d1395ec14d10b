#include "harness/subject/interpreter_subject.hpp"

#include <algorithm>
#include <span>
#include <string>

#include "harness/subject/exec_texts.hpp"
#include "harness/subject/pack.hpp"
#include "harness/subject/program_file.hpp"

namespace imp {
namespace {

class ExecConnection final : public OutsideConnection {
 public:
  ExecConnection(const Scope& scope, const Assignment& terms, const Dialect& dialect)
      : OutsideConnection(scope), interpreter_(terms.setup), terms_(terms), dialect_(dialect) {}

  Operations operations(Timeout timeout) override {
    Operations operations;
    operations.run = [this, timeout](Model model, const Program& program, const Store& store,
                                     std::uint64_t) {
      return interpreter_.run(model, program, store, timeout);
    };
    return operations;
  }

  Verdict check(const Property& property, const Case& c, Timeout timeout) override {
    if (!terms_.setup.packs_cases && c.names().size() > kOneLetterNames)
      return Verdict::premise_false("the case needs long names");
    if (!terms_.limits.admit(c))
      return Verdict::premise_false("the case is beyond a limit of the language");
    const Run run = reference_run(setting_of(c), c.body(), c.store);
    if (property.inputs.text) {
      if (std::optional<Verdict> objection = scope().objection(property, c)) return *objection;
      if (!run.terminates() || scope().is_ambiguous(c))
        return Verdict::undecided(run, "only a run that terminates can stand in for a tree");
      return check_text(interpreter_, dialect_, *property.inputs.text, c, timeout);
    }
    if (run.terminates() || (run.goes_wrong() && terms_.reports_errors))
      return OutsideConnection::check(property, c, timeout);
    return Verdict::undecided(run,
                              "an interpreter with no adapter is given only programs that end");
  }

  Batch check_batch(const Property& property, std::span<const Case> cases,
                    Timeout timeout) override {
    if (property.inputs.text) return OutsideConnection::check_batch(property, cases, timeout);
    return check_packed(interpreter_, cases, is_fair(), timeout);
  }

  [[nodiscard]] bool has_memory() const override { return false; }

  Reproducer reproducer(std::span<const Case> cases, Timeout timeout) override {
    const Notation& notation = interpreter_.setup.notation;
    if (const std::optional<Text>& text = cases[0].text) return {text->bytes, notation.extension};
    return {cases.size() > 1 ? packed_file(notation, cases, is_fair()) : file_of(cases[0], timeout),
            notation.extension};
  }

 private:
  [[nodiscard]] IsFair is_fair() const {
    return [this](const Case& c) {
      return (scope().allowed | Constructs{Construct::assert_})
                 .has_all(constructs_of(c.program, c.store, c.model)) &&
             !scope().is_ambiguous(c) && terms_.limits.admit(c);
    };
  }

  std::string file_of(const Case& c, Timeout timeout) {
    const Run expected = reference_run(setting_of(c), c.body(), c.store);
    const Notation& notation = interpreter_.setup.notation;
    std::string whole =
        program_file(notation, c.program, c.store, with_values(expected.store, c.names()));
    if (notation.result.empty()) return whole;
    // A run shows one variable, and it takes runs to find the one that is wrong.
    try {
      return interpreter_.ask(c.program, c.store, expected, interpreter_.pace.for_case(timeout, 1))
          .source;
    } catch (const OutOfTime&) {
      return whole;
    } catch (const Interrupted&) {
      return whole;
    }
  }

  OutsideInterpreter interpreter_;
  const Assignment& terms_;
  const Dialect& dialect_;
};

}  // namespace

InterpreterSubject::InterpreterSubject(Assignment terms)
    : OutsideSubject(terms.evaluation == Eagerness::short_circuit ? Connectives::short_circuit
                                                                  : Connectives::any),
      terms_(std::move(terms)) {}

GeneratorParameters InterpreterSubject::inputs(const Property& property) const {
  GeneratorParameters inputs = OutsideSubject::inputs(property);
  inputs.outcome = terms_.reports_errors && !inputs.text ? ExpectedOutcome::mostly_terminates
                                                         : ExpectedOutcome::terminates;
  if (terms_.limits.max_steps || !terms_.limits.has_brackets)
    inputs.scale = std::min(inputs.scale, Scale::tiny);
  if (inputs.text == TextKind::anything) inputs.dialect = &any_layout_;
  // A spoilt program may divide by zero, which many interpreters die of.
  if (inputs.text.value_or(TextKind::program) != TextKind::program)
    inputs.without = inputs.without | Constructs{Construct::div, Construct::mod};
  return inputs;
}

std::size_t InterpreterSubject::batch_size(const Property& property) const {
  using enum Construct;
  const bool can_fold =
      terms_.setup.notation.result.empty() || terms_.constructs.has_all({add, big});
  // A cap on steps holds for a whole file.
  return terms_.setup.packs_cases && can_fold && !property.inputs.text && !terms_.limits.max_steps
             ? kPackedCases
             : 1;
}

// Each text needs a process of its own.
std::uint64_t InterpreterSubject::usual_share(const Property& property, std::uint64_t cases) const {
  return property.inputs.text ? std::min<std::uint64_t>((cases + 9) / 10, 500) : cases;
}

std::unique_ptr<OutsideConnection> InterpreterSubject::connect() {
  return std::make_unique<ExecConnection>(scope(), terms_, dialect());
}

void InterpreterSubject::speak_with(Dialect dialect) {
  any_layout_ = dialect;
  any_layout_.variations = Variations::all() - Variations{Variation::very_long_names};
  speak(std::move(dialect));
}

}  // namespace imp
