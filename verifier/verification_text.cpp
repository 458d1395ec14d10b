#include "verifier/verification_text.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

/// Puts the parts of a verification into words.
class Narrator {
 public:
  explicit Narrator(const Program& program) : program_(program) {}

  [[nodiscard]] std::uint32_t line(Term t) const { return program_.span(t.id()).line; }

  [[nodiscard]] std::uint32_t line(const Obligation& obligation) const {
    if (obligation.goal) return line(obligation.goal);
    Term last = program_.post() ? Term(program_.post()) : program_.body();
    while (last.is(Op::seq)) last = last.right();
    return std::max(line(last), 1U);
  }

  /// What a condition must establish.
  [[nodiscard]] std::string claim(const Obligation& obligation) const {
    const Com goal = obligation.goal;
    switch (obligation.kind) {
      case ObligationKind::exit: return quote(program_.post());
      case ObligationKind::safety:
        return quote(goal.is(Op::assign) ? Term(goal) : Term(goal.guard()));
      case ObligationKind::variant: return goal.variant() ? quote(goal.variant()) : "(none given)";
      default: return quote(goal.is(Op::assert_) ? goal.assertion() : goal.invariant());
    }
  }

  /// The state in which a condition is false, as far as the condition depends on it.
  [[nodiscard]] Store counterexample(const CheckedCondition& condition) const {
    Store state(program_.names.size(), Unset::error);
    std::vector<bool> seen(program_.tree.size());
    for (std::vector<Term> open = {condition.obligation.formula}; !open.empty();) {
      const Term t = open.back();
      open.pop_back();
      if (!t || seen[index(t.id())]) continue;
      seen[index(t.id())] = true;
      if (t.is(Op::var) && index(t.var()) < state.size())
        state.set(t.var(), condition.answer.counterexample[t.var()]);
      for (std::size_t i = 0; i < kMaxChildren; ++i) open.push_back(t.child(i));
    }
    return state;
  }

  [[nodiscard]] std::string why_refuted(const Refutation& refutation) const {
    const std::string from = "the run from " + show(refutation.start, program_.names);
    const std::string state = show(refutation.run.store, program_.names);
    const Term place = program_.tree[refutation.place];
    switch (refutation.kind) {
      case Refutation::Kind::postcondition:
        return fmt::format("{} ends in {}, where the postcondition is false", from, state);
      case Refutation::Kind::assertion:
        return fmt::format("{} reaches line {} in {}, where the assertion is false", from,
                           line(place), state);
      case Refutation::Kind::diverges: return from + " never ends: a configuration repeats";
      default:
        return fmt::format("{} goes wrong at line {}: {}{}", from, line(place),
                           name(refutation.run.stop),
                           refutation.run.stop == Stop::unset_variable ? kOnUnset : "");
    }
  }

  [[nodiscard]] std::string why_open(const CheckedCondition& condition,
                                     const Verification& verification) const {
    const Obligation& obligation = condition.obligation;
    const Com goal = obligation.goal;
    const bool is_variant = obligation.kind == ObligationKind::variant;
    if (is_variant && !goal.variant())
      return fmt::format("the loop at line {} has no variant to show that it ends", line(goal));
    const auto run = verification.false_invariants.find(goal.id());
    if ((obligation.kind == ObligationKind::entry ||
         obligation.kind == ObligationKind::preserved) &&
        run != verification.false_invariants.end()) {
      return fmt::format("the invariant at line {} is false on the run from {}", line(goal),
                         show(run->second, program_.names));
    }
    if (condition.answer.validity == Validity::unknown)
      return fmt::format("Z3 could not decide {} within its limit", aim(obligation));
    const std::string state = show(counterexample(condition), program_.names);
    return fmt::format("{} is too weak for {}{}{}", assumption(obligation), aim(obligation),
                       is_variant ? ", or that does not fall" : "",
                       state == "{}" ? "" : ": it allows " + state);
  }

 private:
  static constexpr std::string_view kOnUnset =
      " (only variables that are declared, or named in the precondition, surely start with a "
      "value)";

  [[nodiscard]] std::string quote(Term t) const { return t ? to_short_line(t, program_) : "true"; }

  [[nodiscard]] std::string assumption(const Obligation& obligation) const {
    const Com origin = obligation.origin;
    if (!origin) return "the precondition";
    if (origin.is(Op::assert_)) return fmt::format("the assertion at line {}", line(origin));
    return fmt::format("the invariant at line {}{}", line(origin),
                       origin.invariant() ? "" : " (none is given; try --infer)");
  }

  [[nodiscard]] std::string aim(const Obligation& obligation) const {
    const std::uint32_t at = line(obligation);
    switch (obligation.kind) {
      case ObligationKind::exit: return "the postcondition";
      case ObligationKind::safety: return fmt::format("the safety of line {}", at);
      case ObligationKind::variant: return fmt::format("the variant at line {}", at);
      case ObligationKind::preserved:
        return fmt::format("the next turn of the loop at line {}", at);
      default:
        return obligation.goal.is(Op::assert_) ? fmt::format("the assertion at line {}", at)
                                               : fmt::format("entering the loop at line {}", at);
    }
  }

  const Program& program_;
};

/// Why the verdict is not `proved`, each reason once.
std::vector<std::string> reasons_of(const Verification& verification, const Narrator& narrator) {
  constexpr std::size_t kMaxReasons = 20;
  if (verification.refutation) return {narrator.why_refuted(*verification.refutation)};
  std::vector<std::string> reasons;
  for (const CheckedCondition& condition : verification.conditions) {
    if (condition.answer.validity == Validity::valid || reasons.size() == kMaxReasons) continue;
    std::string reason = narrator.why_open(condition, verification);
    if (std::ranges::count(reasons, reason) == 0) reasons.push_back(std::move(reason));
  }
  return reasons;
}

}  // namespace

std::string to_text(std::span<const Inferred> inferred) {
  std::string text;
  for (const auto& [kind, lines, assertion] : inferred) {
    std::string place = fmt::format("line {}", lines[0]);
    if (lines[1] != 0)
      place = lines[0] == 0 ? fmt::format("line {} of B", lines[1])
                            : fmt::format("lines {} and {}", lines[0], lines[1]);
    text += fmt::format("{}: {} {}\n", place, name(kind), assertion);
  }
  return text;
}

Json to_json(std::span<const Inferred> inferred) {
  const auto or_null = [](std::uint32_t line) { return line == 0 ? Json() : Json(line); };
  Json list = Json::array();
  for (const auto& [kind, lines, assertion] : inferred) {
    list.push_back({{"line", or_null(lines[0])}, {"kind", name(kind)}, {"text", assertion}});
    if (lines[1] != 0) list.back()["line_in_b"] = lines[1];
  }
  return list;
}

std::string to_text(const Verification& verification, const Program& program) {
  const Narrator narrator(program);
  std::string text;
  if (!verification.inferred.empty())
    text = "inferred:\n" + indented(to_text(verification.inferred), "  ");
  for (const auto& [obligation, answer] : verification.conditions) {
    text += fmt::format("line {:<4} {:<10} {:<8} {}\n", narrator.line(obligation),
                        name(obligation.kind), name(answer.validity), narrator.claim(obligation));
  }
  const std::vector<std::string> reasons = reasons_of(verification, narrator);
  switch (verification.verdict()) {
    case Verification::Verdict::proved:
      return text + (verification.is_vacuous
                         ? "proved, but only because no store satisfies the precondition\n"
                         : "proved\n");
    case Verification::Verdict::refuted: return text + "refuted: " + reasons[0] + "\n";
    default:
      return text + "unproved: no run was found that breaks the triple, but\n" +
             indented(joined(reasons, "\n"), "  ");
  }
}

Json to_json(const Verification& verification, const Program& program) {
  const Narrator narrator(program);
  Json conditions = Json::array();
  for (const CheckedCondition& condition : verification.conditions) {
    const auto& [obligation, answer] = condition;
    conditions.push_back(
        {{"line", narrator.line(obligation)},
         {"kind", name(obligation.kind)},
         {"verdict", name(answer.validity)},
         {"text", narrator.claim(obligation)},
         {"from_line", obligation.origin ? Json(narrator.line(obligation.origin)) : Json()},
         {"state", answer.validity == Validity::invalid
                       ? to_json(narrator.counterexample(condition), program.names)
                       : Json()}});
  }
  const std::optional<Refutation>& refutation = verification.refutation;
  return {{"verdict", name(verification.verdict())},
          {"conditions", conditions},
          {"store", refutation ? to_json(refutation->start, program.names) : Json()},
          {"reasons", reasons_of(verification, narrator)},
          {"vacuous", verification.is_vacuous},
          {"invariants", to_json(verification.inferred)}};
}

std::string conditions_as_smtlib(Program& program, Model model, Correctness correctness) {
  Prover prover(model, program.names, Effort::quick);
  const Narrator narrator(program);
  std::vector<std::string> scripts;
  for (const Obligation& obligation :
       ObligationGenerator().obligations(program, model, correctness)) {
    scripts.push_back(fmt::format("; line {}, {}: {}\n{}", narrator.line(obligation),
                                  name(obligation.kind), narrator.claim(obligation),
                                  prover.smtlib(obligation.formula)));
  }
  return "; Each condition is negated: unsat means that it is valid.\n" +
         joined(scripts, "(reset)\n");
}

}  // namespace imp
