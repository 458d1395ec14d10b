#include "harness/targets/tool.hpp"

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "harness/subject/waiting.hpp"
#include "src/support/files.hpp"
#include "src/support/process.hpp"
#include "src/support/stopwatch.hpp"
#include "src/support/text.hpp"

namespace imp {
namespace {

constexpr double kQuestionSeconds = 30;

/// `stem` is the file's path without its extension, as a word of the shell.
std::string filled_command(const Target& target, std::string_view pattern,
                           const std::string& stem) {
  std::string command;
  while (!pattern.empty()) {
    if (take_prefix(pattern, "$tool")) {
      command += target.tool;
    } else if (take_prefix(pattern, "$file")) {
      command += stem + target.language.notation.extension;
    } else if (take_prefix(pattern, "$out")) {
      command += stem;
    } else {
      command += pattern.front();
      pattern.remove_prefix(1);
    }
  }
  return command;
}

bool says_any(const std::string& text, std::initializer_list<std::string_view> phrases) {
  const std::string lower = lower_case(text);
  return std::ranges::any_of(
      phrases, [&](std::string_view phrase) { return lower.find(phrase) != std::string::npos; });
}

/// Whether a command runs the tool, or a program that the tool has made or interprets.
enum class Running : std::uint8_t { tool, program };

ToolResult run_step(const std::string& command, Running what, Wait wait,
                    const std::string& directory) {
  const Stopwatch stopwatch;
  // A tool that is stopped leaves no temporary file and no core behind.
  Process process(
      fmt::format("ulimit -c 0; export TMPDIR={}; {}", shell_quoted(directory), command));
  const Process::Event event = wait.for_end(process);
  ToolResult result{std::move(process.output), {}, {}, stopwatch.seconds()};
  if (event == Process::Event::ended && process.exit_status() == 0) return result;

  std::string said(trimmed(process.errors.empty() && what == Running::tool
                               ? abbreviated(result.output, 1500)
                               : process.errors));
  for (std::size_t at = 0; (at = said.find(directory + "/")) != std::string::npos;)
    said.erase(at, directory.size() + 1);
  if (process.has_died_of(SIGKILL) ||
      says_any(said, {"no space left on device", "cannot fork", "cannot allocate memory"}))
    throw Exhausted(
        printable(fmt::format("the machine is short of memory, processes or disk space: '{}' {} {}",
                              command, process.ending(), said)));
  if (event == Process::Event::ended) {
    const bool crashes =
        process.has_crashed() ||
        says_any(said, {"internal error", "compiler error", "segmentation fault",
                        "terminated with signal", "please submit", "exception internally"});
    const std::string_view of_tool = crashes ? kToolCrashes : kToolRefuses;
    result.failure = what == Running::tool ? of_tool : kProgramCrashes;
    result.details = "it " + process.ending();
  } else {
    result.failure = what == Running::tool ? kToolHangs : kProgramHangs;
    result.details = event == Process::Event::flooded
                         ? "it prints without end"
                         : fmt::format("it has not ended after {:.0f} s", wait.seconds);
  }
  if (!said.empty())
    result.details = printable(fmt::format("{}, and says:\n{}", result.details, said));
  return result;
}

}  // namespace

ToolResult run_tool(const Target& target, const std::string& source, ToolLimits limits) {
  const TemporaryDirectory directory;
  append_to_file(directory.path() / case_file_name(target), source);
  const auto step = [&](const std::string& pattern, Running what, double seconds) {
    return run_step(
        filled_command(target, pattern, shell_quoted((directory.path() / "case").string())), what,
        {seconds, limits.cutoff}, directory.path().string());
  };
  ToolResult built;
  if (!target.build.empty()) built = step(target.build, Running::tool, limits.build_seconds);
  built.output.clear();
  if (!built.failure.empty()) return built;
  ToolResult result = target.reader ? step(target.run, Running::tool, limits.build_seconds)
                                    : step(target.run, Running::program, limits.run_seconds);
  result.build_seconds = built.run_seconds + (target.reader ? result.run_seconds : 0);
  return result;
}

Verdict ToolResult::verdict(std::vector<Observation> sides) const {
  sides.push_back({"actual", details});
  return failure == kToolHangs || failure == kProgramHangs ? Verdict::times_out(failure, sides)
                                                           : Verdict::fails(failure, sides);
}

std::string case_file_name(const Target& target) {
  return "case" + target.language.notation.extension;
}

std::string shown_commands(const Target& target) {
  const std::string run =
      (target.run.starts_with("$out") ? "./" : "") + filled_command(target, target.run, "case");
  return target.build.empty() ? run : filled_command(target, target.build, "case") + " && " + run;
}

std::optional<std::string> missing_program(const Target& target) {
  std::vector<std::string_view> programs = split(target.needs, ' ');
  // What only the shell can take apart is left to the first run, and so is what a build may make.
  const auto add_first_word = [&](std::string_view command, std::string_view doubtful) {
    const std::string_view word = command.substr(0, command.find(' '));
    if (!word.empty() && word.find_first_of("='\"\\$~({;&|<>*") == std::string_view::npos &&
        word.find_first_of(doubtful) == std::string_view::npos)
      programs.insert(programs.begin(), word);
  };
  add_first_word(target.run, "/");
  add_first_word(target.tool, "");
  for (const std::string_view program : programs) {
    if (first_line_from("command -v " + shell_quoted(program)).empty()) return std::string(program);
  }
  return std::nullopt;
}

std::string tool_version(const Target& target, Deadline cutoff) {
  if (target.version.empty()) return {};
  Process process("exec 2>&1; " + filled_command(target, target.version, "case"));
  Wait{kQuestionSeconds, cutoff}.for_end(process);
  const std::vector<std::string_view> lines = split(process.output, '\n');
  return lines.empty() || process.exit_status() != 0 ? "" : printable(abbreviated(lines[0], 200));
}

}  // namespace imp
