#pragma once

// Runs, step by step, as lines of text.

#include <functional>
#include <string>

#include "properties/toolchain.hpp"

namespace imp {

using LineSink = std::function<void(const std::string&)>;

void trace_reductions(const Setting& setting, const Program& program, const Store& start,
                      const LineSink& sink);
void trace_transitions(const Setting& setting, const Program& program, const Store& start,
                       const LineSink& sink);
/// The value of each `print e` that the run meets, up to `kMaxPrintedBytes` in all.
void trace_prints(const Setting& setting, const Program& program, const Store& start,
                  const LineSink& sink);

constexpr std::size_t kMaxPrintedBytes = std::size_t{4} << 20U;

}  // namespace imp
