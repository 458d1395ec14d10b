#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "harness/subject/assignment.hpp"
#include "harness/subject/outside.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

/// A solution is taken at its word on the model of values and on eagerness.
enum class Role : std::uint8_t { subject, solution };

/// What the user says of an interpreter.
struct ExecRequest {
  std::string command;
  double timeout;
  Connectives connectives = Connectives::short_circuit;
  std::optional<Notation> syntax = {};  // Without one, it is learnt.
  std::vector<Source> examples = {};
  Brackets brackets = Brackets::fewest;
  Role role = Role::subject;
  bool requires_errors = false;  // That a division by zero is reported.
  std::size_t jobs = 1;
  std::function<void(std::size_t programs)> on_probe = [](std::size_t) {};
  std::function<void(const Assignment&)> on_learnt = [](const Assignment&) {};
};

/// An interpreter as it stands. Its probes learn its syntax and try each construct, and throw
/// CannotStart if no value can be got from it.
std::unique_ptr<Subject> exec_subject(ExecRequest request);

}  // namespace imp
