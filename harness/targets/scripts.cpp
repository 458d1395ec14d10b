#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "harness/targets/files.hpp"
#include "harness/targets/writer.hpp"

namespace imp {
namespace {

using TextLines = std::vector<std::string>;

constexpr std::pair<std::string_view, std::string_view> kDollar = {"$", "$"};

/// `calls` gains those of this function, for the footer.
std::string function_text(const Target& target, const TargetTrial& trial, const std::string& name,
                          std::string_view format, TextLines& calls) {
  const Language& language = target.language;
  TrialWriter writer(target, trial);
  TextLines parameters;
  for (const Var x : trial.arguments())
    parameters.push_back(with_holes(
        language.parameter, {{"name", writer.argument_name(x)}, {"type", target.type}, kDollar}));
  TextLines locals;
  TextLines starts;
  TextLines variables;
  TextLines reports;
  for (const Var x : trial.program.names.all()) {
    const auto about = [&](const std::string& pattern) {
      return with_holes(pattern, {{"name", target_name(trial.program.names, x)},
                                  {"type", type_text(target, trial[x].type)},
                                  {"value", writer.first_value(x)},
                                  {"format", format},
                                  kDollar});
    };
    variables.push_back(about(language.notation[Op::var]));
    reports.push_back(about(language.report));
    if (trial[x].is_parameter()) continue;
    locals.push_back(about(language.local));
    starts.push_back(about(language.start));
  }
  TextLines own_calls;
  for (const Call& call : trial.calls)
    own_calls.push_back(with_holes(
        language.call,
        {{"function", name}, {"arguments", arguments_text(target, trial, call)}, kDollar}));
  calls.insert(calls.end(), own_calls.begin(), own_calls.end());
  return with_holes(language.function,
                    {{"function", name},
                     {"parameters", joined(parameters, language.parameter_separator + " ")},
                     {"locals", joined(locals, "\n")},
                     {"starts", joined(starts, "\n")},
                     {"body", writer.body()},
                     {"variables", joined(variables, language.comma + " ")},
                     {"reports", joined(reports, "\n")},
                     {"calls", joined(own_calls, "\n")},
                     {"rounds", std::to_string(target.rounds)},
                     {"format", format},
                     {"type", target.type},
                     kDollar});
}

}  // namespace

std::string script(const Target& target, std::span<const TargetTrial> trials) {
  const Language& language = target.language;
  const std::string rounds = std::to_string(target.rounds);
  const std::string format = target.format.value_or("%d");
  TextLines parts = {
      target.prelude,
      with_holes(language.header,
                 {{"rounds", rounds}, {"format", format}, {"type", target.type}, kDollar})};
  TextLines calls;
  for (std::size_t i = 0; i < trials.size(); ++i)
    parts.push_back(function_text(
        target, trials[i], trials.size() == 1 ? "test" : fmt::format("test{}", i), format, calls));
  parts.push_back(
      with_holes(language.footer, {{"calls", joined(calls, "\n")}, {"rounds", rounds}, kDollar}));
  parts.push_back(target.finish);
  return without_blank_lines(joined(parts, "\n"));
}

}  // namespace imp
