// The input is given to every reader of what a subject says. Each refuses it with InputError, or
// gives something that reads the same when it is said again, and that a property can judge.

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "fuzz/targets/reading.hpp"
#include "harness/subject/printed_store.hpp"
#include "harness/subject/protocol.hpp"
#include "properties/property.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

const Case& asked_case() {
  static const Case c = [] {
    Case made;
    made.program = parse("while x < 3 do x := x + 1; y := y - x done");
    made.store = made.other = Store(2, Unset::zero);
    made.ranges = Ranges(2, Interval::exactly(0));
    made.live.insert(Var{1});
    return made;
  }();
  return c;
}

/// The operation of a subject that says `line`, whatever it is asked.
Operations always_saying(const std::string& line, Service service) {
  const auto exchange = [line](const Message& /*request*/, const auto& read) {
    try {
      read(line);
    } catch (const InputError& error) {
      throw SubjectError("the answer is refused", error.what());
    }
  };
  return operations_over(exchange, {service});
}

/// What `line` was understood to say, as an answer again. Throws SubjectError.
Json understood(const std::string& line, Service service) {
  const Operations subject = always_saying(line, service);
  const Case& c = asked_case();
  Program program = c.program;
  switch (service) {
    case Service::run: {
      const Run run = subject.run(c.model, program, c.store, 10);
      if (run.terminates()) return {{"store", to_json(run.store, c.names())}};
      return run.goes_wrong() ? Json{{"wrong", name(run.stop)}} : Json{{"gave_up", true}};
    }
    case Service::compile: {
      const Code code = subject.compile(c.model, c.program, program.names);
      return {{"code", to_text(code, program.names)}};
    }
    case Service::optimize:
      program = subject.optimize(c.model, c.program, c.live);
      return {{"program", to_json(program.body(), program.names)}};
    case Service::analyze: {
      const std::optional<Ranges> end = subject.analyze(c.model, program, c.ranges);
      return {{"ranges", end ? to_json(*end, c.names()) : Json()}};
    }
    case Service::parse: {
      const std::optional<Program> tree = subject.parse("skip").tree;
      return tree ? Json{{"program", to_json(tree->body(), tree->names)}} : Json{{"error", "no"}};
    }
    case Service::vcg: break;
  }
  Json conditions = Json::array();
  for (const Term p : subject.vcg(c.model, program))
    conditions.push_back(to_json(p, program.names));
  return {{"conditions", conditions}};
}

FuzzFinding check_answer(Toolchain tools, const std::string& line, Service service) {
  std::string again;
  try {
    again = dump(understood(line, service));
    if (dump(understood(again, service)) != again)
      return "this is not read as it was written: " + again;
  } catch (const Declined&) {
    return std::nullopt;
  } catch (const SubjectError& refusal) {
    if (again.empty()) return std::nullopt;
    return fmt::format("{} was understood, but is refused: {}", again, refusal.what());
  }
  tools.replace(always_saying(line, service));
  const auto property = std::ranges::find(properties(), service, &Property::service);
  return property->is_slow() ? std::nullopt
                             : check_no_exception(property->judge(tools, asked_case()));
}

FuzzFinding check_greeting(std::string_view line) {
  try {
    if (read_greeting(line).services.empty()) return "a greeting with no operation is accepted";
  } catch (const InputError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// For `--exec`: a store that is printed last counts, whatever came before it.
FuzzFinding check_printed_store(const std::string& output) {
  const std::array<std::string, 2> names = {"x", "y"};
  try {
    if (read_printed_store(output, names).size() != names.size()) return "a variable is lost";
  } catch (const InputError&) {
    return std::nullopt;
  }
  const std::vector<std::optional<Int>> expected = {7, -8};
  if (read_printed_store(output + "\n;\nx = 7\ny = -8\n", names) == expected) return std::nullopt;
  return "what is printed before the final store changes it";
}

}  // namespace

FuzzFinding fuzz_answers(const Toolchain& tools, std::string_view bytes) {
  const std::string line(bytes);
  for (const Service service : kEvery<Service>) {
    if (FuzzFinding finding = check_answer(tools, line, service)) return finding;
  }
  if (FuzzFinding finding = check_greeting(line)) return finding;
  return check_printed_store(line);
}

}  // namespace imp
