#pragma once

// Runs, step by step, as lines of text.

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "properties/toolchain.hpp"

namespace imp {

using LineSink = std::function<void(const std::string&)>;

// Past these sizes, one last line says that the rest is left out.
constexpr std::size_t kMaxTraceBytes = std::size_t{64} << 20U;
constexpr std::size_t kMaxPrintedBytes = std::size_t{4} << 20U;

void trace_reductions(const Setting& setting, const Program& program, const Store& start,
                      const LineSink& sink);
void trace_transitions(const Setting& setting, const Program& program, const Store& start,
                       const LineSink& sink);
/// Who follows the commands that only observe a run.
struct Observers {
  /// Given the line of each `print`.
  LineSink printed;
  /// The strings to show with those lines.
  std::map<NodeId, std::string> captions;
  /// Given each `assert` the first time that it is false.
  std::function<void(Com assertion, const Store&)> refuted;
};

/// Follows the run that gave `result` once more. Says whether it did so to the end: a very long
/// run is left early, unless it terminates and has something to print.
bool observe(const Setting& setting, const Program& program, const Store& start, const Run& result,
             const Observers& observers);

/// Where a run went wrong.
struct Culprit {
  std::uint32_t line;
  Term term;  // The smallest expression that has no value, or an assignment that cannot be made.
};

/// `result` went wrong.
std::optional<Culprit> find_culprit(const Setting& setting, const Program& program,
                                    const Store& start, const Run& result);

}  // namespace imp
