#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "generators/case.hpp"
#include "properties/verdict.hpp"

namespace imp {

/// Judges many cases with one start of a slow tool. It is told which cases are coming, and runs
/// them together when the first is asked for. A file that fails as a whole is cut in two, as far as
/// is needed for the case in hand.
class Batcher {
 public:
  /// Nothing for a case that must be judged alone.
  using Verdicts = std::vector<std::optional<Verdict>>;
  /// Gives nothing if the tool refused the whole file, crashed or hung. Where a run stopped midway,
  /// it may give only the first verdicts, and is asked again for the rest.
  using JudgeMany = std::function<std::optional<Verdicts>(std::span<const Case>)>;

  Batcher(JudgeMany judge_many, std::size_t largest)
      : judge_many_(std::move(judge_many)), largest_(largest) {}

  void expect(std::span<const Case> cases);
  /// Nothing for a case that must be judged alone.
  std::optional<Verdict> verdict(const Case& c);
  /// Says that a case failed alone, which explains why its file did.
  void note_failure() { is_explained_ = true; }

  /// Whether a file has failed although each of its cases passed, so that files are now shorter.
  [[nodiscard]] bool has_fallen_back() const { return has_fallen_back_; }

 private:
  struct Group {
    std::size_t begin;
    std::size_t end;
  };

  JudgeMany judge_many_;
  std::size_t largest_;
  std::vector<Case> cases_;
  std::unordered_map<std::string, std::size_t> places_;
  Verdicts verdicts_;
  std::vector<Group> unjudged_;
  std::optional<std::size_t> smallest_failed_;
  bool is_explained_ = false;
  bool has_fallen_back_ = false;
};

}  // namespace imp
