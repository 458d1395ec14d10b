#pragma once

#include <functional>
#include <optional>
#include <span>

#include "harness/check/batcher.hpp"
#include "harness/subject/interpreter.hpp"

namespace imp {

/// How many cases go into one file at most.
constexpr std::size_t kPackedCases = 128;
/// The standard names of more variables than this have several letters.
constexpr std::size_t kOneLetterNames = 23;

/// Runs many cases as one program, each on variables of its own. Those that do not terminate, or
/// that `is_fair` refuses, are left to be judged alone. Nothing if the file fails as a whole.
std::optional<Batcher::Verdicts> judge_packed(OutsideInterpreter& interpreter,
                                              std::span<const Case> cases,
                                              const std::function<bool(const Case&)>& is_fair);

}  // namespace imp
