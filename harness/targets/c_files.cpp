#include <algorithm>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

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

/// It writes C89, which is all that some small compilers read.
class CFile : public TargetWriter {
 public:
  explicit CFile(const Target& target)
      : TargetWriter(target),
        type_(target.type),
        model_(target.model),
        stores_results_(!target.reader) {}

  void function(const std::string& name, const TargetTrial& trial) {
    std::vector<std::string> parameters;
    for (const Var x : trial.arguments())
      parameters.push_back(fmt::format("{} {}", type_, argument_name(trial, x)));
    line(fmt::format("void {}({}) {{", name,
                     parameters.empty() ? "void" : joined(parameters, ", ")));
    const Names& names = trial.program.names;
    for (const Var x : names.all()) declare(trial, x);
    for (const Var x : names.all()) start(trial, x);
    body(trial);
    for (const Var x : names.all()) {
      if (stores_results_) line(fmt::format("out[{}] = {};", index(x), target_name(names, x)), 1);
    }
    line("}");
  }

  [[nodiscard]] std::string parameter_types(std::size_t count) const {
    return numbered(count, type_, "void");
  }

 private:
  static std::string argument_name(const TargetTrial& trial, Var x) {
    return target_name(trial.program.names, x) + (trial[x].is_parameter() ? "" : "_in");
  }

  [[nodiscard]] std::string first_value(const TargetTrial& trial, Var x) const {
    return trial[x].is_constant ? literal(trial.calls[0].start[x]) : argument_name(trial, x);
  }

  [[nodiscard]] std::string_view type_of(Width width) const {
    switch (width) {
      case Width::full: return type_;
      case Width::signed_char: return "signed char";
      case Width::unsigned_char: return "unsigned char";
    }
    no_such_case();
  }

  void declare(const TargetTrial& trial, Var x) {
    if (trial[x].is_parameter()) return;
    const std::string variable =
        fmt::format("{} {}", type_of(trial[x].width), target_name(trial.program.names, x));
    line(trial[x].is_static ? fmt::format("static {};", variable)
                            : fmt::format("{} = {};", variable, first_value(trial, x)),
         1);
  }

  void start(const TargetTrial& trial, Var x) {
    const std::string name = target_name(trial.program.names, x);
    if (trial[x].is_static) line(fmt::format("{} = {};", name, first_value(trial, x)), 1);
    for (const auto& [end, beyond] :
         {std::pair{trial[x].range.low, '<'}, {trial[x].range.high, '>'}}) {
      if (end.is_finite() && model_.contains(end.value()))
        line(fmt::format("if ({} {} {}) return;", name, beyond, literal(end.value())), 1);
    }
  }

  std::string type_;
  Model model_;
  bool stores_results_;
};

void end_main(CFile& file, const Target& target) {
  if (!target.finish.empty()) file.line(target.finish, 1);
  file.put("  return 0;\n}\n");
}

/// A row of `plan` is a function's number, its counts of arguments and of results, then the
/// arguments. Calls through a table hide their arguments, and keep `main` quick to compile.
constexpr std::string_view kCDriver = R"(void show({type} value) {{
  int shift;
  putchar(' '); putchar('0'); putchar('x');
  for (shift = {top}; shift >= 0; shift -= 4)
    putchar("0123456789abcdef"[(int)((unsigned {type})value >> shift) & 15]);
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
  CFile file(target);
  std::size_t most = 1;
  for (const TargetTrial& trial : trials) most = std::max(most, trial.declarations.size());
  file.put(fmt::format("#include <stdio.h>\n{}{} out[{}];\n", target.prelude, target.type, most));
  std::set<std::size_t> arities;
  std::string plan;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    const TargetTrial& trial = trials[i];
    file.function(fmt::format("test{}", i), trial);
    const std::size_t arity = trial.arguments().size();
    arities.insert(arity);
    for (const Call& call : trial.calls)
      plan += fmt::format("  {}, {}, {}, {}{}\n", i, arity, trial.declarations.size(),
                          file.arguments(trial, call), arity > 0 ? "," : "");
  }
  file.line("typedef void (*any_test)(void);");
  file.line(fmt::format("any_test volatile tests[] = {{{}}};",
                        numbered(trials.size(), "\n  (any_test)test{}")));
  file.line(fmt::format("const {} plan[] = {{\n{}  -1}};", target.type, plan));
  std::string dispatch;
  // SDCC loses a pointer that is cast to its own type.
  if (arities.erase(0) > 0) dispatch = "    if (row[1] == 0) chosen();\n";
  for (const std::size_t arity : arities)
    dispatch += fmt::format("    if (row[1] == {}) ((void (*)({}))chosen)({});\n", arity,
                            file.parameter_types(arity), numbered(arity, "in[{}]"));
  file.put(fmt::format(kCDriver, fmt::arg("type", target.type),
                       fmt::arg("top", target.model.width() - 4), fmt::arg("dispatch", dispatch),
                       fmt::arg("flush", target.flush)));
  end_main(file, target);
  return file.finish().text;
}

std::string c_reproducer(const Target& target, const TargetTrial& trial) {
  CFile file(target);
  const std::size_t count = trial.declarations.size();
  file.put(fmt::format("#include <stdio.h>\n{}{} out[{}];\n", target.prelude, target.type,
                       std::max<std::size_t>(count, 1)));
  file.function("test", trial);
  if (target.inlines)
    file.line(fmt::format("void (*volatile call)({}) = test;",
                          file.parameter_types(trial.arguments().size())));
  file.line("int main(void) {");
  file.line(fmt::format("{}({});", target.inlines ? "call" : "test",
                        file.arguments(trial, trial.calls[0])),
            1);
  std::string format(kResultMark);
  for (std::size_t i = 0; i < count; ++i) format += " " + target.format;
  file.line(fmt::format(R"(printf("{}\n"{}{});)", format, count > 0 ? ", " : "",
                        numbered(count, "out[{}]")),
            1);
  end_main(file, target);
  return file.finish().text;
}

Listing c_for_analyser(const Target& target, std::span<const TargetTrial> trials) {
  // Eva follows calls from `main`. Cppcheck takes each function by itself.
  const bool is_eva = target.reader == ClaimReader::eva;
  CFile file(target);
  file.probe = is_eva ? "Frama_C_show_each" : "use";
  file.put(target.prelude);
  file.line(fmt::format(fmt::runtime(is_eva ? "volatile {} any;" : "void use({});"), target.type));
  const auto name = [&](std::size_t i) {
    return trials.size() == 1 ? "test" : fmt::format("test{}", i);
  };
  for (std::size_t i = 0; i < trials.size(); ++i) file.function(name(i), trials[i]);
  if (!is_eva) return file.finish();
  file.line("int main(void) {");
  for (std::size_t i = 0; i < trials.size(); ++i)
    file.line(
        fmt::format("if (any) {}({});", name(i), numbered(trials[i].arguments().size(), "any")), 1);
  end_main(file, target);
  return file.finish();
}

std::string c_witness(const Target& target, const TargetTrial& trial, const Call& call,
                      Term watched) {
  CFile file(target);
  file.probe = "(void)";
  file.watched = watched;
  file.line("#include <stdio.h>");
  file.line(fmt::format(R"({0} seen({0} value) {{ printf("{1} {2}\n", value); return value; }})",
                        target.type, kResultMark, target.format));
  file.function("test", trial);
  file.line(fmt::format("int main(void) {{ test({}); return 0; }}", file.arguments(trial, call)));
  return file.finish().text;
}

}  // namespace imp
