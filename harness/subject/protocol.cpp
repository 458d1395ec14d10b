#include "harness/subject/protocol.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/subject/waiting.hpp"
#include "properties/verdict.hpp"
#include "src/core/walk.hpp"
#include "src/logic/assertion.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {
namespace {

Json answer_object(std::string_view line) {
  Json answer = parse_json(line);
  if (!answer.is_object()) throw InputError("expected a JSON object");
  return answer;
}

const Json& list_at(const Json& answer, const char* key) {
  if (!answer.contains(key) || !answer[key].is_array())
    throw InputError(fmt::format("expected a list under \"{}\"", key));
  return answer[key];
}

const std::string& text_of(const Json& value) {
  if (!value.is_string()) throw InputError("expected a string, found " + excerpt(value));
  return value.get_ref<const std::string&>();
}

/// `more` holds the request's own keys, each after a comma.
Message request(Service service, const Program& program, const std::string& more,
                std::uint64_t iterations = 0) {
  return {fmt::format(R"({{"op":"{}","program":{}{},"text":{}}})", name(service),
                      to_json_text(program.body(), program.names), more, dump(to_line(program))),
          load_of(program, iterations)};
}

template <class Read>
auto ask(const Exchange& exchange, const Message& message, const Read& read) {
  decltype(read(Json())) result{};
  bool is_declined = false;
  exchange(message, [&](std::string_view text) {
    const Json answer = answer_object(text);
    for (const char* key : {"declined", "decline"})
      is_declined |= answer.contains(key) && !answer[key].is_null() && answer[key] != false;
    if (!is_declined) result = read(answer);
  });
  if (is_declined) throw Declined();
  return result;
}

/// The commands alone, with nothing in them that the protocol has no form for.
Program runnable(const Program& program) {
  Program result = erased(program);
  result.declared = {};
  return result;
}

/// The triple, with predicates expanded, an invariant on each loop, and no variant or `print`.
Program annotated(const Program& program) {
  Program result;
  result.names = program.names;
  Tree& tree = result.tree;
  result.set_body(transplant(program.body(), program.names, result));
  result.set_pre(or_true(tree, transplant(program.pre(), program.names, result)));
  result.set_post(or_true(tree, transplant(program.post(), program.names, result)));
  for (const Com c : nodes_of<Com>(result.body(), Op::print)) tree.overwrite(c.id(), tree.skip());
  for (const Com c : nodes_of<Com>(result.body(), Op::while_))
    tree.overwrite(c.id(), tree.while_(c.guard(), c.body(), or_true(tree, c.invariant())));
  return result;
}

Run run_from(const Json& answer, Model model, const Names& names) {
  Run run{Stop::none, Store(names.size(), model.unset)};
  if (answer.contains("wrong") && !answer["wrong"].is_null() && answer["wrong"] != false) {
    run.stop = Stop::no_rule;
    for (const Stop stop : {Stop::division_by_zero, Stop::overflow, Stop::unset_variable}) {
      if (answer["wrong"] == name(stop)) run.stop = stop;
    }
  } else if (answer.contains("gave_up") && answer["gave_up"] == true) {
    run.stop = Stop::out_of_steps;
  } else if (answer.contains("store") && answer["store"].is_object()) {
    for (const auto& [name, value] : answer["store"].items()) {
      if (const std::optional<Var> x = names.find(name); x && !value.is_null())
        run.store.set(*x, read_int(value));
    }
  } else {
    throw InputError(R"(expected {"store": {...}}, {"wrong": "why"} or {"gave_up": true})");
  }
  return run;
}

Program program_from(const Json& answer, const Program& source) {
  Program result;
  result.names = source.names;
  if (answer.contains("program") && !answer["program"].is_null()) {
    result.set_body(read_command(answer["program"], result));
  } else if (answer.contains("text")) {
    const Program parsed = parse(make_source("text", text_of(answer["text"])));
    result.set_body(transplant(parsed.body(), parsed.names, result));
  } else {
    throw InputError(R"(expected {"program": tree} or {"text": "..."})");
  }
  return result;
}

ParserAnswer parser_answer_from(const Json& answer) {
  const Json error = answer.value("error", Json());
  if (!error.is_null() && error != false)
    return {.said = error.is_string() ? text_of(error) : excerpt(error)};
  if (!answer.contains("program"))
    throw InputError(R"(expected {"program": tree} or {"error": "why"})");
  try {
    Program tree;
    tree.set_body(read_command(answer["program"], tree));
    return {.accepts = true, .tree = std::move(tree)};
  } catch (const InputError& malformed) {
    return {.accepts = true, .said = malformed.what()};
  }
}

void offer(Service service, const Exchange& exchange, Operations& operations) {
  switch (service) {
    case Service::run:
      operations.run = [=](Model model, const Program& program, const Store& store,
                           std::uint64_t max_iterations) {
        const std::string more = fmt::format(R"(,"store":{},"max_iterations":{})",
                                             dump(to_json(store, program.names)), max_iterations);
        return ask(exchange, request(service, runnable(program), more, max_iterations),
                   [&](const Json& answer) { return run_from(answer, model, program.names); });
      };
      break;
    case Service::compile:
      operations.compile = [=](Model, const Program& program, Names& names) {
        return ask(exchange, request(service, runnable(program), ""), [&](const Json& answer) {
          Code code;
          for (const Json& line : list_at(answer, "code"))
            code.push_back(read_instruction(text_of(line), names));
          return code;
        });
      };
      break;
    case Service::optimize:
      operations.optimize = [=](Model, const Program& program, const VarSet& live) {
        return ask(
            exchange,
            request(service, runnable(program), R"(,"live":)" + dump(spell(live, program.names))),
            [&](const Json& answer) { return program_from(answer, program); });
      };
      break;
    case Service::analyze:
      operations.analyze = [=](Model, const Program& program, const Ranges& start) {
        return ask(exchange,
                   request(service, runnable(program),
                           R"(,"ranges":)" + dump(to_json(start, program.names))),
                   [&](const Json& answer) {
                     if (!answer.contains("ranges"))
                       throw InputError(R"(expected {"ranges": {...}} or {"ranges": null})");
                     return answer["ranges"].is_null()
                                ? std::nullopt
                                : std::optional(read_ranges(answer["ranges"], program.names));
                   });
      };
      break;
    case Service::vcg:
      operations.vcg = [=](Model, Program& program) {
        const Program sent = annotated(program);
        const std::string more =
            fmt::format(R"(,"pre":{},"post":{})", to_json_text(sent.pre(), sent.names),
                        to_json_text(sent.post(), sent.names));
        return ask(exchange, request(service, sent, more), [&](const Json& answer) {
          Conditions conditions;
          for (const Json& p : list_at(answer, "conditions"))
            conditions.push_back(read_assertion(p, program));
          return conditions;
        });
      };
      break;
    case Service::parse:
      operations.parse = [=](const std::string& text) {
        return ask(exchange, {dump({{"op", "parse"}, {"text", text}})}, parser_answer_from);
      };
      break;
  }
}

}  // namespace

std::string hello_request(Model model, const std::string& syntax) {
  return dump({{"op", "hello"},
               {"protocol", kProtocol},
               {"model",
                {{"ints", name(model.ints)},
                 {"unset", name(model.unset)},
                 {"division", name(model.division)}}},
               {"syntax", syntax}});
}

Greeting read_greeting(std::string_view line) {
  const Json answer = answer_object(line);
  Greeting greeting;
  for (const Json& op : list_at(answer, "ops"))
    greeting.services.push_back(read_name<Service>(text_of(op)));
  if (greeting.services.empty()) throw InputError("it offers no operation");
  if (answer.contains("without")) {
    for (const Json& construct : list_at(answer, "without"))
      greeting.without = greeting.without | read_constructs(text_of(construct));
  }
  return greeting;
}

Operations operations_over(const Exchange& exchange, const std::vector<Service>& services) {
  Operations operations;
  for (const Service service : services) offer(service, exchange, operations);
  return operations;
}

}  // namespace imp
