#pragma once

#include <functional>
#include <span>
#include <string>

#include "harness/subject/interpreter.hpp"

namespace imp {

/// How many cases go into one file at most.
constexpr std::size_t kPackedCases = 128;
/// The standard names of more variables than this have several letters.
constexpr std::size_t kOneLetterNames = 23;

using IsFair = std::function<bool(const Case&)>;

/// Runs many cases as one program, each on variables of its own. Those that do not terminate, or
/// that `is_fair` refuses, are left to be checked alone.
Batch check_packed(OutsideInterpreter& interpreter, std::span<const Case> cases,
                   const IsFair& is_fair, Timeout timeout);
/// The text of that program.
std::string packed_file(const Notation& notation, std::span<const Case> cases,
                        const IsFair& is_fair);

}  // namespace imp
