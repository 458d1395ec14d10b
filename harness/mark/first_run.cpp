#include "harness/mark/first_run.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "harness/subject/pack.hpp"
#include "harness/subject/program_file.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

std::string what_it_did(const Reply& reply) {
  if (reply.error && reply.error->how() == kHangs) return "It gave no answer in the time allowed.";
  return "It " + reply.transcript;
}

std::string behaviour_of(const Reply& reply) {
  if (reply.error) return std::string(reply.error->how());
  if (reply.has_complained) return "an error";
  std::string values;
  for (const std::optional<Int>& value : reply.values)
    values += (value ? value->str() : "none") + " ";
  return values;
}

Mistake mistake_from(const Reply& reply, const Case& c, const Run& expected) {
  std::string values;
  for (const auto& [name, value] : bindings(expected.store, c.names()))
    values += fmt::format("\n{} = {}", name, value.str());
  return {reply.source,
          expected.goes_wrong()
              ? "It should stop with an error, as the program divides by zero or overflows."
              : "It should end normally" +
                    (values.empty() ? "." : ", and print these values:" + values),
          what_it_did(reply), behaviour_of(reply)};
}

/// Whether what it says depends on what it is given. A build that fails never gets as far.
bool looks_at_its_input(const ExecSetup& setup, const Case& c, const Run& expected,
                        const Reply& first, Wait wait) {
  const auto is_different = [&](const ExecSetup& other) {
    const Reply reply = OutsideInterpreter(other).ask(c.program, c.store, expected, wait);
    return reply.ending.status != first.ending.status ||
           reply.ending.error_lines != first.ending.error_lines || reply.output != first.output;
  };
  ExecSetup other = setup;
  for (const char* pattern :
       {"$name = $value", "$name = $value;", "$name := $value", "$name := $value;", "( @ $name"}) {
    other.notation[Op::assign] = pattern;
    if (is_different(other)) return true;
  }
  return false;
}

}  // namespace

std::optional<Breakdown> first_run(Assignment& assignment, Deadline cutoff) {
  ExecSetup& setup = assignment.setup;
  Case c{.model = assignment.model, .program = parse("x := 1")};
  c.store = Store(1, Unset::zero);
  const Run expected = reference_run(setting_of(c), c.body(), c.store);
  OutsideInterpreter interpreter(setup);
  const auto ask = [&](double seconds) {
    return interpreter.ask(c.program, c.store, expected, {seconds, cutoff});
  };
  const auto is_right = [](const Reply& reply) {
    return !reply.error && !reply.reports_error && reply.values[0] == 1;
  };
  // The command may build the interpreter when it first runs, and say things that it later does
  // not.
  const Reply building = ask(std::max(kStartSeconds, setup.timeout));
  const Stopwatch stopwatch;
  const Reply reply =
      building.error && building.error->how() == kHangs ? building : ask(setup.timeout);
  setup.usual_seconds = stopwatch.seconds();
  if (is_right(reply)) return std::nullopt;
  Standing standing = Standing::fail;
  if (reply.error && reply.error->how() == kHangs) {
    standing = Standing::hang;
  } else if (reply.error || reply.has_complained) {
    standing =
        !reply.error && looks_at_its_input(setup, c, expected, reply, {setup.timeout, cutoff})
            ? Standing::wrong_syntax
            : Standing::broken_build;
  }
  Mistake mistake = mistake_from(reply, c, expected);
  mistake.behaviour = std::string(name(standing));
  return Breakdown{standing, std::move(mistake)};
}

Mistake mistake_of(const ExecSetup& setup, std::span<const Case> cases, bool must_stop,
                   Deadline cutoff) {
  OutsideInterpreter interpreter(setup);
  const Case& c = cases.front();
  if (cases.size() > 1) {
    const IsFair any = [](const Case&) { return true; };
    const Batch batch = check_packed(interpreter, cases, any, {TimeoutMode::confirm, cutoff});
    const std::optional<std::size_t> wrong = batch.first_failure();
    const std::optional<Verdict> verdict = wrong ? batch.verdicts[*wrong] : batch.failure;
    const bool has_sides = verdict && !verdict->timed_out() && !verdict->sides().empty();
    return {packed_file(setup.notation, cases, any),
            has_sides && wrong ? "It should print " + verdict->sides().front().gave
                               : "It should end normally.",
            has_sides ? verdict->sides().back().gave : "It gave no answer in the time allowed."};
  }
  Run expected = reference_run(setting_of(c), c.body(), c.store);
  if (must_stop && expected.terminates()) expected.stop = Stop::division_by_zero;
  return mistake_from(interpreter.ask(c.program, c.store, expected,
                                      interpreter.pace.for_case({TimeoutMode::confirm, cutoff}, 1)),
                      c, expected);
}

}  // namespace imp
