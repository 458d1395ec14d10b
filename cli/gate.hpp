#pragma once

// What `equiv` and `verify` share: many files at once, a limit on time, and the reports of `check`.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "cli/report_flags.hpp"
#include "src/support/json.hpp"

namespace imp {

/// What came of one file, or of one pair.
struct ProofResult {
  std::string verdict;
  Exit exit;
  std::string reason;  // On one line.
  std::string text = {};
  Json json = Json::object();
  std::vector<std::string> warnings = {};
  std::string repeat = {};  // A command that shows a counterexample.

  /// Names the model, and says so if a proof about C ignores overflow.
  void add_model(Model model, bool is_about_c);
};

struct ProofTask {
  std::string name;
  std::string statement;
  std::vector<std::string> files;
  /// Throws InputError. It may be called in a child process.
  std::function<ProofResult(const std::vector<Source>&)> answer;
};

class Gate {
 public:
  /// `undecided` is the verdict where there is no other.
  explicit Gate(std::string undecided) : undecided_(std::move(undecided)) {}

  void declare(Flags& flags);

  [[nodiscard]] bool wants_verdict() const {
    return requires_proof_ || seconds_ || reports_.has_files();
  }

  /// Prints the answer itself.
  [[nodiscard]] Exit ask_one(const ProofTask& question, const Common& common) const;
  /// Prints a line for each, and then what failed.
  [[nodiscard]] Exit ask_all(const std::vector<ProofTask>& questions,
                             const std::vector<std::string>& notes, const Common& common) const;

  [[nodiscard]] ProofResult no_answer(const std::string& reason, Exit exit = Exit::undecided) const;

 private:
  [[nodiscard]] ProofResult in_child(const ProofTask& question, const std::vector<Source>& sources,
                                     double seconds) const;
  [[nodiscard]] ProofResult gated(ProofResult answer) const;
  [[nodiscard]] std::vector<std::optional<ProofResult>> answers_to(
      const std::vector<ProofTask>& questions,
      const std::function<void(std::size_t, const ProofResult&)>& on_answer) const;

  std::string undecided_;
  bool requires_proof_ = false;
  std::optional<double> seconds_;
  std::optional<std::size_t> jobs_;
  ReportFlags reports_;
};

/// The programs under a folder, by their paths within it. Adds a note on files that are none.
std::vector<std::string> programs_under(const std::string& folder, std::vector<std::string>& notes);

}  // namespace imp
