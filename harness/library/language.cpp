#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

#include "harness/library/convert.hpp"
#include "src/syntax/print/printer.hpp"
#include "src/syntax/read/parser.hpp"

namespace impcheck {
namespace {

imp::Program program_of(const Term& command) {
  imp::Program program;
  program.set_body(imp::read_command(imp::from_public(command), program));
  return program;
}

}  // namespace

bool operator==(const Term& a, const Term& b) {
  return a.op == b.op && a.name == b.name && a.value == b.value && a.children == b.children;
}

Term parse(std::string_view text) {
  const imp::Program program = imp::parse(text);
  return imp::to_public(program.body(), program.names);
}

std::string to_text(const Term& command) { return imp::to_line(program_of(command)); }

Run run(const Term& command, const Store& store, Model model) {
  imp::Program program = program_of(command);
  for (const auto& [name, value] : store) program.names.intern(name);
  const imp::Model values = imp::from_public(model);
  const imp::Run result = imp::reference_run({values, imp::kCaseBudget}, program.body(),
                                             imp::from_public(store, program.names, values.unset));
  return {imp::to_public(result.outcome()),
          result.terminates() ? imp::to_public(result.store, program.names) : Store()};
}

}  // namespace impcheck
