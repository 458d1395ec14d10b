#include "harness/subject/interpreter.hpp"

#include <algorithm>
#include <array>
#include <csignal>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "harness/subject/printed_store.hpp"
#include "harness/subject/program_file.hpp"
#include "src/core/walk.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

bool speaks_of_error(const std::string& output) {
  std::string text = lower_case(output);
  for (const std::string_view denial : {"0 errors", "no error", "0 failures"}) {
    for (std::size_t at = 0; (at = text.find(denial)) != std::string::npos;)
      text.erase(at + 1, denial.size() - 1);
  }
  return std::ranges::any_of(
      std::array{"error", "exception", "by zero", "by_zero", "overflow", "unexpected", "stuck",
                 "fail", "wrong"},
      [&](const char* word) { return text.find(word) != std::string::npos; });
}

/// An uncaught exception in C++ aborts, and the processor signals a zero divisor. Both are errors
/// that were reported, where any other signal is a crash.
bool is_crash(const Process& process, bool should_go_wrong) {
  const bool has_thrown = process.has_died_of(SIGABRT) &&
                          (should_go_wrong || process.errors.find("terminat") != std::string::npos);
  return process.has_crashed() && !has_thrown && !(should_go_wrong && process.has_died_of(SIGFPE));
}

std::string most_telling_line(const Process& process) {
  const std::string all = process.errors + "\n" + process.output;
  std::vector<std::string_view> lines = split(all, '\n');
  std::erase_if(lines, [](std::string_view line) {
    return line.starts_with("throw ") || line.starts_with("raise ") ||
           line.find(" throw ") != std::string_view::npos;
  });
  const auto found = std::ranges::find_if(
      lines, [](std::string_view line) { return speaks_of_error(std::string(line)); });
  if (found != lines.end()) return std::string(*found);
  return lines.empty() ? "nothing" : std::string(lines.front());
}

}  // namespace

Reply OutsideInterpreter::ask_for(const Program& program, const Store& store,
                                  std::span<const Var> shown, const Run& expected) {
  const Notation& notation = setup.notation;
  Reply reply{program_file(notation, program, store, shown)};
  if (!notation.result.empty() && !shown.empty()) shown = shown.last(1);
  reply.values.resize(shown.size());
  const std::filesystem::path file = directory_.path() / ("case" + notation.extension);
  replace_file(file, reply.source);
  timeout.expect(program, expected.iterations);
  const Stopwatch stopwatch;
  Process process(with_file(setup.command, file));
  const Process::Event event = process.await_end(timeout.seconds());
  if (event == Process::Event::ended) timeout.note_answer(stopwatch.seconds());
  reply.output = trimmed(process.output);
  reply.complaint = printable(abbreviated(most_telling_line(process), 160));
  reply.has_complained = process.exit_status() != 0 || speaks_of_error(process.output) ||
                         speaks_of_error(process.errors);
  reply.transcript =
      with_errors(fmt::format("{}, having printed {}", process.ending(),
                              reply.output.empty() ? "nothing" : abbreviated(reply.output, 400)),
                  process);
  if (event != Process::Event::ended || is_crash(process, expected.goes_wrong())) {
    reply.misbehaviour = misbehaviour_of(event, process, timeout.seconds());
    reply.transcript = reply.misbehaviour->what();
    return reply;
  }
  std::vector<std::string> names;
  names.reserve(shown.size());
  for (const Var x : shown) names.push_back(program.names[x]);
  try {
    reply.values = read_printed_store(reply.output, names, notation.output);
  } catch (const InputError& error) {
    if (!reply.has_complained)
      reply.misbehaviour = {"the subject prints what is no integer",
                            fmt::format("{}\n{}", reply.transcript, error.what())};
  }
  return reply;
}

Reply OutsideInterpreter::ask(const Program& program, const Store& store, const Run& expected) {
  // Printing a variable that has no value would be an error of our making.
  std::vector<Var> variables = with_values(expected.store, program.names);
  if (setup.notation.result.empty() || variables.size() < 2 || expected.goes_wrong())
    return ask_for(program, store, variables, expected);
  std::vector<std::optional<Int>> values(variables.size());
  std::optional<Reply> telling;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    std::swap(variables[i], variables.back());
    Reply reply = ask_for(program, store, variables, expected);
    std::swap(variables[i], variables.back());
    values[i] = reply.values[0];
    if (!telling && (values[i] != expected.store[variables[i]] || i + 1 == variables.size()))
      telling = std::move(reply);
    if (!values[i]) break;
  }
  Reply reply = std::move(telling).value_or(Reply());
  reply.values = std::move(values);
  return reply;
}

Run OutsideInterpreter::run(Model model, const Program& program, const Store& store) {
  const Run expected = reference_run({model, kCaseBudget}, program.body(), store);
  const Reply reply = ask(program, store, expected);
  if (reply.misbehaviour) throw Misbehaviour(*reply.misbehaviour);
  const auto missing = std::size_t(std::ranges::count(reply.values, std::optional<Int>()));
  if (expected.goes_wrong() && (reply.has_complained || missing == reply.values.size()))
    return {expected.stop, {}};
  if (missing > 0 && (reply.has_complained || setup.prints_zeros))
    throw Misbehaviour(kNoStore, reply.transcript);
  Run run{Stop::none, Store(store.size(), model.unset)};
  const std::vector<Var> variables = with_values(expected.store, program.names);
  for (const std::size_t first = variables.size() - reply.values.size();
       const std::optional<Int>& value : reply.values) {
    if (value) run.store.set(variables[first + std::size_t(&value - reply.values.data())], *value);
  }
  return run;
}

}  // namespace imp
