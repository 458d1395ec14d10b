#pragma once

#include <memory>
#include <optional>
#include <string>

#include "generators/case.hpp"
#include "generators/exhaustive.hpp"
#include "generators/parameters.hpp"

namespace imp {

/// The cases of one property. It holds no changing state, so threads can share it.
class CaseGenerator {
 public:
  CaseGenerator(const Constraints& constraints, const GeneratorParameters& parameters);

  /// Why no case meets both the constraints and the parameters, if none does.
  [[nodiscard]] std::optional<std::string> skip_reason() const;
  /// `number` picks the program where programs are given or enumerated.
  [[nodiscard]] Case generate(Rng& rng, std::uint64_t number) const;
  /// How many programs there are, where they are enumerated.
  [[nodiscard]] std::optional<std::uint64_t> program_count() const;

  /// The same generator, with fewer constructs.
  [[nodiscard]] CaseGenerator without(Constructs constructs) const;
  /// Whether it makes its own programs, guided by their runs.
  [[nodiscard]] bool is_guided() const;
  /// The allowed constructs that a case can have in some model.
  [[nodiscard]] Constructs reachable() const;

  [[nodiscard]] const GeneratorParameters& parameters() const { return parameters_; }
  /// Whether a case that was made some other way keeps to the constraints.
  [[nodiscard]] bool admits(const Case& c) const;
  /// A saved case, with a text only if these cases have one, and then one that is like theirs.
  [[nodiscard]] Case adopted(Case saved) const;
  [[nodiscard]] bool draws(Model model) const;
  [[nodiscard]] Constructs allowed() const { return allowed_; }

 private:
  [[nodiscard]] Model draw_model(Rng& rng) const;
  void draw_store(Rng& rng, Case& c) const;

  Constraints constraints_;
  GeneratorParameters parameters_;
  Constructs allowed_;
  std::vector<Model> models_;  // Each as often as it is to be drawn.
  std::optional<Enumeration> enumeration_;
};

}  // namespace imp
