#pragma once

// Runs, step by step, as lines of text.

#include <functional>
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
/// The value of each `print e` on the way to `result`.
void trace_prints(const Setting& setting, const Program& program, const Store& start,
                  const Run& result, const LineSink& sink);

}  // namespace imp
