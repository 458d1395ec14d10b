#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <unordered_map>
#include <vector>

#include "generators/shrink/edits.hpp"

namespace imp {

/// The order in which shrinking makes progress. The size of the program's tree comes first.
struct Measure {
  std::size_t size;
  std::size_t annotations;  // The size of the precondition and the postcondition.
  std::size_t model;        // How many of its parts are not the default.
  std::size_t variables;
  std::size_t inputs;       // Live variables, instructions, stack, declarations, groups and forms.
  std::uint64_t magnitude;  // Of all numbers together.

  auto operator<=>(const Measure&) const = default;
};

Measure measure(const Case& c);

/// The case with all its tests true at once, and perhaps its assignments constant. Where loops end
/// only by one another's work, no step that changes one of them gets there.
std::vector<Case> skeletons_of(const Case& c);

/// The simpler cases that are one step from a case. Not every one has a smaller measure.
class Shrinks {
 public:
  /// Returns true to stop the search.
  using Offer = std::function<bool(Case)>;

  /// `c` must outlive this object.
  explicit Shrinks(const Case& c);

  /// The steps come in groups, boldest first. Gives whether an offer was taken.
  [[nodiscard]] std::size_t groups() const { return kWholeCaseGroups + (kPasses * sites_.size()); }
  [[nodiscard]] bool offer(std::size_t group, const Offer& take) const;

 private:
  static constexpr std::size_t kWholeCaseGroups = 4;
  static constexpr std::size_t kPasses = 3;

  // In shrinks.cpp: the program.
  [[nodiscard]] bool hoist_to_root(const Offer& take) const;
  [[nodiscard]] bool drop_statements(Com sequence, const Offer& take) const;
  [[nodiscard]] bool shrink_command(Com c, const Offer& take) const;
  [[nodiscard]] bool inline_assignment(Com sequence, const Offer& take) const;
  [[nodiscard]] bool flatten(Com c, const Offer& take) const;
  [[nodiscard]] bool shrink_to_operand(Com c, const Offer& take) const;
  [[nodiscard]] bool move_read_to_live(Com c, const Offer& take) const;
  [[nodiscard]] bool shrink_copies(Term t, const Offer& take) const;
  [[nodiscard]] bool shrink_operand(const Site& site, const Offer& take) const;
  // In shrink_inputs.cpp: numbers, variables and the other inputs.
  [[nodiscard]] bool shrink_literal(Term literal, const Offer& take) const;
  [[nodiscard]] bool shrink_inputs(const Offer& take) const;
  [[nodiscard]] bool shrink_forms(const Offer& take) const;
  [[nodiscard]] bool shrink_variables(const Offer& take) const;
  [[nodiscard]] bool shrink_values(const Offer& take) const;
  [[nodiscard]] bool shrink_ranges(const Offer& take) const;

  /// Some of the stores in which the run reaches a command: the first, a middle one and the last
  /// two.
  [[nodiscard]] const std::vector<Store>& stores_at(Com c) const;

  const Case& c_;
  std::vector<Site> sites_;
  mutable std::optional<std::unordered_map<NodeId, std::vector<Store>>>
      stores_;  // Traced on demand.
};

}  // namespace imp
