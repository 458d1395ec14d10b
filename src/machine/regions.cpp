#include "src/machine/regions.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>

namespace imp {

ControlFlow::ControlFlow(const RegisterCode& code) : code_(code), points_(code.operations.size()) {
  constexpr std::size_t kLongestStretch = 256;  // Of code outside loops.
  std::vector<std::int32_t> opened(points_.size());
  std::vector<std::int32_t> closed(points_.size());
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const Operation& operation = code.operations[i];
    const std::optional<std::size_t> target =
        is_jump(operation.action) ? code.operation_at(operation.target) : std::nullopt;
    if (!target) continue;
    points_[*target].is_label = true;
    if (*target > i) continue;
    points_[*target].is_loop_head = true;
    ++opened[*target];
    ++closed[i];
  }
  std::int32_t open = 0;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const bool may_cut = open == 0 && code.operation_at(code.operations[i].resume) == i;
    if (i == 0 ||
        (may_cut && (closed[i - 1] > 0 || i - regions_.back().first >= kLongestStretch))) {
      regions_.push_back({i, i});
      points_[i].is_label = true;
    }
    ++regions_.back().end;
    points_[i].region = std::uint32_t(regions_.size() - 1);
    points_[i].depth = open + opened[i];
    open += opened[i] - closed[i];
  }
}

std::vector<Register> ControlFlow::busiest_variables(Region region) const {
  std::map<Register, std::uint64_t> weights;
  for (std::size_t i = region.first; i < region.end; ++i) {
    for (const Register r : registers_of(code_.operations[i])) {
      if (code_.is_variable(r))
        weights[r] += std::uint64_t{1} << unsigned(std::min(2 * points_[i].depth, 40));
    }
  }
  std::vector<Register> variables;
  variables.reserve(weights.size());
  for (const auto& [variable, weight] : weights) variables.push_back(variable);
  std::ranges::stable_sort(variables, std::greater(), [&](Register r) { return weights[r]; });
  return variables;
}

std::vector<Register> registers_of(const Operation& operation) {
  if (operation.action == Action::jump || operation.action == Action::leave) return {};
  if (operation.action == Action::move) return {operation.a, operation.result};
  if (is_jump(operation.action)) return {operation.a, operation.b};
  return {operation.a, operation.b, operation.result};
}

}  // namespace imp
