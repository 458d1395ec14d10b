#pragma once

#include <memory>
#include <optional>
#include <string>

#include "generators/case.hpp"
#include "generators/demand.hpp"
#include "generators/exhaustive.hpp"

namespace imp {

/// The cases of one property. It holds no changing state, so threads can share it.
class CaseGenerator {
 public:
  CaseGenerator(const Space& space, const Demand& demand);

  /// Why the space has no case that meets the demand, if so.
  [[nodiscard]] std::optional<std::string> impossibility() const;
  /// `number` picks the program where programs are given or enumerated.
  [[nodiscard]] Case generate(Rng& rng, std::uint64_t number) const;
  /// How many programs there are, where they are enumerated.
  [[nodiscard]] std::optional<std::uint64_t> program_count() const;

  [[nodiscard]] const Demand& demand() const { return demand_; }
  [[nodiscard]] bool draws(Model model) const;
  [[nodiscard]] Constructs allowed() const { return allowed_; }

 private:
  [[nodiscard]] Model draw_model(Rng& rng) const;
  void draw_store(Rng& rng, Case& c) const;

  Space space_;
  Demand demand_;
  Constructs allowed_;
  std::vector<Model> models_;  // Each as often as it is to be drawn.
  std::optional<Enumeration> enumeration_;
};

}  // namespace imp
