#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/check/plan.hpp"
#include "harness/subject/outside.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

constexpr std::uint64_t kDefaultExecCases = 2000;

/// What the user says of an interpreter.
struct ExecRequest {
  std::string command;
  std::optional<Notation> syntax = {};  // Without one, it is learnt.
  std::vector<Source> examples = {};
  Brackets brackets = Brackets::fewest;
  double timeout_seconds = kDefaultTimeout;
  std::function<void(std::size_t programs)> on_probe = [](std::size_t) {};
};

/// Makes `plan` a check of an interpreter as it stands, and gives the syntax that it reads. Each
/// construct is tried first. Throws CannotStart if no value can be got from it.
Notation hold_interpreter(Plan& plan, const ExecRequest& request);

}  // namespace imp
