#include "harness/subject/assigned.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "generators/text/names.hpp"
#include "harness/report/explain.hpp"
#include "harness/subject/interpreter_subject.hpp"

namespace imp {
namespace {

class AssignedSubject final : public InterpreterSubject {
 public:
  explicit AssignedSubject(Assignment assignment) : InterpreterSubject(std::move(assignment)) {}

  Probes probe(const Constraints& constraints, Deadline cutoff) override {
    Probes probes{constraints};
    probes.constraints.fix(terms().model);
    probes.constraints.allowed = probes.constraints.allowed & terms().constructs;
    settle(probes, {Service::run});
    const std::unique_ptr<OutsideConnection> connection = connect();
    for (const Topic topic : {Topic::errors, Topic::long_names, Topic::evaluation}) {
      for (const Case& c : fixed_cases(terms(), topic)) {
        if (topic == Topic::evaluation && terms().evaluation == Eagerness::eager) {
          require_error(c, probes, cutoff);
        } else if (probes.failures.empty()) {
          require_right(*connection, c, probes, cutoff);
        }
      }
    }
    return probes;
  }

  [[nodiscard]] std::optional<std::uint64_t> default_cases() const override {
    return terms().cases;
  }
  /// They would advise a student to change the rules.
  std::vector<std::string> hints(const Report& /*report*/, Deadline /*cutoff*/) override {
    return {};
  }

 private:
  void require_right(Connection& connection, const Case& c, Probes& probes, Deadline cutoff) const {
    const Property property = properties().front();
    const auto check = [&] {
      return connection.check(property, c, {TimeoutMode::confirm, cutoff});
    };
    const Verdict first = check();
    if (!first.failed()) return;
    if (const Verdict second = check(); second.failed()) {
      probes.failures.push_back({c, second.reason(), accounts_of(second)});
    } else if (!first.timed_out()) {
      const Reproducer file = connection.reproducer({&c, 1}, {TimeoutMode::confirm, cutoff});
      probes.unexplained.push_back(
          {std::string(first.reason()) + ", but not on a second try", file.text, file.extension});
    }
  }

  void require_error(const Case& c, Probes& probes, Deadline cutoff) const {
    OutsideInterpreter interpreter(terms().setup);
    if (!stops_on(interpreter, c, cutoff))
      probes.deviations.push_back({c,
                                   "the subject reports no error, although both sides of 'and' and "
                                   "'or' are to be evaluated"});
  }
};

Case case_from(const Assignment& assignment, const std::string& text) {
  Probes probes;
  probes.constraints.fix(assignment.model);
  return probe_case(probes, text);
}

std::vector<std::string> evaluation_programs(const Assignment& a) {
  const Op relation =
      *std::ranges::find_if(kComparisons, [&](Op op) { return a.constructs.has(op); });
  const auto test = [&](bool truth) {
    for (const auto& [m, n] : {std::pair{0, 1}, {1, 0}}) {
      if (compare(relation, m, n) == truth)
        return fmt::format("{} {} {}", m, spelling(relation), n);
    }
    return fmt::format("0 {} 0", spelling(relation));
  };
  std::vector<std::string> texts;
  for (const Op op : {Op::and_, Op::or_}) {
    if (a.constructs.has(op))
      texts.push_back(fmt::format("if {} {} 1 {} x {} 1 then y := 1 else y := 2 end",
                                  test(op == Op::or_), spelling(op),
                                  a.constructs.has(Op::div) ? "/" : "%", spelling(relation)));
  }
  return texts;
}

std::string program_with_names(const Assignment& a, Variation variation) {
  Dialect dialect(a.setup.notation, Channel::bytes);
  dialect.avoided_names = {"inf", "nan"};
  std::string text = "z := 0";
  for (int value = 0; const std::string& name : awkward_names(variation, dialect))
    text += fmt::format("; {0} := {1}; z := {0}", name, ++value);
  return text;
}

}  // namespace

std::unique_ptr<Subject> assigned_subject(Assignment assignment) {
  return std::make_unique<AssignedSubject>(std::move(assignment));
}

std::vector<Case> fixed_cases(const Assignment& assignment, Topic topic) {
  std::vector<std::string> texts;
  if (!assignment.has(topic)) return {};
  if (topic == Topic::evaluation) texts = evaluation_programs(assignment);
  for (const Op op : {Op::div, Op::mod}) {
    if (topic == Topic::errors && assignment.constructs.has(op))
      texts.push_back(fmt::format("y := 7 {} x", spelling(op)));
  }
  if (topic == Topic::long_names && assignment.has_keyword_names)
    texts.push_back(program_with_names(assignment, Variation::keyword_names));
  if (topic == Topic::long_names && assignment.has_digits_in_names)
    texts.push_back(program_with_names(assignment, Variation::digits));
  std::vector<Case> cases;
  cases.reserve(texts.size());
  for (const std::string& text : texts) cases.push_back(case_from(assignment, text));
  return cases;
}

bool stops_on(OutsideInterpreter& interpreter, const Case& c, Deadline cutoff) {
  Run expected = reference_run(setting_of(c), c.body(), c.store);
  expected.stop = Stop::division_by_zero;
  const auto stops = [&] {
    const Reply reply = interpreter.ask(
        c.program, c.store, expected, interpreter.pace.for_case({TimeoutMode::confirm, cutoff}, 1));
    return !reply.error &&
           (reply.has_complained ||
            std::ranges::count(reply.values, std::optional<Int>()) == std::ssize(reply.values));
  };
  if (!stops()) return false;
  return stops();  // One failure may be an accident.
}

}  // namespace imp
