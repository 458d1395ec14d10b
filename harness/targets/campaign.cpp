#include "harness/targets/campaign.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include <fmt/format.h>

namespace imp {
namespace {

/// The higher it is, the more the verdict needs saying.
int urgency(const Verdict& verdict) {
  if (verdict.failed()) return verdict.timed_out() ? 3 : 4;
  if (verdict.kind() == Verdict::Kind::unexplained) return 2;
  return verdict.is_decided() ? 0 : 1;
}

std::string answer_in(const Verdict& verdict) {
  if (verdict.kind() == Verdict::Kind::holds) return "as expected";
  const auto actual = std::ranges::find(verdict.sides(), "actual", &Observation::who);
  const bool has_values = actual != verdict.sides().end() && actual->gave.starts_with("=>");
  return has_values ? actual->gave : std::string(verdict.reason());
}

class Campaign final : public Connection {
 public:
  explicit Campaign(std::vector<std::unique_ptr<TargetConnection>> tools)
      : tools_(std::move(tools)) {}

  Verdict check(const Property& property, const Case& c, Timeout timeout) override {
    std::vector<Verdict> verdicts;
    for (const auto& tool : tools_) {
      // Only what is confirmed is shown, so until then one failure is enough.
      if (verdicts.emplace_back(tool->check(property, c, timeout)).failed() &&
          timeout.mode != TimeoutMode::confirm)
        break;
    }
    const auto worst = std::ranges::max_element(verdicts, {}, urgency);
    if (worst->failed()) {
      blamed_ = std::size_t(worst - verdicts.begin());
      worst->sides().push_back({"the tools give", agreement(verdicts)});
    }
    return std::move(*worst);
  }

  Batch check_batch(const Property& property, std::span<const Case> cases,
                    Timeout timeout) override {
    Batch all{std::vector<std::optional<Verdict>>(cases.size(), Verdict::holds())};
    for (const auto& tool : tools_) {
      Batch one = tool->check_batch(property, cases, timeout);
      if (one.failure) return one;
      all.verdicts.resize(std::min(all.verdicts.size(), one.verdicts.size()));
      for (std::size_t i = 0; i < all.verdicts.size(); ++i) {
        std::optional<Verdict>& kept = all.verdicts[i];
        const std::optional<Verdict>& next = one.verdicts[i];
        if (kept && (!next || urgency(*next) > urgency(*kept))) kept = next;
      }
    }
    return all;
  }

  [[nodiscard]] bool has_memory() const override { return false; }
  /// Tools of different widths are given different text.
  Reproducer reproducer(std::span<const Case> cases, Timeout timeout) override {
    return tools_[blamed_]->reproducer(cases, timeout);
  }

 private:
  /// A line for each answer, with the tools that give it.
  [[nodiscard]] std::string agreement(const std::vector<Verdict>& verdicts) const {
    std::vector<std::string> answers;
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
      const std::string answer = answer_in(verdicts[i]);
      const std::string tool = fmt::format("'{}'", tools_[i]->target().tool);
      if (const auto same = std::ranges::find(answers, answer); same != answers.end()) {
        lines[std::size_t(same - answers.begin())] += ", " + tool;
      } else {
        answers.push_back(answer);
        lines.push_back(fmt::format("{}, by {}", answer, tool));
      }
    }
    return joined(lines, "\n");
  }

  std::vector<std::unique_ptr<TargetConnection>> tools_;
  std::size_t blamed_ = 0;  // For the latest failure.
};

}  // namespace

std::unique_ptr<Connection> campaign(std::vector<std::unique_ptr<TargetConnection>> tools) {
  if (tools.size() == 1) return std::move(tools[0]);
  return std::make_unique<Campaign>(std::move(tools));
}

}  // namespace imp
