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

/// In alphabetical order, so that bare numbers read alike whether they come sorted or as assigned.
std::vector<Var> with_values(const Store& store, const Names& names) {
  std::vector<Var> variables;
  for (const Var x : store.all()) {
    if (store.has(x)) variables.push_back(x);
  }
  std::ranges::sort(variables, {}, [&](Var x) { return names[x]; });
  return variables;
}

}  // namespace

std::string OutsideInterpreter::file_text(const Program& program, const Store& store,
                                          std::span<const std::string> shown) const {
  const Notation& notation = setup_.notation;
  const auto line = [](const std::string& text) { return text.empty() ? text : text + "\n"; };
  std::string text;
  std::vector<std::string> declared;
  Program whole;
  whole.names = program.names;
  std::vector<Term> statements;
  for (const Var x : with_values(store, program.names)) {
    text += line(fill(notation.declare, "name", declared.emplace_back(program.names[x])));
    statements.push_back(whole.tree.assign(x, whole.tree.num(store[x])));
  }
  statements.push_back(erase(whole.tree, program.body()));
  whole.set_body(whole.tree.sequence(statements));
  text += line(Printer().print(whole, {.notation = &notation, .brackets = setup_.brackets}));
  for (const std::string& name : shown) text += line(fill(notation.show, "name", name));
  const std::string names = joined(declared, ", ");
  return line(fill(notation.prologue, "names", names)) + text +
         line(fill(notation.epilogue, "names", names));
}

std::string OutsideInterpreter::source(Model model, const Program& program,
                                       const Store& store) const {
  std::vector<std::string> shown;
  for (const Var x :
       with_values(reference_run({model, kCaseBudget}, program.body(), store).store, program.names))
    shown.push_back(program.names[x]);
  return file_text(program, store, shown);
}

Run OutsideInterpreter::run(Model model, const Program& program, const Store& store) {
  // Printing a variable that has no value would be an error of our making.
  const Run expected = reference_run({model, kCaseBudget}, program.body(), store);
  const std::vector<Var> variables = with_values(expected.store, program.names);
  std::vector<std::string> shown;
  shown.reserve(variables.size());
  for (const Var x : variables) shown.push_back(program.names[x]);
  const std::filesystem::path file = directory_.path() / ("case" + setup_.notation.extension);
  const std::string text = file_text(program, store, shown);
  replace_file(file, text);
  timeout.expect(program, expected.iterations);
  const Stopwatch stopwatch;
  Process process(with_file(setup_.command, file));
  const Process::Event event = process.await_end(timeout.seconds());
  if (event != Process::Event::ended) throw misbehaviour_of(event, process, timeout.seconds());
  timeout.note_answer(stopwatch.seconds());
  has_complained = process.exit_status() != 0 || speaks_of_error(process.output) ||
                   speaks_of_error(process.errors);
  const std::string_view output = trimmed(process.output);
  transcript = with_errors(
      fmt::format("reads\n{}and {}, having printed {}", indented(abbreviated(text, 1000), "  "),
                  process.ending(), output.empty() ? "nothing" : abbreviated(output, 400)),
      process);
  complaint = printable(abbreviated(most_telling_line(process), 160));
  if (is_crash(process, expected.goes_wrong())) throw misbehaviour_of(event, process, 0);
  if (expected.goes_wrong() && has_complained) return {expected.stop, {}};

  std::vector<std::optional<Int>> values;
  try {
    values = read_printed_store(output, shown);
  } catch (const InputError& error) {
    throw Misbehaviour("the subject prints what is no integer",
                       fmt::format("{}\n{}", transcript, error.what()));
  }
  const auto missing = std::size_t(std::ranges::count(values, std::optional<Int>()));
  if (expected.goes_wrong() && missing == values.size()) return {expected.stop, {}};
  if (missing > 0 && has_complained)
    throw Misbehaviour("the subject gives no final store", transcript);
  Run run{Stop::none, Store(store.size(), model.unset)};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (const std::optional<Int>& value = values[i]) run.store.set(variables[i], *value);
  }
  return run;
}

}  // namespace imp
