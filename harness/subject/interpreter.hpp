#pragma once

#include <span>
#include <string>
#include <utility>

#include "harness/subject/outside.hpp"
#include "src/support/files.hpp"

namespace imp {

/// An interpreter as it stands: a command, and the syntax that it reads.
struct ExecSetup {
  std::string command;
  Notation notation;
  Brackets brackets = Brackets::fewest;
  double timeout_seconds = kDefaultTimeout;
};

/// Runs an interpreter on one file for each case.
class OutsideInterpreter {
 public:
  explicit OutsideInterpreter(ExecSetup setup)
      : timeout(setup.timeout_seconds), setup_(std::move(setup)) {}

  [[nodiscard]] std::string source(Model model, const Program& program, const Store& store) const;

  [[nodiscard]] const ExecSetup& setup() const { return setup_; }
  /// Throws Misbehaviour, also where it gives no store for a program that terminates.
  Run run(Model model, const Program& program, const Store& store);

  /// What the last run printed, and whether that speaks of an error.
  std::string transcript;
  bool has_complained = false;
  std::string complaint;  // The line of it that says most.
  Timeout timeout;

 private:
  [[nodiscard]] std::string file_text(const Program& program, const Store& store,
                                      std::span<const std::string> shown) const;

  ExecSetup setup_;
  TemporaryDirectory directory_;
};

}  // namespace imp
