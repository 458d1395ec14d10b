#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "harness/subject/habits.hpp"
#include "harness/subject/waiting.hpp"
#include "src/support/files.hpp"
#include "src/syntax/notation.hpp"

namespace imp {

/// An interpreter as it stands: a command, and the syntax that it reads.
struct ExecSetup {
  std::string command = {};
  Notation notation = {};
  double timeout = 0;
  bool prints_zeros = false;  // If so, a variable that it does not print is lost.
  bool prints_names = false;  // If so, a bare number is no value.
  Ending usual = {};          // Of a run of a good program.
  double usual_seconds = 0;   // Likewise, if it is known.
  bool packs_cases = true;    // Whether many may share a file, where the language allows that.
  /// The shell command that runs `command` on a file.
  std::function<std::string(const std::string&, const std::filesystem::path&)> launch = with_file;
};

constexpr std::string_view kNoStore = "the subject gives no final store";
constexpr std::string_view kFalseError = "the subject reports an error although nothing goes wrong";

/// What came of giving an interpreter a file.
struct Reply {
  std::string source;
  std::string output = {};
  std::string transcript = {};  // How it ended, what it printed, and the end of its errors.
  std::string complaint = {};   // The line that says most.
  Ending ending = {};
  bool has_complained = false;
  bool reports_error = false;
  std::optional<SubjectError> error = {};
  std::vector<std::optional<Int>> values = {};  // Of the variables that were asked for.
};

/// Runs an interpreter on one file at a time.
class OutsideInterpreter {
 public:
  explicit OutsideInterpreter(ExecSetup given) : setup(std::move(given)), pace(setup.timeout) {
    pace.note_answer(setup.usual_seconds);
  }

  /// `expected` is the reference's run. Where a run shows one variable only, there is one for each,
  /// and the reply is that of the first whose value is not the expected one.
  Reply ask(const Program& program, const Store& store, const Run& expected, Wait wait);
  /// One run, which shows these variables.
  Reply ask_for(const Program& program, const Store& store, std::span<const Var> shown,
                const Run& expected, Wait wait);
  /// Likewise, of a file that is already written.
  Reply submit(std::string source, const Names& all, std::span<const Var> shown,
               const Run& expected, Wait wait);

  /// Throws SubjectError, also where it gives no store for a program that terminates.
  Run run(Model model, const Program& program, const Store& store, Timeout timeout);

  ExecSetup setup;
  Pace pace;

 private:
  TemporaryDirectory directory_;
};

}  // namespace imp
