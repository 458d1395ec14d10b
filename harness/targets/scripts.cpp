#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "harness/targets/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// The fixed parts of a script, as patterns for `fmt`.
struct ScriptPatterns {
  std::string_view
      driver;  // Defines `check`, given the number of rounds and the format of a value.
  std::string_view opening;   // Of a function, given its parameters.
  std::string_view constant;  // Given a variable and its value.
  std::string_view closing;   // Given the variables, and the list of calls.
  std::string_view list;
};

constexpr ScriptPatterns kLuaPatterns = {R"(local unpack = table.unpack or unpack
local function check(test, calls)
  for round = 1, {0} do
    for _, arguments in ipairs(calls) do
      local out = test(unpack(arguments))
      if round == 1 or round == {0} then
        io.write("=>")
        for _, value in ipairs(out) do io.write(string.format(" {1}", value)) end
        io.write("\n")
        io.flush()
      end
    end
  end
end
)",
                                         "function test({})", "local {} = {}",
                                         "  return {{{}}}\nend\ncheck(test, {})", "{{{}}}"};

constexpr ScriptPatterns kJavaScriptPatterns = {R"(function check(test, calls) {{
  for (let round = 1; round <= {0}; round++) {{
    for (const values of calls) {{
      const out = test(...values);
      if (round === 1 || round === {0}) console.log("=> " + out.map(String).join(" "));
    }}
  }}
}}
)",
                                                "check(function ({}) {{", "let {} = {};",
                                                "  return [{}];\n}}, {});", "[{}]"};

constexpr ScriptPatterns kPythonPatterns = {R"(def check(test, calls):
  for turn in range(1, {0} + 1):
    for arguments in calls:
      out = test(*arguments)
      if turn in (1, {0}):
        print("=>", *out, flush=True)
)",
                                            "def test({}):", "{} = {}",
                                            "  return [{}]\ncheck(test, {})", "[{}]"};

const ScriptPatterns& patterns_of(Language language) {
  switch (language) {
    case Language::lua: return kLuaPatterns;
    case Language::javascript: return kJavaScriptPatterns;
    case Language::python: return kPythonPatterns;
    case Language::c: break;
  }
  no_such_case();
}

}  // namespace

std::string script(const Target& target, std::span<const TargetTrial> trials) {
  const ScriptPatterns& patterns = patterns_of(target.language);
  const auto filled = [](std::string_view pattern, const auto&... values) {
    return fmt::format(fmt::runtime(pattern), values...);
  };
  TargetWriter file(target);
  file.put(target.prelude + filled(patterns.driver, target.rounds, target.format));
  for (const TargetTrial& trial : trials) {
    const Names& names = trial.program.names;
    std::vector<std::string> parameters;
    for (const Var x : trial.arguments()) parameters.push_back(target_name(names, x));
    file.line(filled(patterns.opening, joined(parameters, ", ")));
    std::vector<std::string> variables;
    for (const Var x : names.all()) {
      variables.push_back(target_name(names, x));
      if (trial[x].is_constant)
        file.line(
            filled(patterns.constant, variables.back(), file.literal(trial.calls[0].start[x])), 1);
    }
    file.body(trial);
    std::vector<std::string> calls;
    calls.reserve(trial.calls.size());
    for (const Call& call : trial.calls)
      calls.push_back(filled(patterns.list, file.arguments(trial, call)));
    file.line(filled(patterns.closing, joined(variables, ", "),
                     filled(patterns.list, joined(calls, ", "))));
  }
  if (!target.finish.empty()) file.line(target.finish);
  return file.finish().text;
}

}  // namespace imp
