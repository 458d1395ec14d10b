#include "harness/subject/interpreter.hpp"

#include <algorithm>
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

/// An uncaught exception in C++ aborts, and the processor signals a zero divisor. Both are errors
/// that were reported, where any other signal is a crash. So is a bad access that ASan reports.
bool is_crash(const Process& process, bool should_go_wrong) {
  const bool has_thrown = process.has_died_of(SIGABRT) &&
                          (should_go_wrong || process.errors.find("terminat") != std::string::npos);
  if (!should_go_wrong && process.errors.find("SUMMARY: AddressSanitizer") != std::string::npos &&
      process.errors.find("leaked") == std::string::npos)
    return true;
  return process.has_crashed() && !has_thrown && !(should_go_wrong && process.has_died_of(SIGFPE));
}

std::string most_telling_line(const Process& process) {
  const std::string all = process.errors + "\n" + process.output;
  std::vector<std::string_view> lines = split(all, '\n');
  std::erase_if(lines, [](std::string_view line) {
    return line.starts_with("throw ") || line.starts_with("raise ") ||
           line.find(" throw ") != std::string_view::npos;
  });
  const auto found =
      std::ranges::find_if(lines, [](std::string_view line) { return speaks_of_error(line); });
  if (found != lines.end()) return std::string(*found);
  return lines.empty() ? "nothing" : std::string(lines.front());
}

}  // namespace

Reply OutsideInterpreter::ask_for(const Program& program, const Store& store,
                                  std::span<const Var> shown, const Run& expected, Wait wait) {
  const bool shows_one = !setup.notation.result.empty() && !shown.empty();
  return submit(program_file(setup.notation, program, store, shown), program.names,
                shows_one ? shown.last(1) : shown, expected, wait);
}

Reply OutsideInterpreter::submit(std::string source, const Names& all, std::span<const Var> shown,
                                 const Run& expected, Wait wait) {
  const Notation& notation = setup.notation;
  Reply reply{std::move(source)};
  reply.values.resize(shown.size());
  const std::filesystem::path file = directory_.path() / ("case" + notation.extension);
  replace_file(file, reply.source);
  const Stopwatch stopwatch;
  Process process(setup.launch(setup.command, file));
  const Process::Event event = wait.for_end(process);
  if (event == Process::Event::ended) pace.note_answer(stopwatch.seconds());
  reply.output = trimmed(process.output);
  reply.complaint = printable(abbreviated(most_telling_line(process), 160));
  reply.ending = Ending(process, file.string());
  reply.has_complained = reply.ending.complains(setup.usual);
  reply.reports_error = reply.ending.reports_error(setup.usual);
  reply.transcript =
      with_errors(fmt::format("{}, having printed {}", process.ending(),
                              reply.output.empty() ? "nothing" : abbreviated(reply.output, 400)),
                  process);
  if (event != Process::Event::ended || is_crash(process, expected.goes_wrong())) {
    reply.error = error_of(event, process, wait.seconds);
    reply.transcript = reply.error->what();
    return reply;
  }
  std::vector<std::string> names;
  names.reserve(shown.size());
  for (const Var x : shown) names.push_back(all[x]);
  try {
    reply.values = setup.prints_names && notation.output.empty()
                       ? read_named_values(reply.output, names)
                       : read_printed_store(reply.output, names, notation.output);
  } catch (const InputError& error) {
    if (!reply.has_complained)
      reply.error = {"the subject prints what is no integer",
                     fmt::format("{}\n{}", reply.transcript, error.what())};
  }
  return reply;
}

Reply OutsideInterpreter::ask(const Program& program, const Store& store, const Run& expected,
                              Wait wait) {
  // Printing a variable that has no value would be an error of our making.
  std::vector<Var> variables = with_values(expected.store, program.names);
  if (setup.notation.result.empty() || variables.size() < 2 || expected.goes_wrong())
    return ask_for(program, store, variables, expected, wait);
  std::vector<std::optional<Int>> values(variables.size());
  std::optional<Reply> telling;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    std::swap(variables[i], variables.back());
    Reply reply = ask_for(program, store, variables, expected, wait);
    std::swap(variables[i], variables.back());
    values[i] = reply.values[0];
    if (!telling && (values[i] != expected.store[variables[i]] || reply.reports_error ||
                     i + 1 == variables.size()))
      telling = std::move(reply);
    if (!values[i]) break;
  }
  Reply reply = std::move(telling).value_or(Reply());
  reply.values = std::move(values);
  return reply;
}

Run OutsideInterpreter::run(Model model, const Program& program, const Store& store,
                            Timeout timeout) {
  const Run expected = reference_run({model, kCaseBudget}, program.body(), store);
  const Reply reply =
      ask(program, store, expected, pace.for_case(timeout, load_of(program, expected.iterations)));
  if (reply.error) throw SubjectError(*reply.error);
  const auto missing = std::size_t(std::ranges::count(reply.values, std::optional<Int>()));
  if (expected.goes_wrong() && (reply.has_complained || missing == reply.values.size()))
    return {expected.stop, {}};
  if (missing > 0 && (reply.has_complained || setup.prints_zeros))
    throw SubjectError(kNoStore, reply.transcript);
  Run run{Stop::none, Store(store.size(), model.unset)};
  const std::vector<Var> variables = with_values(expected.store, program.names);
  for (const std::size_t first = variables.size() - reply.values.size();
       const std::optional<Int>& value : reply.values) {
    if (value) run.store.set(variables[first + std::size_t(&value - reply.values.data())], *value);
  }
  // The numbers in a message, such as a line and a column, are no result.
  if (reply.reports_error || (reply.has_complained && run.store != expected.store))
    throw SubjectError(kFalseError, reply.transcript);
  return run;
}

}  // namespace imp
