#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/subject/outside.hpp"
#include "src/support/files.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

/// An interpreter as it stands: a command, and the syntax that it reads.
struct ExecSetup {
  std::string command;
  Notation notation;
  double timeout_seconds = kDefaultTimeout;
  bool prints_zeros = false;  // If so, a variable that it does not print is lost.
};

constexpr std::string_view kNoStore = "the subject gives no final store";

/// What came of giving an interpreter a file.
struct Reply {
  std::string source;
  std::string output = {};
  std::string transcript = {};  // How it ended, what it printed, and the end of its errors.
  std::string complaint = {};   // The line that says most.
  bool has_complained = false;
  std::optional<Misbehaviour> misbehaviour = {};
  std::vector<std::optional<Int>> values = {};  // Of the variables that were asked for.
};

/// Runs an interpreter on one file at a time.
class OutsideInterpreter {
 public:
  explicit OutsideInterpreter(ExecSetup given)
      : setup(std::move(given)), timeout(setup.timeout_seconds) {}

  /// `expected` is the reference's run. Where a run shows one variable only, there is one for each,
  /// and the reply is that of the first whose value is not the expected one.
  Reply ask(const Program& program, const Store& store, const Run& expected);
  /// One run, which shows these variables.
  Reply ask_for(const Program& program, const Store& store, std::span<const Var> shown,
                const Run& expected);

  /// Throws Misbehaviour, also where it gives no store for a program that terminates.
  Run run(Model model, const Program& program, const Store& store);

  ExecSetup setup;
  Timeout timeout;

 private:
  TemporaryDirectory directory_;
};

}  // namespace imp
