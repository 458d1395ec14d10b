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

std::string program_file(const Notation& notation, const Program& program, const Store& store,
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

  std::vector<std::string> parts = {fill(notation.prologue, "names", joined(names, ", "))};
  for (const std::string& name : names) parts.push_back(fill(notation.declare, "name", name));
  parts.push_back(fill(notation.opening, "names", joined(names, ", ")));
  const Style style{&notation,
                    notation.lines == Lines::indented ? Layout::indented : Layout::one_line,
                    notation.brackets};
  const Com body = erase(whole.tree, program.body());
  if (notation.lines == Lines::per_statement) {
    add_statements(body, statements);
    for (const Term statement : statements)
      parts.push_back(Printer().print(statement, whole, style));
  } else {
    statements.push_back(body);
    parts.push_back(Printer().print(whole.tree.sequence(statements), whole, style));
  }
  const std::string& separator = notation[Op::seq];
  const std::string& show = notation.result.empty() ? notation.show : notation.result;
  const std::size_t count =
      notation.result.empty() ? shown.size() : std::min<std::size_t>(1, shown.size());
  for (const Var x : shown.last(show.empty() ? 0 : count)) {
    // A pattern may bring a separator of its own.
    if (notation.lines != Lines::per_statement && !parts.back().ends_with(separator) &&
        !show.starts_with(separator))
      parts.back() += separator;
    parts.push_back(fill(show, "name", whole.names[x]));
  }
  parts.push_back(fill(notation.epilogue, "names", joined(names, ", ")));
  std::erase(parts, "");
  std::string text = joined(parts, "\n");
  if (notation.lines == Lines::one) std::ranges::replace(text, '\n', ' ');
  return (notation.spacing == Spacing::everywhere ? spaced_out(text) : text) + "\n";
}

}  // namespace imp
