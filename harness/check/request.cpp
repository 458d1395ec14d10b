#include "harness/check/request.hpp"

#include <tuple>

#include <fmt/format.h>

#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {

std::string command_for_case(const CheckRequest& request, const Property& property,
                             Constructs without) {
  std::string command = request.command.flags(without) + request.command.files;
  if (const auto& known = request.saved.known_directory)
    command += " --known " + shell_quoted(known->string());
  return fmt::format("{} --property {} --seed {} --case \a", command, property.id,
                     request.options.seed);
}

std::string command_for_file(const CheckRequest& request, const std::string& path) {
  return request.command.flags({}) + file_argument(path);
}

std::string command_for_saved(const CheckRequest& request, const Counterexample& found) {
  if (!found.saved_as.empty()) return request.command.of_file(request, found.saved_as);
  std::string command = "printf '%s\\n'";
  for (const std::string_view line : split(found.saved_case, '\n'))
    command += " " + shell_quoted(line);
  return command + " | " + request.command.of_file(request, "-");
}

std::string command_for_check(const CheckRequest& request) {
  const auto& [options, saved] = std::tie(request.options, request.saved);
  std::string command = request.command.flags({}) + request.command.files;
  for (const Regression& regression : saved.regressions) {
    if (saved.only_replays) command += file_argument(regression.path);
  }
  if (request.kind == PropertyKind::self) command += " --self";
  for (const std::string& pattern : request.patterns)
    command += " --property " + shell_quoted(pattern);
  command += fmt::format(" --seed {}", options.seed);
  if (options.cases) command += fmt::format(" --cases {}", *options.cases);
  if (saved.known_directory) command += " --known " + shell_quoted(saved.known_directory->string());
  if (saved.corpus) command += " --corpus " + shell_quoted(saved.corpus->string());
  if (options.only_case) command += fmt::format(" --case {}", *options.only_case);
  if (options.seconds) command += fmt::format(" --time {}s", *options.seconds);
  return command;
}

}  // namespace imp
