#include <algorithm>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/targets/c_function.hpp"
#include "harness/targets/files.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

/// `pattern` with each number below `count`, and commas between them.
std::string numbered(std::size_t count, const std::string& pattern, std::string_view none = "") {
  std::vector<std::string> parts;
  parts.reserve(count);
  for (std::size_t i = 0; i < count; ++i) parts.push_back(fmt::format(fmt::runtime(pattern), i));
  return count == 0 ? std::string(none) : joined(parts, ", ");
}

std::string parameter_types(const Target& target, std::size_t count) {
  return numbered(count, target.type, "void");
}

std::string opening(const Target& target, std::size_t results) {
  return fmt::format("#include <stdio.h>\n{}{} out[{}];\n", target.prelude, target.type,
                     std::max<std::size_t>(results, 1));
}

/// A row of `plan` is a function's number, its counts of arguments and of results, then the
/// arguments. Calls through a table hide their arguments, and keep `main` quick to compile.
constexpr std::string_view kCDriver = R"(void show({type} value) {{
  int shift;
  putchar(' '); putchar('0'); putchar('x');
  for (shift = {top}; shift >= 0; shift -= 4)
    putchar("0123456789abcdef"[(int)(({unsigned})value >> shift) & 15]);
}}
int main(void) {{
  const {type} *row;
  int result;
  for (row = plan; row[0] >= 0; row += 3 + (int)row[1]) {{
    void (*chosen)(void) = tests[(int)row[0]];
    const {type} *in = row + 3;
{dispatch}    putchar('='); putchar('>');
    for (result = 0; result < row[2]; result++) show(out[result]);
    putchar('\n');
    {flush}
  }}
)";

}  // namespace

std::string c_batch(const Target& target, std::span<const TargetTrial> trials) {
  std::size_t most = 0;
  std::set<std::size_t> arities;
  std::string text;
  std::string plan;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const TargetTrial& trial = trials[i];
    const std::size_t arity = trial.arguments().size();
    const std::size_t results = trial.program.names.size();
    text += CFunction(target, trial, fmt::format("test{}", i)).text();
    most = std::max(most, results);
    arities.insert(arity);
    for (const Call& call : trial.calls)
      plan += fmt::format("  {}, {}, {}, {}{}\n", i, arity, results,
                          arguments_text(target, trial, call), arity > 0 ? "," : "");
  }
  text += fmt::format("typedef void (*any_test)(void);\nany_test volatile tests[] = {{{}}};\n",
                      numbered(trials.size(), "\n  (any_test)test{}"));
  text += fmt::format("const {} plan[] = {{\n{}  -1}};\n", target.type, plan);
  std::string dispatch;
  // SDCC loses a pointer that is cast to its own type.
  if (arities.erase(0) > 0) dispatch = "    if (row[1] == 0) chosen();\n";
  for (const std::size_t arity : arities)
    dispatch += fmt::format("    if (row[1] == {}) ((void (*)({}))chosen)({});\n", arity,
                            parameter_types(target, arity), numbered(arity, "in[{}]"));
  const IntegerType bits = unsigned_of(target.types.resolved(IntegerType::plain));
  text += fmt::format(kCDriver, fmt::arg("type", target.type),
                      fmt::arg("unsigned", target.types.spelling(bits)),
                      fmt::arg("top", target.model.width() - 4), fmt::arg("dispatch", dispatch),
                      fmt::arg("flush", target.flush));
  return opening(target, most) + text + c_end_of_main(target);
}

std::string c_reproducer(const Target& target, const TargetTrial& trial) {
  const std::size_t count = trial.program.names.size();
  std::string text = opening(target, count) + CFunction(target, trial, "test").text();
  if (target.inlines)
    text += fmt::format("void (*volatile call)({}) = test;\n",
                        parameter_types(target, trial.arguments().size()));
  std::string format(kResultMark);
  for (std::size_t i = 0; i < count; ++i) format += " " + c_format(target);
  text +=
      fmt::format("int main(void) {{\n  {}({});\n  printf(\"{}\\n\"{}{});\n",
                  target.inlines ? "call" : "test", arguments_text(target, trial, trial.calls[0]),
                  format, count > 0 ? ", " : "", numbered(count, "out[{}]"));
  return text + c_end_of_main(target);
}

std::string c_sizes(const Target& target, std::span<const std::string> types) {
  std::string text = opening(target, 1) + "int main(void) {\n  putchar('='); putchar('>');\n";
  for (const std::string& type : types)
    text += fmt::format("  putchar(' '); putchar('0' + (int)sizeof({}));\n", type);
  return text + "  putchar('\\n');\n" + c_end_of_main(target);
}

std::string c_format(const Target& target) {
  const IntegerType type = target.types.resolved(IntegerType::plain);
  if (type == IntegerType::long_long) return target.format.value_or("%lld");
  return target.format.value_or(type == IntegerType::long_ ? "%ld" : "%d");
}

std::string c_end_of_main(const Target& target) {
  return (target.finish.empty() ? "" : "  " + target.finish + "\n") + "  return 0;\n}\n";
}

}  // namespace imp
