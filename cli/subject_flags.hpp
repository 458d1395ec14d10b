#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/common.hpp"
#include "cli/progress.hpp"
#include "harness/subject/assignment.hpp"

namespace imp {

/// The flags of `check` that say what is under test.
class SubjectFlags {
 public:
  void declare(Flags& flags);
  /// Throws InputError for flags that do not go together. Gives `files`, and those that they name.
  [[nodiscard]] std::vector<std::string> validate(std::vector<std::string> files) const;
  [[nodiscard]] std::unique_ptr<Subject> subject(const Common& common, const CheckRequest& request,
                                                 Console& console);
  /// The one that `--assignment` names, with the command. Throws InputError.
  [[nodiscard]] std::optional<Assignment> assignment(const Common& common) const;
  /// Carries out `--save-assignment`, once the check is over.
  void save_assignment(Report& report, const RunOptions& options);
  /// As they were given, with a blank before each, to repeat a command with.
  [[nodiscard]] std::string repeated() const;

 private:
  [[nodiscard]] std::unique_ptr<Subject> interpreter(const Common& common,
                                                     const CheckRequest& check, Console& console);

  std::optional<std::string> fault_;
  std::optional<std::string> subject_;
  std::optional<std::string> exec_;
  std::optional<std::string> target_;
  std::vector<std::string> tools_;
  std::vector<std::string> examples_;
  std::optional<std::string> save_syntax_;
  std::optional<std::string> assignment_;
  std::optional<std::string> save_assignment_;
  std::optional<Assignment> learnt_;
  bool is_eager_ = false;
  Brackets brackets_ = Brackets::fewest;
};

}  // namespace imp
