// `verify.reports`: what `verify` prints, against the verification that it was given.

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "properties/common/findings.hpp"
#include "properties/common/planted.hpp"
#include "properties/families.hpp"
#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/parser.hpp"
#include "verifier/verification_text.hpp"

namespace imp {
namespace {

bool mentions(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// One store stands in for the solver: a condition that it does not falsify is valid, or unknown.
class Narration {
 public:
  Narration(const Toolchain& tools, const Case& c)
      : rng_(choices_of(c)),
        model_(c.model),
        program_(parse(to_text(c.program))),
        start_(plain::to_store(store_by_name(c, program_.names, rng_))),
        state_(overlay(start_, {})) {
    const Correctness correctness = rng_.percent(20) ? Correctness::total : Correctness::partial;
    for (const Obligation& obligation :
         tools.rules<ObligationGenerator>().obligations(program_, model_, correctness)) {
      const Validity unless_false = rng_.percent(10) ? Validity::unknown : Validity::valid;
      const bool is_true = Valuation(model_).holds(obligation.formula, state_);
      verification_.conditions.push_back(
          {obligation, {is_true ? unless_false : Validity::invalid, state_}});
    }
    Witness witness(tools.verifier(), program_, model_, correctness);
    if (witness.test(start_, kSearchBudgets[0]).result == Attempt::Result::fails && rng_.coin())
      verification_.refutation = witness.refutation(start_);
    verification_.false_invariants = witness.false_invariants();
    verification_.is_vacuous = rng_.percent(20);
  }

  Verdict judge() {
    const Json report = to_json(verification_, program_);
    const std::string text = to_text(verification_, program_);
    const std::vector<std::string_view> lines = split(text, '\n');
    const std::size_t count = verification_.conditions.size();
    if (report.at("conditions").size() != count || lines.size() <= count)
      return Verdict::fails("a report leaves out a condition", {{"the report", text}});
    for (std::size_t i = 0; i < count; ++i)
      check_condition(verification_.conditions[i], report.at("conditions").at(i), lines[i]);
    check_verdict(report, lines[count]);
    check_inferred();
    for (const Json& reason : report.at("reasons")) {
      findings_.expect(mentions(text, reason.get<std::string>()), "a reason is not printed");
      verification_.refutation
          ? check_refutation(*verification_.refutation, reason.get<std::string>())
          : check_reason(reason.get<std::string>());
    }
    Verdict verdict = findings_.verdict("a report misstates a verification");
    if (verdict.failed()) verdict.sides().push_back({"the report", text});
    return verdict;
  }

 private:
  [[nodiscard]] std::size_t line_of(Term t) const { return program_.span(t.id()).line; }
  [[nodiscard]] bool has_answer(Validity validity) const {
    return std::ranges::any_of(verification_.conditions, [&](const CheckedCondition& condition) {
      return condition.answer.validity == validity;
    });
  }

  void check_condition(const CheckedCondition& condition, const Json& entry,
                       std::string_view line) {
    const auto& [obligation, answer] = condition;
    const Term place = obligation.goal ? Term(obligation.goal) : Term(program_.post());
    findings_.expect(!place || entry.at("line") == line_of(place), "the line of a condition");
    findings_.expect(
        entry.at("from_line") == (obligation.origin ? Json(line_of(obligation.origin)) : Json()),
        "the line that a condition starts from");
    const std::string row =
        fmt::format("line {} {} {} {}", entry.at("line").dump(), name(obligation.kind),
                    name(answer.validity), entry.at("text").get<std::string>());
    findings_.expect(split(line, ' ') == split(row, ' ') &&
                         entry.at("verdict") == name(answer.validity) &&
                         entry.at("kind") == name(obligation.kind),
                     "the row of a condition");
    findings_.expect(entry.at("state").is_null() == (answer.validity != Validity::invalid),
                     "whether a condition has a state");
    if (entry.at("state").is_null()) return;
    Store shown = state_;
    for (const Var x : shown.all()) {
      const std::string variable = program_.names[x];
      const Int other = shown[x] == 0 ? 1 : 0;
      shown.set(x, entry.at("state").contains(variable) ? read_int(entry.at("state").at(variable))
                                                        : other);
    }
    findings_.expect(!Valuation(model_).holds(obligation.formula, shown),
                     "the state of a condition does not falsify it");
  }

  void check_verdict(const Json& report, std::string_view line) {
    const std::optional<Refutation>& refutation = verification_.refutation;
    std::string_view verdict =
        has_answer(Validity::invalid) || has_answer(Validity::unknown) ? "unproved" : "proved";
    if (refutation) verdict = "refuted";
    findings_.expect(report.at("verdict") == verdict && line.starts_with(verdict), "the verdict");
    findings_.expect(report.at("reasons").empty() == (verdict == "proved"),
                     "whether there are reasons");
    findings_.expect(report.at("store") == (refutation ? to_json(start_, program_.names) : Json()),
                     "the refuting store");
    findings_.expect(
        report.at("vacuous") == verification_.is_vacuous &&
            (verdict != "proved" || mentions(line, "no store") == verification_.is_vacuous),
        "whether the precondition is empty");
  }

  /// An invariant lies in the first of two programs, in the second, or in both.
  void check_inferred() {
    const auto a = std::uint32_t(rng_.below(3));
    const auto b = std::uint32_t(a == 0 ? 1 + rng_.below(3) : rng_.below(3));
    const auto [kind, word] = rng_.pick(std::to_array<std::pair<Inferred::Kind, const char*>>(
        {{Inferred::Kind::invariant, "invariant"},
         {Inferred::Kind::variant, "variant"},
         {Inferred::Kind::assert_, "assert"}}));
    const std::array<Inferred, 1> inferred = {{{kind, {a, b}, "x > 0"}}};
    std::string place = fmt::format("lines {} and {}", a, b);
    if (a == 0) place = fmt::format("line {} of B", b);
    if (b == 0) place = fmt::format("line {}", a);
    Json entry = {{"line", a == 0 ? Json() : Json(a)}, {"kind", word}, {"text", "x > 0"}};
    if (b != 0) entry["line_in_b"] = b;
    findings_.expect(to_text(inferred) == fmt::format("{}: {} x > 0\n", place, word) &&
                         to_json(inferred) == Json::array({entry}),
                     "the place of what was inferred");
  }

  void check_refutation(const Refutation& refutation, std::string_view reason) {
    using enum Refutation::Kind;
    const bool has_place = refutation.kind == assertion || refutation.kind == goes_wrong;
    findings_.expect(
        mentions(reason, "from " + show(start_, program_.names)) &&
            mentions(reason, "postcondition") == (refutation.kind == postcondition) &&
            mentions(reason, "never ends") == (refutation.kind == diverges) &&
            mentions(reason, "goes wrong") == (refutation.kind == goes_wrong) &&
            (!has_place ||
             mentions(reason, fmt::format("line {}", program_.span(refutation.place).line))),
        "the reason for a refutation");
  }

  void check_reason(std::string_view reason) {
    const auto is_blamed = [&](const auto& invariant) {
      return mentions(reason, fmt::format("line {} is false", program_.span(invariant.first).line));
    };
    const auto lacks_variant = [](const CheckedCondition& condition) {
      return condition.obligation.kind == ObligationKind::variant &&
             !condition.obligation.goal.variant();
    };
    findings_.expect((mentions(reason, "could not decide") && has_answer(Validity::unknown)) ||
                         (mentions(reason, "too weak") && has_answer(Validity::invalid)) ||
                         (mentions(reason, "no variant") &&
                          std::ranges::any_of(verification_.conditions, lacks_variant)) ||
                         std::ranges::any_of(verification_.false_invariants, is_blamed),
                     "a reason that does not apply");
  }

  Rng rng_;
  Model model_;
  Program program_;
  Store start_;
  Store state_;  // With a value for each variable.
  Verification verification_;
  Findings findings_;
};

Verdict report_is_faithful(const Toolchain& tools, const Case& c) {
  return size(c.body()) > 200 ? Verdict::over_budget() : Narration(tools, c).judge();
}

}  // namespace

Properties narration_properties() {
  return {{.id = "verify.reports",
           .statement = "In text and in JSON, a report has the verdict, the lines, the stores and "
                        "the reasons of its verification.",
           .parts = {Part::values},
           .inputs = {.scale = Scale::tiny, .annotations = Annotations::mixed, .choice = true},
           .cost = Cost::high,
           .check = report_is_faithful}};
}

}  // namespace imp
