#include "harness/subject/exec.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp {
namespace {

/// Finds what an interpreter lacks. A construct that it accepts and gets wrong is a fault, and
/// stays.
class Prober {
 public:
  Prober(const ExecSetup& setup, Plan& plan)
      : interpreter_(setup), plan_(plan), model_(plan.space.model()) {}

  /// What it did instead, if it does not run assignments. Nothing can be tested then.
  std::optional<std::string> refusal_of_assignments() {
    // The first run may fill caches, or compile the interpreter.
    constexpr double kStartSeconds = 15;
    const Timeout usual = std::exchange(
        interpreter_.timeout, Timeout(std::max(kStartSeconds, interpreter_.timeout.seconds())));
    std::optional<std::string> refusal = refusal_of("y := 5; x := y");
    interpreter_.timeout = usual;
    return refusal;
  }

  /// How many of the two compound statements it runs. A wrong syntax loses one or both.
  int statements_run() {
    int count = 0;
    for (const auto statement : {conditional, loop})
      count += int(!refusal_of(statement(test_with(Op::lt))) ||
                   !refusal_of(statement(test_with(Op::le))));
    return count;
  }

  Constructs lacking() {
    using enum Construct;
    for (const Op op : kArithmetic)
      probe(Constructs::of(op), fmt::format("x := 7 {} 4", spelling(op)));
    probe({skip}, "skip");
    probe({groups}, "(x := 1; y := 2); x := 3");
    probe({long_names}, "xs := 1; x := xs");
    if (model_.contains(-5)) probe({negatives}, has(sub) ? "x := -5; y := 1 - -5" : "x := -5");
    if (model_.contains(Int::power_of_two(40))) probe({big}, "x := 1099511627776");
    probe_tests();
    return lacking_;
  }

  /// Whether its errors can be told from its results.
  bool reports_errors() {
    if (!has(Construct::div)) return true;
    const Program program = parse("x := 0; y := 7 / x");
    const bool goes_wrong = [&] {
      try {
        return interpreter_.run(model_, program, Store(2, Unset::zero)).goes_wrong();
      } catch (const Misbehaviour&) {
        return false;
      }
    }();
    if (!goes_wrong)
      plan_.notes.emplace_back(
          "Left out: programs that go wrong, as the interpreter reports no error for 'y := 7 / "
          "0'.");
    return goes_wrong;
  }

 private:
  [[nodiscard]] bool has(Construct construct) const {
    return (plan_.space.allowed - lacking_).has(construct);
  }

  /// Some interpreters exit 0 after an error, so the sign of success is a last assignment.
  std::optional<std::string> refusal_of(const std::string& text) {
    failure_.reset();
    const Program program = parse(text + "; z := 7");
    const Store store(program.names.size(), Unset::zero);
    try {
      const Run run = interpreter_.run(model_, program, store);
      Store expected = reference_run({model_, kCaseBudget}, program.body(), store).store;
      if (run.store == expected) return std::nullopt;
      const auto last = Var(store.size() - 1);
      expected.set(last, 0);
      // One that runs the construct and then loses what follows it has a fault.
      const bool has_run = run.store[last] == 7 || (run.store == expected && expected != store);
      if (has_run && has_started_ && !interpreter_.has_complained) {
        failure_ = {kRunsDiffer, interpreter_.transcript};
        return std::nullopt;
      }
      return interpreter_.transcript;
    } catch (const Misbehaviour& cause) {
      // A wrong loop may hang, and a wrong quotient may be a fraction.
      const bool is_fault =
          has_started_ && (cause.how() == kHangs || cause.how() == "the subject crashes" ||
                           !interpreter_.has_complained);
      if (is_fault) failure_ = cause;
      return is_fault ? std::nullopt : std::optional<std::string>(cause.what());
    }
  }

  void leave_out(Constructs constructs, const std::string& text) {
    lacking_ = lacking_ | constructs;
    imp::leave_out(
        plan_, constructs,
        fmt::format("the interpreter does not run '{}': it says {}", text, interpreter_.complaint),
        probe_case(plan_, text));
  }

  void probe(Constructs constructs, const std::string& text) {
    has_started_ = true;
    if (!plan_.space.allowed.has_all(constructs)) return;
    const std::optional<std::string> refusal = refusal_of(text);
    std::optional<Misbehaviour> failure = failure_;
    if (refusal && !refusal_of("if 1 < 0 then " + text + " else y := 1 end") && !failure_)
      failure = {"the subject gives no final store", *refusal};
    if (failure) {
      plan_.failed_probes.push_back({std::nullopt,
                                     probe_case(plan_, text + "; z := 7"),
                                     failure->how(),
                                     {{"the subject", failure->what()}}});
    } else if (refusal) {
      refusal_of(text);
      leave_out(constructs, text);
    }
  }

  static std::string conditional(const std::string& test) {
    return fmt::format("if {} then y := 1 else y := 2 end", test);
  }
  static std::string loop(const std::string& test) {
    return fmt::format("while {} do y := 1; x := 4 done", test);
  }
  /// True while x is 0, and false once it is 4.
  static std::string test_with(Op op) {
    if (op == Op::eq || op == Op::ne) return op == Op::eq ? "x = 0" : "x != 4";
    return fmt::format(fmt::runtime(compare(op, 0, 2) ? "x {} 2" : "2 {} x"), spelling(op));
  }

  // A test needs a statement around it and a statement needs a test, so first any pair is sought.
  void probe_tests() {
    using enum Construct;
    for (const auto statement : {conditional, loop}) {
      for (const Op known : {Op::lt, Op::le, Op::eq, Op::gt, Op::ge, Op::ne}) {
        const std::string test = test_with(known);
        if (refusal_of(statement(test))) continue;
        probe({if_}, conditional(test));
        probe({while_}, loop(test));
        for (const Op op : kComparisons) probe(Constructs::of(op), statement(test_with(op)));
        probe({booleans}, statement("false") + (has(if_) ? "; " + conditional("true") : ""));
        probe({and_}, statement(fmt::format("{0} and {0}", test)));
        probe({or_}, statement(fmt::format("{0} or {0}", test)));
        probe({not_}, statement("not " + test));
        return;
      }
    }
    leave_out({if_, while_}, conditional(test_with(Op::lt)));
  }

  OutsideInterpreter interpreter_;
  Plan& plan_;
  Model model_;
  Constructs lacking_;
  bool has_started_ = false;
  std::optional<Misbehaviour> failure_;  // Of the last probe, where that was no refusal.
};

/// `setup`, or where the interpreter runs more in one of the other syntaxes, that one.
ExecSetup fitted(const ExecSetup& setup, std::span<const Notation> others, Plan& plan) {
  Prober first(setup, plan);
  const std::optional<std::string> refusal = first.refusal_of_assignments();
  int most = refusal ? -1 : first.statements_run();
  ExecSetup best = setup;
  for (const Notation& notation : others) {
    if (most == 2) break;
    ExecSetup other = setup;
    other.notation = notation;
    Prober prober(other, plan);
    // Most syntaxes write an assignment alike, and an interpreter that hangs is slow to ask.
    const bool is_alike = notation[Op::assign] == setup.notation[Op::assign];
    if (notation.name == setup.notation.name ||
        (is_alike ? refusal.has_value() : prober.refusal_of_assignments().has_value()))
      continue;
    if (const int count = prober.statements_run(); count > most) {
      most = count;
      best = other;
    }
  }
  if (most < 0) {
    throw CannotStart(fmt::format(
        "no final store can be read from --exec, even for assignments alone. The command {}\n"
        "Name its syntax with --syntax, and see docs/subjects.md for the forms of output.",
        refusal.value_or("")));
  }
  if (best.notation.name != setup.notation.name)
    plan.notes.push_back(
        fmt::format("The interpreter was found to read --syntax {}.", best.notation.name));
  return best;
}

}  // namespace

void hold_interpreter(Plan& plan, const ExecSetup& given,
                      std::span<const Notation> other_syntaxes) {
  const ExecSetup setup = fitted(given, other_syntaxes, plan);
  Prober prober(setup, plan);
  const Constructs lacking = prober.lacking();
  if (lacking.has(Construct::while_) && plan.space.allowed.has(Construct::while_)) {
    throw CannotStart(
        fmt::format("the interpreter runs no loop in the syntax '{}'. Name its syntax with "
                    "--syntax, or if it has no loops, add --without while.",
                    setup.notation.name));
  }
  confine(plan, {Service::run}, lacking);
  const bool reports_errors = prober.reports_errors();
  for (Property& property : plan.properties) {
    property.demand.fate = reports_errors ? Fate::any : Fate::terminates;
    property.check = [reports_errors, check = property.check](const Toolchain& tools,
                                                              const Case& c) {
      const Run run = reference_run(setting_of(c), c.body(), c.store);
      if (run.terminates() || (run.goes_wrong() && reports_errors)) return check(tools, c);
      return Verdict::undecided(run,
                                "an interpreter with no adapter is given only programs that end");
    };
  }
  if (!plan.cases && !plan.seconds && !plan.space.exhaustive_size) plan.cases = kDefaultExecCases;
  plan.open_workbench = [setup] {
    const auto interpreter = std::make_shared<OutsideInterpreter>(setup);
    Workbench bench{Toolchain(),
                    [interpreter](Patience patience) { interpreter->timeout.set(patience); }};
    Operations operations;
    operations.run = [interpreter](Model model, const Program& program, const Store& store,
                                   std::uint64_t) {
      return interpreter->run(model, program, store);
    };
    bench.tools.replace(std::move(operations));
    return bench;
  };
}

}  // namespace imp
