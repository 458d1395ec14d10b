#include "harness/subject/program_file.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

#include "src/core/walk.hpp"
#include "src/support/text.hpp"
#include "src/syntax/print/printer.hpp"

namespace imp {
namespace {

std::string spaced_out(std::string_view text) {
  constexpr std::string_view kMarks = "(){};,";
  std::string result;
  for (const char c : text) {
    const char last = result.empty() ? ' ' : result.back();
    const bool is_boundary =
        kMarks.find(c) != std::string_view::npos || kMarks.find(last) != std::string_view::npos;
    if (is_boundary && last != ' ' && last != '\n' && c != ' ' && c != '\n' &&
        (c != ';' || last != ';'))
      result += ' ';
    result += c;
  }
  return result;
}

void add_statements(Com c, std::vector<Term>& into) {
  for (const Com s : Statements{c}) {
    if (s.is(Op::seq)) {
      add_statements(s, into);
    } else {
      into.push_back(s);
    }
  }
}

std::string finished(const Notation& notation, std::string text) {
  if (notation.lines == Lines::one) std::ranges::replace(text, '\n', ' ');
  return notation.spacing == Spacing::everywhere ? spaced_out(text) : text;
}

/// What follows the program to print the variables. A pattern may bring a separator of its own.
std::string shows(const Notation& notation, const Program& whole, std::span<const Var> shown) {
  const std::string& separator = notation[Op::seq];
  const std::string& show = notation.result.empty() ? notation.show : notation.result;
  if (show.empty() || shown.empty()) return {};
  std::string last = Printer().print(statement_list(whole.body()).back(), whole, {&notation});
  std::string text;
  for (const Var x : notation.result.empty() ? shown : shown.last(1)) {
    if (notation.lines != Lines::per_statement && !last.ends_with(separator) &&
        !show.starts_with(separator))
      text += separator;
    last = fill(show, "name", whole.names[x]);
    text += "\n" + last;
  }
  return text;
}

}  // namespace

std::string upper_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = char(std::toupper(static_cast<unsigned char>(c)));
  return result;
}

std::vector<Var> with_values(const Store& store, const Names& names) {
  std::vector<std::pair<std::string, Var>> named;
  for (const Var x : store.all()) {
    if (store.has(x)) named.emplace_back(names[x], x);
  }
  std::ranges::sort(named);
  std::vector<Var> variables;
  variables.reserve(named.size());
  for (const auto& [name, x] : named) variables.push_back(x);
  return variables;
}

Frame frame_of(const Notation& notation, const Program& program, const Store& store,
               std::span<const Var> shown) {
  Program whole;
  for (const Var x : program.names.all()) {
    std::string name =
        notation.letters == Letters::upper ? upper_case(program.names[x]) : program.names[x];
    while (whole.names.find(name)) name += 'Q';
    whole.names.intern(name);
  }
  std::vector<Term> statements;
  for (const Var x : with_values(store, program.names))
    statements.push_back(whole.tree.assign(x, whole.tree.num(store[x])));
  Store declared = store;
  for (const Var x : shown) declared.set(x, 0);
  std::vector<std::string> names;
  for (const Var x : with_values(declared, program.names)) names.push_back(whole.names[x]);

  statements.push_back(erase(whole.tree, program.body()));
  whole.set_body(whole.tree.sequence(statements));

  std::string before;
  const auto add_line = [&](const std::string& line) { before += line.empty() ? "" : line + "\n"; };
  add_line(fill(notation.prologue, "names", joined(names, ", ")));
  for (const std::string& name : names) add_line(fill(notation.declare, "name", name));
  add_line(fill(notation.opening, "names", joined(names, ", ")));
  std::string after = shows(notation, whole, shown);
  if (!notation.epilogue.empty())
    after += "\n" + fill(notation.epilogue, "names", joined(names, ", "));
  if (notation.spacing == Spacing::everywhere && after.starts_with(';')) after.insert(0, " ");
  return {std::move(whole), finished(notation, before), finished(notation, after)};
}

std::string program_file(const Notation& notation, const Program& program, const Store& store,
                         std::span<const Var> shown) {
  const Frame frame = frame_of(notation, program, store, shown);
  const Style style{&notation,
                    notation.lines == Lines::indented ? Layout::indented : Layout::one_line,
                    notation.brackets};
  std::vector<Term> statements;
  if (notation.lines == Lines::per_statement) {
    add_statements(frame.program.body(), statements);
  } else {
    statements = {frame.program.body()};
  }
  std::vector<std::string> lines;
  lines.reserve(statements.size());
  for (const Term statement : statements)
    lines.push_back(Printer().print(statement, frame.program, style));
  std::erase(lines, "");
  return finished(notation, frame.before + joined(lines, "\n") + frame.after) + "\n";
}

}  // namespace imp
